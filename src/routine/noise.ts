// A sensor is noisier at some levels and at some times of day than at others.
import { rootOfOneMore } from "../series/counts";
import { robustDeviation } from "../series/quantile";
import type { Calendar } from "./calendar";
import type { NoiseFloor } from "./scale";

/** A deviation counts towards the noise with at most this size, so that anomalies add little. */
export const MOST_SIZE = 2.5;

/** The mean of |x| up to that size, for a standard normal x. */
export const NORMAL_SIZE = 0.794;

/** Each estimate starts from the sensor's usual noise, which counts as this many cells. */
const PRIOR_CELLS = 20;

/** A quiet time is credited with no less than this share of the sensor's usual noise. */
const QUIETEST = 0.7;

const LEVELS = 8;

/** A slot shares its noise with those within this share of a day. */
const SLOT_REACH = 1 / 48;

/** Multiplies the noise by how large the residuals are in each step's group, and in those within `reach` of it. */
function scaleByGroup(
  noise: Float64Array,
  residuals: Float64Array,
  groupOf: Uint32Array,
  { groups, reach, cyclic }: { groups: number; reach: number; cyclic: boolean },
): void {
  const [sizes, cells] = [new Float64Array(groups), new Float64Array(groups)];
  for (let step = 0; step < noise.length; step++) {
    const size = Math.abs(residuals[step]) / noise[step];
    if (Number.isNaN(size)) continue;
    sizes[groupOf[step]] += Math.min(size, MOST_SIZE);
    cells[groupOf[step]]++;
  }
  const factors = new Float64Array(groups);
  for (let group = 0; group < groups; group++) {
    let total = PRIOR_CELLS * NORMAL_SIZE;
    let count = PRIOR_CELLS;
    for (let apart = -reach; apart <= reach; apart++) {
      const other = cyclic ? (group + apart + groups) % groups : group + apart;
      if (other < 0 || other >= groups) continue;
      const weight = 1 - Math.abs(apart) / (reach + 1);
      total += weight * sizes[other];
      count += weight * cells[other];
    }
    factors[group] = total / count / NORMAL_SIZE;
  }
  for (let step = 0; step < noise.length; step++) noise[step] *= factors[groupOf[step]];
}

/** A count that is off in under this share of its cells is known better than to one count: to this many. */
const [STILL_SHARE, STILL_COUNTS] = [0.01, 0.7];

function isStill(residuals: Float64Array): boolean {
  for (let step = 0, off = 0; step < residuals.length; step++)
    if (Math.abs(residuals[step]) > 0.1 && ++off > STILL_SHARE * residuals.length) return false;
  return true;
}

/** The share of a residual that is taken to carry over to the next step. */
const CARRIED = 0.5;

/** What each residual adds to the last, with the same spread. Events that last would pass for noise at their time of day. */
function freshPart(residuals: Float64Array, spread: number): Float64Array {
  const fresh = new Float64Array(residuals.length).fill(NaN, 0, 1);
  for (let step = 1; step < fresh.length; step++)
    fresh[step] = residuals[step] - CARRIED * residuals[step - 1];
  const factor = spread / robustDeviation(fresh);
  for (let step = 0; factor > 0 && factor < Infinity && step < fresh.length; step++) fresh[step] *= factor;
  return fresh;
}

function levelGroups(expected: Float64Array): Uint32Array {
  let least = Infinity;
  let most = -Infinity;
  for (let step = 0; step < expected.length; step++) {
    if (expected[step] < least) least = expected[step];
    if (expected[step] > most) most = expected[step];
  }
  const [groupOf, perLevel] = [new Uint32Array(expected.length), LEVELS / (most - least)];
  for (let step = 0; step < expected.length; step++)
    groupOf[step] = Math.min(LEVELS - 1, (expected[step] - least) * perLevel);
  return groupOf;
}

/** The standard deviation of a sensor's residuals at each step. Infinity where it has none to measure. `white` is a known least. */
export function noiseByStep(
  residuals: Float64Array,
  expected: Float64Array,
  calendar: Calendar | undefined,
  { least, counts }: NoiseFloor,
  white = 0,
): Float64Array {
  const spread = robustDeviation(residuals);
  const usual = Math.max(least, white, spread) || Infinity;
  const noise = new Float64Array(residuals.length).fill(usual);
  if (usual === Infinity) return noise;
  const fresh = freshPart(residuals, spread);
  scaleByGroup(noise, fresh, levelGroups(expected), { groups: LEVELS, reach: 1, cyclic: false });
  if (calendar && calendar.period > 2) {
    const reach = Math.max(1, Math.round(calendar.period * SLOT_REACH));
    scaleByGroup(noise, fresh, calendar.slotOf, { groups: calendar.period, reach, cyclic: true });
  }
  const quietest = Math.max(least, white, QUIETEST * usual);
  const leastCounts = counts && isStill(residuals) ? STILL_COUNTS : 1;
  for (let step = 0; step < noise.length; step++) {
    if (noise[step] < quietest) noise[step] = quietest;
    // One more count raises a root by under 2 / root.
    if (counts && noise[step] * expected[step] < 2)
      noise[step] = Math.max(noise[step], leastCounts * rootOfOneMore(expected[step]));
  }
  return noise;
}
