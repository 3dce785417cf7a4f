// The public API. Whatever is exported here keeps working in later releases.
export * from "./analysis";
export * from "./datasets";
export * from "./decompose";
export { InputError } from "./errors";
export * from "./figures";
export * from "./io";
export type { DecomposeOptions, IterationRecord, Progress } from "./models/types";
export * from "./report";
export * from "./studies";
export * from "./synthetic";
export * from "./tensor/plain";
