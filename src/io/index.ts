export { type LabelledMatrix, readData, readNetwork } from "./read/labelled-matrix";
export { readCovariates } from "./read/covariates";
export type { ReadOptions } from "./read/options";
