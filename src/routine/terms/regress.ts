// One sensor's regression. The data and the columns are each taken less their mean on earlier days, which leaves the
// routine out of it (Robinson, 1988). docs/method.md has the steps.
import { spread } from "../../series/noise";
import { clamp, orZero, quantile } from "../../series/quantile";
import type { Parameters } from "../parameters";
import { type Design, TREND } from "./design";
import { Folds } from "./folds";
import { lessEarlier, meansBy, type Rows } from "./rows";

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

export interface Sample {
  rows: Rows;
  /** By row: the sensor's means, and those of each column of the design. */
  values: Float64Array;
  columns: readonly Float64Array[];
  design: Design;
  /** For a sensor that is never negative: its noise is taken to grow with the root of its level plus this. */
  offset?: number;
  /** The standard errors by which a candidate must help. */
  errors: number;
  parameters: Parameters;
}

/** No term takes all of the routine, which could then not be recovered. */
export const LEAST_FACTOR = 1e-3;

/** Errors under this share of the level are rounding. */
const ROUNDING = 1e-6;

/** A change of level competes with the trend, which would otherwise explain it. It is no term, and stays in the data. */
const JUMP = "";

/** 1 after the likeliest change of level. */
function jumpColumn(rests: Float64Array, halfWeight: number): Float64Array {
  const limit = halfWeight * spread(rests);
  let [sum, best, place] = [0, 0, 0];
  const mean = rests.reduce((total, rest) => total + clamp(orZero(rest), limit), 0) / rests.length;
  for (let row = 1; row < rests.length; row++) {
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
  const { rows, values, design, offset, errors, parameters } = sample;
  const halfWeight = parameters["terms.halfWeight"];
  const sizeAt = (level: number): number =>
    offset === undefined ? 1 : Math.sqrt(Math.max(0, level) + offset);
  const { count, groupOf, groups } = rows;
  const jump = design.columns.length;
  const columns = [...sample.columns, new Float64Array(count)];
  const termOf = [...design.columns.map(({ term }) => term), JUMP];
  const hasTrend = termOf.includes(TREND);
  const candidates = [...design.candidates, ...(hasTrend ? [{ term: JUMP, columns: [jump], tier: 0 }] : [])];
  const isProduct = link === "multiply";
  const least = ROUNDING * Math.max(...[0.02, 0.98].map((share) => Math.abs(quantile(values, share))));
  const trust = values.map((value) => Number(!Number.isNaN(value)));
  let slopes: Float64Array = new Float64Array(columns.length);
  let [chosen, leftOut]: [number[], Float64Array[]] = [[], []];

  /** The fit at the present slopes. It renews the robust weights. */
  const assess = (): Record<
    "misses" | "scaled" | "weights" | "gains" | "sizes" | "rests" | "factors",
    Float64Array
  > & {
    parts: Map<string, Float64Array>;
  } => {
    const parts = new Map<string, Float64Array>();
    for (const column of chosen) {
      const term = termOf[column];
      const part = parts.get(term) ?? parts.set(term, new Float64Array(count)).get(term)!;
      for (let row = 0; row < count; row++) part[row] += slopes[column] * columns[column][row];
    }
    const [factors, shifts] = [new Float64Array(count).fill(1), new Float64Array(count)];
    for (const part of parts.values()) {
      for (let row = 0; row < count; row++) {
        if (isProduct) factors[row] *= part[row] = Math.max(LEAST_FACTOR, 1 + part[row]);
        else shifts[row] += part[row];
      }
    }
    const [plain, weights, gains, sizes, scaled] = [0, 1, 2, 3, 4].map(() => new Float64Array(count));
    for (let row = 0; row < count; row++) {
      plain[row] = (values[row] - shifts[row]) / factors[row];
      weights[row] = trust[row] * factors[row] * (offset === undefined ? factors[row] : 1);
    }
    const [misses, levels] = [lessEarlier(plain, weights, rows), meansBy(groupOf, groups, plain, weights)];
    for (let row = 0; row < count; row++) {
      const level = levels[groupOf[row]];
      misses[row] *= factors[row];
      gains[row] = isProduct ? level * factors[row] : 1;
      sizes[row] = sizeAt(level * factors[row] + shifts[row]);
      scaled[row] = misses[row] / sizes[row];
      plain[row] -= level;
    }
    // Until a term is chosen, the rows that it would explain are outliers, and must keep their weight.
    const rare = chosen.length > 0 ? 0 : quantile(scaled.map(Math.abs), parameters["terms.rare"]) || 0;
    const unit = Math.max(halfWeight * spread(scaled), rare, least);
    for (let row = 0; row < count; row++)
      if (!Number.isNaN(scaled[row])) trust[row] = 1 / (1 + (scaled[row] / unit) ** 2);
    return { misses, scaled, weights, gains, sizes, rests: plain, factors, parts };
  };

  assess();
  for (const isChoosing of rounds) {
    if (isChoosing && hasTrend) {
      slopes[jump] = 0;
      columns[jump] = jumpColumn(assess().rests, halfWeight);
    }
    const { misses, scaled, weights, gains, sizes, parts } = assess();
    if (!misses.some((miss) => Math.abs(miss) > least)) break;
    // A term's finest columns wait until it is kept, as the work grows with the square of their number.
    const open = candidates.filter(
      ({ term, tier }) => parts.has(term) || tier <= (chosen.length > 0 ? 0 : 1),
    );
    const used = isChoosing ? [...new Set(open.flatMap((candidate) => candidate.columns))] : chosen;
    const placesOf = (some: number[]): number[] => some.map((column) => used.indexOf(column));
    const target = misses.slice();
    const changes = used.map((column) => {
      const part = isProduct ? parts.get(termOf[column]) : undefined;
      const own = part ? columns[column].map((value, row) => value / part[row]) : columns[column];
      const change = lessEarlier(own, weights, rows);
      for (let row = 0; row < count; row++) target[row] += slopes[column] * (change[row] *= gains[row]);
      return change;
    });
    const folds = new Folds(
      [...changes, target],
      target.map((value, row) => (Number.isNaN(value) ? 0 : trust[row] / sizes[row] ** 2)),
      parameters,
    );
    if (isChoosing) {
      const placed = open.map((candidate) => ({ ...candidate, columns: placesOf(candidate.columns) }));
      chosen = folds
        .choose(placed, errors, chosen.length > 0 ? persistenceOf(scaled) : 1)
        .map((place) => used[place]);
    }
    if (chosen.every((column) => column === jump)) return undefined;
    const places = placesOf(chosen);
    const spreadOut = (found: Float64Array): Float64Array =>
      slopes.map((_, column) => found[used.indexOf(column)] ?? 0);
    [slopes, ...leftOut] = [folds.solve(places), ...folds.trial(places).slopes].map(spreadOut);
  }
  if (chosen.length === 0) return undefined;
  const { misses, factors } = assess();
  const sizes = misses.map((miss, row) => miss / sizeAt(Math.abs(values[row] - miss / 2)));
  return {
    link,
    slopes: slopes.subarray(0, jump),
    leftOut,
    error: spread(sizes),
    power: noisePower(misses, factors),
  };
}
