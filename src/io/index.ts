export { type LabelledMatrix, readData, readNetwork } from "./labelled-matrix";
export type { MatchedNetwork, NetworkFiles } from "./network/read-network";
export type { ReadOptions } from "./read-options";
