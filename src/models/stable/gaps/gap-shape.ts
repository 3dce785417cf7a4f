// Hides observed cells in the way that the real gaps do.
import { scatter } from "../../../tensor/scatter";
import type { Series } from "../../../series/series";

export interface GapShape {
  /** Gaps look like blocks of this many steps, each lost at random. */
  length: number;
  /** Whether most missing cells are in steps that every sensor lacks. */
  shared: boolean;
}

/** Undefined where nothing is missing. */
export function shapeOfGaps({ sensors, steps, values }: Series, longest = Infinity): GapShape | undefined {
  const missingAt = new Uint32Array(steps);
  let [missing, squaredRuns] = [0, 0];
  for (let sensor = 0; sensor < sensors; sensor++) {
    for (let step = 0, run = 0; step < steps; step++) {
      run = Number.isNaN(values[sensor * steps + step]) ? run + 1 : 0;
      if (run === 0) continue;
      missing++;
      missingAt[step]++;
      squaredRuns += 2 * run - 1;
    }
  }
  if (missing === 0) return undefined;
  // Where blocks are lost with chance q, a missing cell lies in a run of (1 + q) / (1 - q) blocks on average.
  const chance = missing / values.length;
  const length = ((squaredRuns / missing) * (1 - chance)) / (1 + chance);
  const inBlackouts = sensors * missingAt.filter((count) => count === sensors).length;
  return { length: Math.max(1, Math.min(longest, Math.round(length))), shared: inBlackouts > missing / 2 };
}

/** Deals the blocks of every sensor into folds. Each `deal` shuffles them anew. */
export function dealFolds(
  { sensors, steps }: Series,
  { length, shared }: GapShape,
  folds: number,
  deal = 0,
): Uint8Array {
  const foldOf = new Uint8Array(sensors * steps);
  for (let sensor = 0; sensor < sensors; sensor++) {
    for (let start = 0; start < steps; start += length) {
      const fold = Math.floor(folds * scatter(-2 - start - (deal * sensors + (shared ? 0 : sensor)) * steps));
      for (let step = start; step < Math.min(steps, start + length); step++)
        foldOf[sensor * steps + step] = fold;
    }
  }
  return foldOf;
}
