import type { Matrix } from "ml-matrix";
import { type Data, toMatrix } from "./series/convert";
import { toRecording } from "./io/data-frame";
import type { Labels } from "./series/recording";
import { solve } from "./models/driver";
import type { DecomposeOptions, Outcome } from "./models/types";

/** It has names and times where the data had them. */
export type Decomposition = Outcome<Matrix> & Labels;

/** Splits sensors x time data into its regular part and its anomalies. The data is never changed. */
export async function decompose(data: Data, options: DecomposeOptions = {}): Promise<Decomposition> {
  const { series, sensorNames, timeLabels, times, interval, period, notes, warnings } = toRecording(data);
  const outcome = await solve(series, options, { sensorNames, period, times });
  return {
    ...{ sensorNames, timeLabels, times, interval, period },
    ...outcome,
    notes: [...notes, ...outcome.notes],
    warnings: [...warnings, ...outcome.warnings],
    lowRank: toMatrix(outcome.lowRank),
    sparse: toMatrix(outcome.sparse),
    score: toMatrix(outcome.score),
    filled: toMatrix(outcome.filled),
    routine: toMatrix(outcome.routine),
  };
}
