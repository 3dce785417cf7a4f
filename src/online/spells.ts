// A spell is one sensor's stretch of unusual steps, whatever the threshold. Alarms are made of spells.
import { clamp } from "../series/quantile";
import { type Day, even, type Memory } from "./routine/memory";
import type { Scored } from "./scores";

/** A spell starts at this score, goes on at this surprise, and is an anomaly once its score has reached the last. */
export const [STARTS, GOES_ON, ANOMALY] = [2, 2, 6];

/** A spell ends on this much evidence, of which a step gives at most 1. */
const ENDS = 1.5;

/** A step gives all of that where the anomaly, had it gone on, would have been a surprise of this size. */
const PLAIN = 4;

export interface Spells {
  /** By sensor: the score of largest size so far, or 0 outside a spell. */
  peaks: Float64Array;
  /** The spell's first step, its last unusual one, and the evidence since then that it has ended. */
  firsts: Float64Array;
  lasts: Float64Array;
  calm: Float64Array;
  /** Its recent surprises and the routine's sizes at them, as fading sums: their ratio is its depth. */
  depths: Float64Array;
  sizes: Float64Array;
}

/** A sensor that is in a spell at some step. `score` is 0 at a step that is not itself unusual. */
export interface Unusual {
  sensor: number;
  score: number;
  since: number;
}

export function startSpells(sensors: number): Spells {
  const [peaks, firsts, lasts, calm, depths, sizes] = [0, 1, 2, 3, 4, 5].map(() => new Float64Array(sensors));
  return { peaks, firsts, lasts, calm, depths, sizes };
}

export const isAnomaly = ({ peaks }: Spells, sensor: number): boolean => Math.abs(peaks[sensor]) >= ANOMALY;

export function followSpells(
  spells: Spells,
  memory: Memory,
  day: Day,
  slot: number,
  step: number,
  { surprises, scores }: Scored,
): Unusual[] {
  const { sensors, period, counts, zeros } = memory;
  const { peaks, firsts, lasts, calm, depths, sizes } = spells;
  const unusual: Unusual[] = [];
  for (let sensor = 0; sensor < sensors; sensor++) {
    const surprise = surprises[sensor];
    const score = scores[sensor];
    if (
      Math.abs(score) >= STARTS &&
      score * peaks[sensor] <= 0 &&
      Math.abs(score) > Math.min(ANOMALY, Math.abs(peaks[sensor]))
    ) {
      peaks[sensor] = score;
      firsts[sensor] = lasts[sensor] = step;
      depths[sensor] = sizes[sensor] = calm[sensor] = 0;
    }
    if (peaks[sensor] === 0) continue;
    const cell = sensor * period + slot;
    const size =
      zeros[sensor] === -Infinity
        ? 1
        : (even(day.usual[cell], counts) - even(zeros[sensor], counts)) / day.noise[cell] + 1;
    const goesOn = surprise * Math.sign(peaks[sensor]) >= GOES_ON || firsts[sensor] === step;
    if (goesOn) {
      if (Math.abs(score) > Math.abs(peaks[sensor])) peaks[sensor] = score;
      depths[sensor] = 0.8 * depths[sensor] + Math.abs(surprise);
      sizes[sensor] = 0.8 * sizes[sensor] + size;
      lasts[sensor] = step;
      calm[sensor] = 0;
    } else {
      // A gap, or a night in which a closure would not show, says nothing of its end.
      const shown = Math.min(PLAIN, (depths[sensor] / sizes[sensor]) * size);
      const evidence = isAnomaly(spells, sensor)
        ? clamp((shown * (shown / 2 - Math.sign(peaks[sensor]) * surprise)) / PLAIN, 1)
        : 1;
      if (!Number.isNaN(surprise)) calm[sensor] = Math.max(0, calm[sensor] + evidence);
      if (calm[sensor] >= ENDS || step - lasts[sensor] > Math.max(2, period / 2)) {
        peaks[sensor] = 0;
        continue;
      }
    }
    unusual.push({ sensor, score: goesOn ? score : 0, since: firsts[sensor] });
  }
  return unusual;
}
