export type { DatasetName } from "./catalogue";
export { type Dataset, type DatasetOptions, loadDataset } from "./load";
