export * from "./evaluation";
export type { AnomalyEvent, EventOptions } from "./events";
export { findEvents, findPeriod } from "./find";
