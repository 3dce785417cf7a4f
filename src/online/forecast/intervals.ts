// Intervals from the quantiles of past errors, by sensor and by time of day.
import type { Calendar } from "../../routine/calendar";

/** A day has at most so many parts with quantiles of their own, each with at least the second number of errors. */
const [MOST_PARTS, LEAST_ERRORS] = [36, 1000];

/** More errors than this in a part would not change its quantiles. */
const ENOUGH_ERRORS = 3000;

/** A sensor's errors are taken to be of the usual mean size until it has about this many. */
const [USUAL_SIZE, PRIOR_ERRORS] = [0.7, 5];

export interface Errors {
  /** By sensor: the size of its errors. */
  sizes: Float64Array;
  /** By part of the day: errors over their sensor's size, sorted. */
  parts: Float32Array[];
}

/** In its own sizes: the most that one error counts for in a sensor's. */
const CAP = 3;

/** Gathers the errors of one sensor after another. */
export class ErrorLog {
  private readonly found: number[][];
  private readonly totals: number[] = [];
  private readonly weights: number[] = [];

  /** `recency` is each step's weight in a sensor's size. */
  constructor(
    private readonly calendar: Pick<Calendar, "period" | "slotOf">,
    private readonly recency: Float64Array,
    private readonly sensors: number,
  ) {
    const parts = Math.min(
      MOST_PARTS,
      calendar.period,
      Math.floor((sensors * recency.length) / LEAST_ERRORS),
    );
    this.found = Array.from({ length: Math.max(1, parts) }, () => []);
  }

  /** By step, with NaN where there is none. They are about 1 in size. */
  add(errors: Float64Array): void {
    const { found, recency, calendar } = this;
    let all = 0;
    let count = 0;
    let total = 0;
    let weight = 0;
    for (let step = 0; step < errors.length; step++) {
      if (Number.isNaN(errors[step])) continue;
      const size = Math.min(Math.abs(errors[step]), CAP);
      all += size;
      count++;
      total += recency[step] * size;
      weight += recency[step];
    }
    // A large network has far more errors than the quantiles need, so its sensors take turns.
    const stride = Math.ceil((this.sensors * errors.length) / (ENOUGH_ERRORS * found.length));
    for (let step = this.totals.length % stride; step < errors.length; step += stride) {
      const error = errors[step] / ((all + PRIOR_ERRORS * USUAL_SIZE) / (count + PRIOR_ERRORS));
      if (!Number.isNaN(error))
        found[partOf(calendar.slotOf[step], calendar.period, found.length)].push(error);
    }
    this.totals.push(total);
    this.weights.push(weight);
  }

  finish(): Errors {
    const sizes = Float64Array.from(
      this.totals,
      (total, sensor) => (total + PRIOR_ERRORS * USUAL_SIZE) / (this.weights[sensor] + PRIOR_ERRORS),
    );
    const overall = Float32Array.from(this.found.flat());
    // With next to no errors to go by, the noise is taken at its word.
    if (overall.length < 10) return { sizes: sizes.fill(1), parts: [Float32Array.of(-2, 2)] };
    const isScarce = (part: number[]): boolean => part.length < LEAST_ERRORS / 10;
    if (this.found.some(isScarce)) overall.sort();
    return {
      sizes,
      parts: this.found.map((part) => (isScarce(part) ? overall : Float32Array.from(part).sort())),
    };
  }
}

const partOf = (slot: number, period: number, parts: number): number => Math.floor((slot * parts) / period);

/** The errors between which the share `level` of them fell at this slot, for a sensor of size 1. */
export function errorRange({ parts }: Errors, slot: number, period: number, level: number): [number, number] {
  const sorted = parts[partOf(slot, period, parts.length)];
  const at = (share: number): number => {
    // A new error falls below the k-th of n with chance k / (n + 1).
    const place = Math.max(0, Math.min(sorted.length - 1, share * (sorted.length + 1) - 1));
    const below = Math.floor(place);
    return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
  };
  return [Math.min(0, at((1 - level) / 2)), Math.max(0, at((1 + level) / 2))];
}
