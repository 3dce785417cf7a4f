// The public tools for judging a result against the truth and against simple rules.
export {
  averagePrecision,
  countDetections,
  type DetectionOptions,
  type Detections,
  precision,
  precisionRecallCurve,
  type PrecisionRecallPoint,
  recall,
} from "./detection-metrics";
export { mae, mape, rmse } from "./error-metrics";
export { eventDelay, eventRecall, type TrueEvent } from "./event-metrics";
export type { MetricOptions } from "./pairs";
export { type RuleOptions, sigmaRule, slotMedianRule } from "./rules";
export { type Spectrum, spectrum } from "./spectrum";
