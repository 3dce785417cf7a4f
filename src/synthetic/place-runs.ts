// Where planted anomalies go: short runs of single sensors, at random.
import type { Series } from "../series/series";
import { Random } from "../tensor/random";

/** So many misses in a row mean that next to no room is left. */
const MOST_MISSES = 100_000;

export interface Placing {
  period: number;
  seed: number;
  count: number;
  /** Least and most steps. */
  lengths: readonly [number, number];
}

/** The cells of each run; fewer than `count` runs if room runs out. None overlaps another, or crosses into the next period. */
export function placeRuns(
  { sensors, steps, values }: Series,
  { period, seed, count, lengths }: Placing,
  hasRoom: (cells: number[]) => boolean,
): number[][] {
  const [random, isTaken] = [new Random(seed, "planted places"), new Uint8Array(values.length)];
  const runs: number[][] = [];
  for (let misses = 0; runs.length < count && misses <= MOST_MISSES; misses++) {
    const [sensor, length] = [random.integer(0, sensors - 1), random.integer(...lengths)];
    const start =
      period * random.integer(0, Math.ceil(steps / period) - 1) + random.integer(0, period - length);
    const cells = Array.from({ length }, (_, offset) => sensor * steps + start + offset);
    if (start + length > steps || cells.some((cell) => isTaken[cell]) || !hasRoom(cells)) continue;
    for (const cell of cells) isTaken[cell] = 1;
    runs.push(cells);
    misses = 0;
  }
  return runs;
}
