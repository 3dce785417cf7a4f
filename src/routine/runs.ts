// A run is a stretch of steps over which a series departs from its routine in one direction.
import { clamp, orZero, robustDeviation, select } from "../series/quantile";

export interface LongRun {
  /** First and last step, both included. */
  start: number;
  end: number;
  /** Its mean deviation, in units of the spread of such means. Negative for a drop. */
  score: number;
}

/** A run counts from this score on. */
export const CLEAR_RUN = 5;

/** Of the windows that start the search for a sensor's runs, in steps. A run may grow beyond the longest. */
export const SHORTEST_RUN = 3;
export const longestRun = (day: number): number => 3 * day;

/** In noise levels: what a single cell can add to a window. */
const CLIP = 5;

/** A window of this score is worth a closer look. */
const SEED = 3;

/** In log likelihood: what one step can say for or against a run, and how much against it ends the search. */
const [MOST_GAIN, PATIENCE] = [4, 11];

/** A step that says nothing, as at night, counts a little against a run, so that the run ends on evidence. */
const RELUCTANCE = 0.01;

/** Sums of clipped deviations and counts of observed cells, from the start up to each step. */
export class Windows {
  private readonly sums: Float64Array;
  private readonly counts: Uint32Array;

  constructor(deviations: ArrayLike<number>) {
    const steps = deviations.length;
    [this.sums, this.counts] = [new Float64Array(steps + 1), new Uint32Array(steps + 1)];
    for (let step = 0, sum = 0, count = 0; step < steps; step++) {
      if (!Number.isNaN(deviations[step])) {
        sum += clamp(deviations[step], CLIP);
        count++;
      }
      this.sums[step + 1] = sum;
      this.counts[step + 1] = count;
    }
  }

  /** The sum over the root of the count, which is standard normal for white noise. NaN if mostly gaps. */
  strength(start: number, width: number): number {
    const count = this.counts[start + width] - this.counts[start];
    return 4 * count > width ? (this.sums[start + width] - this.sums[start]) / Math.sqrt(count) : NaN;
  }

  /** The spread of that strength in windows of 1, 2, 4, ... steps. Real residuals are correlated, so it grows. */
  spreads(longest: number): number[] {
    const steps = this.sums.length - 1;
    const spreads = [1];
    for (let width = 2; width < 2 * longest && width <= steps; width *= 2) {
      const samples = Math.min(160, Math.ceil((3 * steps) / width));
      const strengths = new Float64Array(samples);
      for (let index = 0; index < samples; index++)
        strengths[index] = this.strength(
          Math.floor(((index * 0.6180339887) % 1) * (steps - width + 1)),
          width,
        );
      const before = spreads[spreads.length - 1];
      // One event fills too many of the widest windows for their spread to be read.
      const measured =
        steps >= 12 * width ? robustDeviation(strengths) : before * (before / (spreads.at(-2) ?? 1));
      spreads.push(Math.min(Math.max(measured || 0, before), Math.SQRT2 * before));
    }
    return spreads;
  }
}

/** Interpolates the spreads of windows of 1, 2, 4, ... steps. */
export function spreadAt(spreads: readonly number[], width: number): number {
  const place = Math.log2(width);
  const below = Math.min(Math.floor(place), spreads.length - 1);
  const growth = (spreads[below + 1] ?? spreads[below] * Math.SQRT2) / spreads[below];
  return spreads[below] * growth ** (place - below);
}

interface Fit {
  start: number;
  end: number;
  /** The departure is `size` times the shape. */
  size: number;
  shape: ArrayLike<number>;
  gain: number;
}

/** A real departure is uneven, the more so the larger it is. */
const restOf = (deviation: number, fitted: number): number =>
  clamp(deviation - fitted, 2 + Math.abs(fitted) / 2);

/** A robust size: the median over the steps that say most, then a least-squares step with clipped residuals. */
function sizeOf(deviations: ArrayLike<number>, shape: ArrayLike<number>, start: number, end: number): number {
  let total = 0;
  let count = 0;
  for (let step = start; step <= end; step++) total += orZero(shape[step]);
  const [ratios, least] = [new Float64Array(end - start + 1), total / (end - start + 1) / 2];
  for (let step = start; step <= end; step++)
    if (shape[step] > least && !Number.isNaN(deviations[step]))
      ratios[count++] = deviations[step] / shape[step];
  // Of two middle values, the one nearer to 0: half of a run's cells do not make it.
  const upper = count > 0 ? select(ratios, count >> 1, count) : 0;
  const size = upper > 0 ? Math.max(0, select(ratios, (count - 1) >> 1, count)) : upper;
  let product = 0;
  let square = 0;
  for (let step = start; step <= end; step++) {
    const rest = restOf(deviations[step], size * shape[step]);
    if (Number.isNaN(rest)) continue;
    product += rest * shape[step];
    square += shape[step] ** 2;
  }
  return size + (product / square || 0);
}

function gainOf(deviation: number, fitted: number): number {
  return orZero(clamp(fitted * (deviation - fitted / 2), MOST_GAIN)) - RELUCTANCE;
}

/** Moves one end of a fit outwards, for as long as the evidence grows. */
function extend(fit: Fit, way: 1 | -1, deviations: ArrayLike<number>, taken: Uint8Array): void {
  let step = (way > 0 ? fit.end : fit.start) + way;
  for (let sum = 0; step >= 0 && step < taken.length && taken[step] === 0 && sum > -PATIENCE; step += way) {
    sum += gainOf(deviations[step], fit.size * fit.shape[step]);
    if (sum <= 0) continue;
    if (way > 0) fit.end = step;
    else fit.start = step;
    fit.gain += sum;
    sum = 0;
  }
}

/** The most likely ends of a run of this shape around a seed. It stops at steps that are taken. */
function grow(
  deviations: ArrayLike<number>,
  shape: ArrayLike<number>,
  seed: LongRun,
  taken: Uint8Array,
): Fit {
  const fit = { start: seed.start, end: seed.end, size: NaN, gain: NaN, shape };
  for (let round = 0; round < 2; round++) {
    const { start, end } = fit;
    fit.size = sizeOf(deviations, shape, start, end);
    fit.gain = -Infinity;
    for (let step = start, first = step, sum = 0; step <= end; step++) {
      if (sum <= 0) first = step;
      sum = Math.max(sum, 0) + gainOf(deviations[step], fit.size * shape[step]);
      if (sum <= fit.gain) continue;
      fit.start = first;
      fit.end = step;
      fit.gain = sum;
    }
    extend(fit, -1, deviations, taken);
    extend(fit, 1, deviations, taken);
  }
  return fit;
}

export interface RunSearch {
  /** In units of the noise, with NaN in gaps. */
  deviations: ArrayLike<number>;
  /** What a departure may look like, in the same units: in proportion to the routine, or level. */
  shapes: () => ArrayLike<number>[];
  spreads: readonly number[];
  /** Of the windows that start the search, in steps. */
  shortest: number;
  longest: number;
}

/** The shape of a departure by the same share of what is expected, in units of the noise. */
export function proportions(expected: Float64Array, zero: number, noise: Float64Array): Float64Array {
  const shape = new Float64Array(noise.length);
  for (let step = 0; step < shape.length; step++) shape[step] = Math.abs(expected[step] - zero) / noise[step];
  return shape;
}

/** The shape of a departure by the same amount at every step, in units of the noise. */
export function reciprocals(noise: Float64Array): Float64Array {
  const shape = new Float64Array(noise.length);
  for (let step = 0; step < shape.length; step++) shape[step] = 1 / noise[step];
  return shape;
}

function seedsOf({ deviations, spreads, shortest, longest }: RunSearch): LongRun[] {
  const windows = new Windows(deviations);
  const seeds: LongRun[] = [];
  for (let width = shortest; width <= Math.min(longest, deviations.length); width *= 2) {
    const spread = spreadAt(spreads, width);
    for (let start = 0, stride = Math.ceil(width / 4); start + width <= deviations.length; start += stride) {
      const score = windows.strength(start, width) / spread;
      if (Math.abs(score) >= SEED) seeds.push({ start, end: start + width - 1, score });
    }
  }
  return seeds.sort((first, second) => Math.abs(second.score) - Math.abs(first.score));
}

/** Runs that do not overlap, in the order in which they were found. */
export function findRuns(search: RunSearch): LongRun[] {
  const { deviations, spreads } = search;
  const seeds = seedsOf(search);
  const shapes = seeds.length > 0 ? search.shapes() : [];
  const taken = new Uint8Array(deviations.length);
  const runs: LongRun[] = [];
  for (const seed of seeds) {
    let isFree = true;
    for (let step = seed.start; step <= seed.end && isFree; step++) isFree = taken[step] === 0;
    if (!isFree) continue;
    const fits = shapes.map((shape) => grow(deviations, shape, seed, taken));
    const { start, end, size, shape } = fits.reduce((best, fit) => (fit.gain > best.gain ? fit : best));
    taken.fill(1, start, end + 1);
    let sum = 0;
    let count = 0;
    for (let step = start; step <= end; step++) {
      if (Number.isNaN(deviations[step])) continue;
      const fitted = size * shape[step];
      sum += fitted + restOf(deviations[step], fitted);
      count++;
    }
    const score = sum / Math.sqrt(count) / spreadAt(spreads, end - start + 1);
    if (count >= search.shortest) runs.push({ start, end, score });
  }
  return runs;
}

/** One run in so many days is a habit. Noise gives such runs the second score, and more lowers all by up to the third factor. */
const [HABIT_DAYS, HABIT_SCORE, MOST_DISCOUNT] = [8, 3.5, 1.6];

/** A sensor that often leaves its routine must leave it further to surprise. */
export function discountHabit(runs: LongRun[], days: number): LongRun[] {
  const sizes = runs.map(({ score }) => Math.abs(score)).sort((first, second) => second - first);
  const habitual = sizes[Math.max(3, Math.round(days / HABIT_DAYS))] ?? 0;
  const discount = Math.min(MOST_DISCOUNT, Math.max(1, habitual / HABIT_SCORE));
  return runs.map((run) => ({ ...run, score: run.score / discount }));
}
