// The numerics know matrices alone. Here they get the DataFrames that every public call takes.
import { readFrame } from "../io/read/data-frame";
import * as metrics from "../metrics";
import { isDataFrame, toMatrix } from "../series/convert";
import { findPeriod as periodOf } from "../series/find-period";
import * as synthetic from "../synthetic";
import { hankelSvt as threshold } from "../tensor/hankel-svt";

function withoutFrames(argument: unknown): unknown {
  if (isDataFrame(argument)) return toMatrix(readFrame(argument).series);
  const { where } = Object(argument) as metrics.MetricOptions;
  return isDataFrame(where) ? { ...(argument as object), where: withoutFrames(where) } : argument;
}

function takingFrames<Call extends (...given: never[]) => unknown>(call: Call): Call {
  return new Proxy(call, {
    apply: (_, self, given) => call.apply(self, given.map(withoutFrames) as never[]),
  });
}

export const averagePrecision = takingFrames(metrics.averagePrecision);
export const countDetections = takingFrames(metrics.countDetections);
export const eventDelay = takingFrames(metrics.eventDelay);
export const eventRecall = takingFrames(metrics.eventRecall);
export const mae = takingFrames(metrics.mae);
export const mape = takingFrames(metrics.mape);
export const precision = takingFrames(metrics.precision);
export const precisionRecallCurve = takingFrames(metrics.precisionRecallCurve);
export const recall = takingFrames(metrics.recall);
export const rmse = takingFrames(metrics.rmse);
export const sigmaRule = takingFrames(metrics.sigmaRule);
export const slotMedianRule = takingFrames(metrics.slotMedianRule);
export const spectrum = takingFrames(metrics.spectrum);
export const hideCells = takingFrames(synthetic.hideCells);
export const plantAnomalies = takingFrames(synthetic.plantAnomalies);
export const findPeriod = takingFrames(periodOf);
export const hankelSvt = takingFrames(threshold);
