export type { DatasetName } from "./catalogue";
export { type DatasetOptions, loadDataset } from "./load";
export type { Dataset } from "./recipe";
