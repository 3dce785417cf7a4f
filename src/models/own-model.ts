// What a user's model takes and must give.
import type { Matrix } from "ml-matrix";
import { InputError } from "../errors";
import { type Data, toMatrix, toSeries } from "../series/convert";
import type { Link } from "../series/network";
import type { Series } from "../series/series";

export interface OwnModelResult {
  lowRank: Data;
  /** By default the data less `lowRank`. */
  sparse?: Data;
  /** By default computed from `lowRank`, as for the built-in models. */
  score?: Data;
  iterations?: number;
  /** True by default. */
  converged?: boolean;
  /** In place of `converged`, so that a result of `decompose` can be returned as it is. */
  status?: string;
}

export type OwnOptions = Record<string, string | number | boolean>;

export interface OwnContext {
  seed: number;
  threads: number;
  /** Steps in a day or a like cycle, where that is known. */
  period?: number;
  signal?: AbortSignal;
  /** The rest is absent where the data has none. By row: */
  sensorNames?: readonly string[];
  /** By step: milliseconds since 1970 on the data's own clock, so read them as UTC. */
  times?: Float64Array;
  /** Which rows are neighbours. */
  links?: readonly Link[];
  holidays?: readonly string[];
}

/** A model of one's own. The data is its own copy, sensors x time, with NaN in the gaps. */
export type OwnModel = (
  data: Matrix,
  options: OwnOptions,
  context: OwnContext,
) => OwnModelResult | Promise<OwnModelResult>;

export interface OwnFit {
  lowRank: Series;
  sparse?: Series;
  score?: Series;
  iterations?: number;
  converged: boolean;
}

/** A fault in a user's model. Its `cause` is what the model threw, if it threw. */
export class ModelError extends InputError {}

/** What was thrown, with the frames of its stack that lie in the user's code. */
export function thrownBy(name: string, doing: string, thrown: unknown): ModelError {
  const { stack } = Object(thrown) as Error;
  const lines = typeof stack === "string" ? stack.split("\n") : [];
  const frames = lines.filter((line) => /^\s+at /.test(line));
  const ours = frames.findIndex((line) => line.includes(__dirname));
  const own = frames
    .slice(0, ours < 0 ? undefined : ours)
    .filter((line) => !/node:internal|[\\/]jiti[\\/]/.test(line));
  // Node puts the place of a syntax error before its message.
  const place = thrown instanceof SyntaxError && /:\d+$/.test(lines[0] ?? "") ? [`    at ${lines[0]}`] : [];
  return new ModelError([`the model ${name} ${doing}: ${String(thrown)}`, ...place, ...own].join("\n"), {
    cause: thrown,
  });
}

/** A part must have the shape of `needed`, and a number wherever that has one. */
function checkedPart(part: Series, name: string, needed: Series): Series {
  const { sensors, steps } = needed;
  if (part.sensors !== sensors || part.steps !== steps) {
    throw new InputError(
      `${name} is ${part.sensors} x ${part.steps}; return ${sensors} x ${steps}, as the data`,
    );
  }
  const cell = part.values.findIndex(
    (value, cell) => Number.isNaN(value) && !Number.isNaN(needed.values[cell]),
  );
  if (cell < 0) return part;
  const place = `sensor ${Math.floor(cell / steps)}, step ${cell % steps}`;
  const gaps = needed.values.some(Number.isNaN) ? " (the data's gaps reach the model as NaN)" : "";
  throw new InputError(`${name} is NaN at ${place}; return a number there${gaps}`);
}

function checkedResult(result: OwnModelResult, series: Series, known: Series, read = toSeries): OwnFit {
  const partOf = (data: Data, name: string, needed: Series): Series =>
    checkedPart(read(data, name), name, needed);
  if (!result?.lowRank)
    throw new InputError("it returned no lowRank; return { lowRank }, and sparse if it has one");
  const { sparse, score, iterations, status, converged = status !== "iteration-limit" } = result;
  const lowRank = partOf(result.lowRank, "its lowRank", known);
  return {
    lowRank,
    sparse: sparse ? partOf(sparse, "its sparse", series) : undefined,
    score: score ? partOf(score, "its score", series) : undefined,
    iterations: Number.isFinite(iterations) ? iterations : undefined,
    converged: converged !== false,
  };
}

/** The same model, under the name that messages and records give it. */
export function named(name: string, model: OwnModel): OwnModel {
  return Object.defineProperty(model.bind(undefined), "name", { value: name });
}

/** Runs a model and holds its result to the contract. L may be NaN only where `known` is. */
export async function runOwnModel(
  { name, run, readSeries }: { name: string; run: OwnModel; readSeries?: typeof toSeries },
  series: Series,
  options: OwnOptions,
  context: OwnContext,
  known: Series,
): Promise<OwnFit> {
  const copy = toMatrix(series);
  let result: OwnModelResult;
  try {
    result = await run(copy, { ...options }, context);
  } catch (thrown) {
    context.signal?.throwIfAborted();
    throw thrown instanceof ModelError ? thrown : thrownBy(name, "failed", thrown);
  }
  try {
    return checkedResult(result, series, known, readSeries);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new ModelError(`the model ${name} gave a wrong result: ${error.message}`);
  }
}
