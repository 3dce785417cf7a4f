// A user's model: finding it in its file, and holding its result to the contract.
import { pathToFileURL } from "node:url";
import { scoreCells } from "../analysis/score";
import { InputError } from "../errors";
import { type Data, toSeries } from "../tensor/convert";
import type { Series } from "../tensor/series";
import type { Case } from "./cases";
import type { OwnModel, OwnModelResult } from "./types";

export async function importModel(file: string): Promise<OwnModel> {
  const { default: exported } = await import(pathToFileURL(file).href);
  // A default export compiled to CommonJS lies one level deeper.
  const model = exported?.default ?? exported;
  if (typeof model === "function") return model;
  throw new InputError(
    `${file} exports no function; write module.exports = (data, options) => ({ lowRank })`,
  );
}

export function completeResult(
  result: OwnModelResult,
  { series, period }: Case,
): Record<"lowRank" | "sparse" | "score", Series> & {
  iterations: number | null;
  status: "converged" | "iteration-limit";
} {
  const { sensors, steps, values } = series;
  const part = (data: Data, name: string, mayHaveGaps: boolean): Series => {
    const found = toSeries(data, `the model's ${name}`);
    if (found.sensors !== sensors || found.steps !== steps)
      throw new InputError(
        `the model's ${name} is ${found.sensors} x ${found.steps}; return ${sensors} x ${steps}, as the data`,
      );
    const cell = found.values.findIndex(
      (value, cell) => Number.isNaN(value) && !(mayHaveGaps && Number.isNaN(values[cell])),
    );
    if (cell < 0) return found;
    throw new InputError(
      `the model's ${name} is NaN at sensor ${Math.floor(cell / steps)}, step ${cell % steps}; return a number there`,
    );
  };
  if (!result?.lowRank)
    throw new InputError("the model returned no lowRank; return { lowRank }, and sparse if it has one");
  const lowRank = part(result.lowRank, "lowRank", false);
  const like = (values: Float64Array): Series => ({ sensors, steps, values });
  const sparse = result.sparse
    ? part(result.sparse, "sparse", true).values
    : values.map((value, cell) => value - lowRank.values[cell]);
  return {
    lowRank,
    sparse: like(sparse.map((value, cell) => (Number.isNaN(values[cell]) ? 0 : value))),
    score: result.score
      ? part(result.score, "score", true)
      : like(scoreCells(series, lowRank.values, { period })),
    iterations: Number.isFinite(result.iterations) ? result.iterations! : null,
    status: result.converged === false ? "iteration-limit" : "converged",
  };
}
