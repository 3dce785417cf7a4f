// The public API. Whatever is exported here keeps working in later releases.
export * from "./datasets";
export { decompose, type Decomposition } from "./decompose";
export * from "./detect";
export { InputError } from "./errors";
export type { AnomalyEvent, EventKind, EventOptions } from "./events/events";
export { findEvents } from "./events/find";
export * from "./figures";
export * from "./io";
export * from "./labels";
export * from "./metrics";
export type { DecomposeOptions, IterationRecord, Progress } from "./models/types";
export * from "./notebook";
export { saveTable } from "./report/table-save";
export { findPeriod } from "./series/find-period";
export * from "./studies";
export * from "./synthetic";
export * from "./tensor/hankel-svt";
export * from "./tensor/plain";
