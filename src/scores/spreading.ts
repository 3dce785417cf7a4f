// Linked sensors lend each other evidence: a scan over neighbourhoods of the network and short windows of time.
import { majorityAcross, sampleOf } from "../routine/across";
import { addMultiple } from "../routine/common";
import { spreadAt } from "../routine/runs";
import { median } from "../series/averages";
import { type Link, nearestSensors } from "../series/network";
import { clamp, orZero } from "../series/quantile";
import { sensorRow, type Series } from "../series/series";
import { Contrasts, tickOf, widthsOf } from "./short-runs";

/** A neighbourhood is a sensor and those nearest to it along the links, this many in all. */
const SIZES = [6, 12];

/** In noise levels: no one sensor can make a neighbourhood's score. */
const CLIP = 2;

const BASELINE = 0.4;

/** The scan tries so many windows that noise gives the first score; from the second on, a score counts in full. */
const [CHANCE, CLEAR] = [4.5, 5.2];

/** Clipping has cost the neighbourhood some of its score, against a single sensor's. This makes up for it. */
const GAIN = 1.25;

/** A member with less than this share of the mean deviation gets less of the score. */
const FULL_PART = 0.5;

/** A window is dropped if stronger ones cover more than this share of it. */
const MOST_OVERLAP = 0.3;

interface Patch {
  members: number[];
  start: number;
  width: number;
  score: number;
}

function scan(evidence: Series, links: readonly Link[], tick: number): Patch[] {
  const { sensors, steps } = evidence;
  const nearestTo = nearestSensors(links, SIZES[SIZES.length - 1]);
  const [sums, means] = [new Float64Array(steps), new Float64Array(steps)];
  const contrasts = new Contrasts(steps, BASELINE, tick);
  const patches: Patch[] = [];
  for (let centre = 0; centre < sensors; centre++) {
    const nearest = nearestTo(centre);
    sums.fill(0);
    let summed = 0;
    for (const size of SIZES) {
      // Most of the network together is a network event, and two sensors are no spread.
      const members = nearest.slice(0, Math.min(size, sensors >> 1));
      if (members.length < 3 || members.length === summed) continue;
      for (; summed < members.length; summed++) addMultiple(sums, 1, sensorRow(evidence, members[summed]));
      addMultiple(means.fill(0), 1 / Math.sqrt(summed), sums);
      contrasts.load(means);
      const spreads = contrasts.spreads(1.5);
      for (const width of widthsOf(tick).slice(1)) {
        const factor = Math.sqrt(width) / spreadAt(spreads, width);
        for (const start of contrasts.beyond(width, CHANCE / factor))
          patches.push({ members, start, width, score: contrasts.at(start, width) * factor });
      }
    }
  }
  return patches.sort((first, second) => Math.abs(second.score) - Math.abs(first.score));
}

function keepOwnPart(row: Float64Array, middle: Float64Array): void {
  for (let step = 0; step < row.length; step++) row[step] = orZero(clamp(row[step] - middle[step], CLIP));
}

/** Raises `score` where a neighbourhood departs together. `deviations` are in noise levels, and are overwritten. */
export function scoreSpreading(
  deviations: Series,
  links: readonly Link[],
  score: Float64Array,
  day: number,
): void {
  const { sensors, steps, values } = deviations;
  const middle = majorityAcross(sampleOf(sensors).map((sensor) => sensorRow(deviations, sensor)));
  for (let sensor = 0; sensor < sensors; sensor++) keepOwnPart(sensorRow(deviations, sensor), middle);

  const taken = new Uint8Array(values.length);
  for (const { members, start, width, score: whole } of scan(deviations, links, tickOf(day))) {
    let overlap = 0;
    for (const sensor of members)
      for (let cell = sensor * steps + start, end = cell + width; cell < end; cell++) overlap += taken[cell];
    if (overlap > MOST_OVERLAP * members.length * width) continue;
    const sign = Math.sign(whole);
    const parts = members.map((sensor) => {
      const first = sensor * steps + start;
      taken.fill(1, first, first + width);
      return (sign * values.subarray(first, first + width).reduce((sum, value) => sum + value)) / width;
    });
    const mean = parts.reduce((sum, part) => sum + part) / parts.length;
    // A few strong members are events of their own, and say nothing of the others.
    const size = Math.abs(whole) * Math.min(1, median(parts) / mean);
    if (!(mean > 0 && size > CHANCE)) continue;
    const full = GAIN * size * Math.min(1, (size - CHANCE) / (CLEAR - CHANCE));
    members.forEach((sensor, index) => {
      for (let cell = sensor * steps + start, end = cell + width; cell < end; cell++) {
        const part = (0.7 * parts[index] + 0.3 * sign * values[cell]) / mean;
        const shared = full * Math.min(1, part / FULL_PART);
        if (shared > Math.abs(score[cell])) score[cell] = sign * shared;
      }
    });
  }
}
