// Intervals from the quantiles of past errors, by sensor and by time of day.
import type { Calendar } from "../../routine/calendar";

/** A day has at most so many parts with quantiles of their own, each with at least the second number of errors. */
const [MOST_PARTS, LEAST_ERRORS] = [36, 1000];

/** A part keeps at most this many errors, evenly spaced in rank. */
const KEPT = 2000;

/** A sensor's errors are taken to be like the network's until it has about this many. */
const PRIOR_ERRORS = 50;

export interface Errors {
  /** By sensor: the size of its errors. */
  sizes: Float64Array;
  /** By part of the day: errors over their sensor's size, sorted. */
  parts: Float32Array[];
}

export class ErrorLog {
  /** Steps x sensors. */
  private readonly errors: Float32Array;

  constructor(
    private readonly sensors: number,
    private readonly calendar: Pick<Calendar, "period" | "slotOf">,
    steps: number,
  ) {
    this.errors = new Float32Array(sensors * steps).fill(NaN);
  }

  add(sensor: number, step: number, error: number): void {
    this.errors[step * this.sensors + sensor] = error;
  }

  finish(): Errors {
    const { sensors, errors } = this;
    const { period, slotOf } = this.calendar;
    const [totals, counts] = [0, 1].map(() => new Float64Array(sensors));
    errors.forEach((error, at) => {
      if (Number.isNaN(error)) return;
      totals[at % sensors] += Math.min(Math.abs(error), 3);
      counts[at % sensors]++;
    });
    const [total, count] = [totals, counts].map((each) => each.reduce((sum, value) => sum + value));
    // With next to no errors to go by, the noise is taken at its word.
    if (count < 10) return { sizes: totals.fill(1), parts: [Float32Array.of(-2, 2)] };
    const sizes = totals.map(
      (own, sensor) => (own + (PRIOR_ERRORS * total) / count) / (counts[sensor] + PRIOR_ERRORS) || 1,
    );
    const length = Math.max(1, Math.min(MOST_PARTS, period, Math.floor(count / LEAST_ERRORS)));
    const found = Array.from({ length }, (): number[] => []);
    errors.forEach((error, at) => {
      if (!Number.isNaN(error))
        found[partOf(slotOf[Math.floor(at / sensors)], period, length)].push(error / sizes[at % sensors]);
    });
    const thinned = (values: number[]): Float32Array => {
      const sorted = Float32Array.from(values).sort();
      const kept = Math.min(KEPT, sorted.length);
      return new Float32Array(kept).map(
        (_, rank) => sorted[Math.floor(((rank + 0.5) * sorted.length) / kept)],
      );
    };
    const parts = found.map(thinned);
    const overall = thinned(parts.flatMap((part) => [...part]));
    return { sizes, parts: parts.map((part) => (part.length < LEAST_ERRORS / 10 ? overall : part)) };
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
