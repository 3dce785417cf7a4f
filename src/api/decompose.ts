import type { Matrix } from "ml-matrix";
import { type Data, toMatrices, toMatrix } from "../series/convert";
import { readSeries, toRecording } from "../io/read/data-frame";
import { resolveModel } from "../plugins/load-model";
import type { OwnModel } from "../models/own-model";
import { type NamesAndTimes, namesAndTimes, type Reading, type Recording } from "../series/recording";
import type { Series } from "../series/series";
import { solve } from "../models/solve";
import type { DecomposeOptions, Outcome } from "../models/types";

/** It has names and times where the data had them. */
export type Decomposition = Outcome<Matrix> & NamesAndTimes;

/** A function of your own takes options by any name. */
type OwnModelOptions = DecomposeOptions & { model: OwnModel; [option: string]: unknown };

/** The outcome as matrices, with the notes and warnings of `accounts` before its own. */
export function toDecomposition(
  recording: Recording,
  outcome: Outcome<Series>,
  accounts: Pick<Reading, "notes" | "warnings">[],
): Decomposition {
  const { effects, ...others } = outcome;
  return {
    ...namesAndTimes(recording),
    ...others,
    ...(effects && { effects: toMatrices(effects) }),
    notes: [...accounts, outcome].flatMap(({ notes }) => notes),
    warnings: [...accounts, outcome].flatMap(({ warnings }) => warnings),
    lowRank: toMatrix(outcome.lowRank),
    sparse: toMatrix(outcome.sparse),
    score: toMatrix(outcome.score),
    tested: toMatrix(outcome.tested),
    residual: toMatrix(outcome.residual),
    filled: toMatrix(outcome.filled),
    routine: toMatrix(outcome.routine),
  };
}

/** Splits sensors x time data into its regular part and its anomalies. The data is never changed. */
export async function decompose(
  data: Data,
  options: DecomposeOptions | OwnModelOptions = {},
): Promise<Decomposition> {
  const recording = toRecording(data);
  const request = { ...options, model: await resolveModel(options.model) } as DecomposeOptions;
  return toDecomposition(recording, await solve(recording.series, request, { ...recording, readSeries }), [
    recording,
  ]);
}
