// A user's model: finding it in its file, and holding its result to the contract.
import { pathToFileURL } from "node:url";
import { scoreCells } from "../../events/score";
import { InputError } from "../../errors";
import type { Outcome } from "../../models/types";
import { type Data, toSeries } from "../../series/convert";
import type { Series } from "../../series/series";
import type { Case } from "../plan/cases";
import type { OwnModel, OwnModelResult } from "../types";

export type Completed = Pick<Outcome<Series>, "lowRank" | "sparse" | "score" | "status" | "warnings"> & {
  iterations: number | null;
};

export async function importModel(file: string): Promise<OwnModel> {
  const { default: exported } = await import(pathToFileURL(file).href);
  // A default export compiled to CommonJS lies one level deeper.
  const model = exported?.default ?? exported;
  if (typeof model === "function") return model;
  throw new InputError(
    `${file} exports no function; write module.exports = (data, options) => ({ lowRank })`,
  );
}

/** A part must have the shape of `needed`, and a number wherever that has one. */
function checkedPart(data: Data, name: string, needed: Series): Series {
  const { sensors, steps } = needed;
  const part = toSeries(data, `the model's ${name}`);
  if (part.sensors !== sensors || part.steps !== steps) {
    throw new InputError(
      `the model's ${name} is ${part.sensors} x ${part.steps}; return ${sensors} x ${steps}, as the data`,
    );
  }
  const cell = part.values.findIndex(
    (value, cell) => Number.isNaN(value) && !Number.isNaN(needed.values[cell]),
  );
  if (cell < 0) return part;
  throw new InputError(
    `the model's ${name} is NaN at sensor ${Math.floor(cell / steps)}, step ${cell % steps}; return a number there`,
  );
}

export function completeResult(result: OwnModelResult, { series, period, regular }: Case): Completed {
  if (!result?.lowRank)
    throw new InputError("the model returned no lowRank; return { lowRank }, and sparse if it has one");
  const lowRank = checkedPart(result.lowRank, "lowRank", toSeries(regular));
  const { sparse, score, iterations, converged } = result;
  return {
    lowRank,
    sparse: sparse
      ? checkedPart(sparse, "sparse", series)
      : { ...series, values: series.values.map((value, cell) => value - lowRank.values[cell]) },
    score: score
      ? checkedPart(score, "score", series)
      : { ...series, values: scoreCells(series, lowRank.values, { period }) },
    iterations: Number.isFinite(iterations) ? iterations! : null,
    status: converged === false ? "iteration-limit" : "converged",
    warnings: [],
  };
}
