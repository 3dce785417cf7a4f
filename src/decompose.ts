import type { Matrix } from "ml-matrix";
import { type Data, toMatrix, toSeries } from "./tensor/convert";
import { solve } from "./models/driver";
import type { DecomposeOptions, Outcome } from "./models/types";

export type Decomposition = Outcome<Matrix>;

/** Splits sensors x time data into its regular part and its anomalies. The data is never changed. */
export async function decompose(data: Data, options: DecomposeOptions = {}): Promise<Decomposition> {
  const outcome = await solve(toSeries(data), options);
  return {
    ...outcome,
    lowRank: toMatrix(outcome.lowRank),
    sparse: toMatrix(outcome.sparse),
    score: toMatrix(outcome.score),
    filled: toMatrix(outcome.filled),
  };
}
