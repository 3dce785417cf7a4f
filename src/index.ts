// The public API. Whatever is exported here keeps working in later releases.
export * from "./datasets";
export { decompose, type Decomposition } from "./api/decompose";
export * from "./api/detect";
export { InputError } from "./errors";
export type { AnomalyEvent, EventKind, EventOptions, EventPart, ExplainedEvent } from "./events/event";
export { findEvents } from "./api/find-events";
export * from "./figures";
export * from "./api/forecast";
export * from "./io";
export * from "./api/labels";
export * from "./api/numerics";
export type {
  DetectionOptions,
  Detections,
  MetricOptions,
  PrecisionRecallPoint,
  RuleOptions,
  Spectrum,
  TrueEvent,
} from "./metrics";
export type { DecomposeOptions, IterationRecord, Progress, Tuning } from "./models/types";
export type { Covariates } from "./routine/terms/covariates";
export * from "./api/monitor";
export * from "./notebook";
export { saveTable } from "./report/table-save";
export * from "./studies";
export { generateMetro, generatePaper } from "./synthetic";
export type {
  GapOptions,
  Gaps,
  MetroData,
  MetroOptions,
  PaperData,
  PaperOptions,
  Planted,
  PlantOptions,
} from "./synthetic";
export type { Gain, HankelSvtOptions } from "./tensor/hankel-svt";
export * from "./tensor/plain";
