export { type LabelledMatrix, readData } from "./labelled-matrix";
export type { ReadOptions } from "./read";
