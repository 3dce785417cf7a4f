export { type LabelledMatrix, readData, readNetwork } from "./read/labelled-matrix";
export { readCovariates } from "./read/covariates";
export type { MatchedNetwork, NetworkFiles } from "./read/network/read-network";
export type { ReadOptions } from "./read/options";
