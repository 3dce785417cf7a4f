// One sensor's regression. The data and the columns are each taken less their mean on earlier days, which leaves the
// routine out of it (Robinson, 1988). docs/method.md has the steps.
import { spread } from "../../series/noise";
import { clamp, orZero } from "../../series/quantile";
import { type Design, TREND } from "./design";
import { Folds } from "./folds";
import { Linearized, type Readings } from "./linearized";

/** Terms add to the routine, or each multiplies it by 1 plus its sum. */
export type Link = "add" | "multiply";

export interface Regression {
  link: Link;
  /** By column of the design, with 0 for those not chosen; and the same with each fold left out. */
  slopes: Float64Array;
  leftOut: Float64Array[];
  /** The typical error, to compare the links by. */
  error: number;
  /** The power of the terms' factor that the noise follows. */
  power: number;
}

export interface Sample extends Readings {
  /** By row: the means of each column of the design. */
  columns: readonly Float64Array[];
  design: Design;
  /** The standard errors by which a candidate must help. */
  errors: number;
}

/** A change of level competes with the trend, which would otherwise explain it. It is no term, and stays in the data. */
const JUMP = "";

/** 1 after the likeliest change of level. */
function jumpColumn(rests: Float64Array, halfWeight: number): Float64Array {
  const limit = halfWeight * spread(rests);
  let mean = 0;
  for (let row = 0; row < rests.length; row++) mean += clamp(orZero(rests[row]), limit);
  mean /= rests.length;
  let [best, place] = [0, 0];
  for (let row = 1, sum = 0; row < rests.length; row++) {
    sum += clamp(orZero(rests[row - 1]), limit) - mean;
    const strength = (sum * sum) / (row * (rests.length - row));
    if (strength > best) [best, place] = [strength, row];
  }
  return new Float64Array(rests.length).fill(1, place);
}

/** The rows over which an error lasts, if each keeps a share of the one before. */
function persistenceOf(errors: Float64Array): number {
  const [sums, changes] = [1, -1].map((sign) =>
    spread(errors.map((error, row) => error + sign * errors[row - 1])),
  );
  return Math.max(1, (sums / changes) ** 2 || 1);
}

/** The power of the terms' factor that the noise follows: from 0, where it stays the same, to 1. */
function noisePower(misses: Float64Array, factors: Float64Array): number {
  const logs = factors.map(Math.log);
  const meanOf = (values: Float64Array): number =>
    values.reduce((sum, value) => sum + value, 0) / values.length;
  const centre = meanOf(logs);
  const [low, high] = [false, true].map((isHigh) => {
    const isIn = (_: number, row: number): boolean => logs[row] > centre === isHigh;
    return { noise: Math.log(spread(misses.filter(isIn))), level: meanOf(logs.filter(isIn)) };
  });
  return Math.max(0, Math.min(1, orZero((high.noise - low.noise) / (high.level - low.level))));
}

/** Gauss-Newton steps with robust weights. Each round says whether it chooses the columns anew. Undefined if none helps. */
export function regress(sample: Sample, link: Link, rounds: readonly boolean[]): Regression | undefined {
  const { values, design, errors, parameters } = sample;
  const jump = design.columns.length;
  const columns = [...sample.columns, new Float64Array(values.length)];
  const termOf = [...design.columns.map(({ term }) => term), JUMP];
  const hasTrend = termOf.includes(TREND);
  const candidates = [...design.candidates, ...(hasTrend ? [{ term: JUMP, columns: [jump], tier: 0 }] : [])];
  const fit = new Linearized(sample, link === "multiply", columns, termOf);
  let slopes: Float64Array = new Float64Array(columns.length);
  let [chosen, leftOut]: [number[], Float64Array[]] = [[], []];

  fit.assess(chosen, slopes);
  for (const isChoosing of rounds) {
    if (isChoosing && hasTrend) {
      slopes[jump] = 0;
      fit.assess(chosen, slopes);
      columns[jump] = jumpColumn(fit.rests, parameters["terms.halfWeight"]);
    }
    fit.assess(chosen, slopes);
    if (fit.isExact()) break;
    // A term's finest columns wait until it is kept, as the work grows with the square of their number.
    const open = candidates.filter(
      ({ term, tier }) => fit.parts.has(term) || tier <= (chosen.length > 0 ? 0 : 1),
    );
    const used = isChoosing ? [...new Set(open.flatMap((candidate) => candidate.columns))] : chosen;
    const placesOf = (some: number[]): number[] => some.map((column) => used.indexOf(column));
    const folds = new Folds(...fit.leastSquares(used, slopes), parameters);
    if (isChoosing) {
      const placed = open.map((candidate) => ({ ...candidate, columns: placesOf(candidate.columns) }));
      chosen = folds
        .choose(placed, errors, chosen.length > 0 ? persistenceOf(fit.scaled) : 1)
        .map((place) => used[place]);
    }
    if (chosen.every((column) => column === jump)) return undefined;
    const places = placesOf(chosen);
    const spreadOut = (found: Float64Array): Float64Array =>
      slopes.map((_, column) => found[used.indexOf(column)] ?? 0);
    slopes = spreadOut(folds.solve(places));
    leftOut = folds.trial(places).slopes.map(spreadOut);
  }
  if (chosen.length === 0) return undefined;
  fit.assess(chosen, slopes);
  const { misses, factors } = fit;
  const sizes = misses.map((miss, row) => miss / fit.sizeAt(Math.abs(values[row] - miss / 2)));
  return {
    link,
    slopes: slopes.subarray(0, jump),
    leftOut,
    error: spread(sizes),
    power: noisePower(misses, factors),
  };
}
