export type { DatasetName } from "./catalogue";
export { loadDataset } from "./load";
export type { Dataset } from "./recipe";
