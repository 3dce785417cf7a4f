// A burst is a stretch of high scores at one sensor. Events are made of them.
import { sensorRow, type Series } from "../series/series";
import { quantile } from "../series/quantile";

/** A burst needs one cell at the threshold, and extends over those at this share of it. */
const EDGE = 2 / 3;

/** Calm steps that a burst runs across, as when a drop turns into a rebound. */
const MOST_CALM = 2;

/** A pause of more than this many intervals between two steps, such as a night left out, ends every event. */
const LONGEST_PAUSE = 3.5;

export interface Burst {
  sensor: number;
  /** The steps of its high scores, in order. */
  steps: number[];
  /** Its first and last step on the clock. */
  from: number;
  to: number;
  /** The sum of the squared scores. */
  strength: number;
}

/** Counts steps, and jumps at each pause by more than any burst or event bridges. */
function clockOf(steps: number, times?: ArrayLike<number>): Float64Array {
  const clock = new Float64Array(steps);
  const pauses = Float64Array.from(
    { length: times ? steps - 1 : 0 },
    (_, step) => times![step + 1] - times![step],
  );
  const longest = LONGEST_PAUSE * quantile(pauses, 0.5);
  for (let step = 1; step < steps; step++)
    clock[step] = clock[step - 1] + (pauses[step - 1] > longest ? 2 + MOST_CALM : 1);
  return clock;
}

/** By sensor, and then in order of time. */
export function findBursts(score: Series, threshold: number, times?: ArrayLike<number>): Burst[] {
  const clock = clockOf(score.steps, times);
  const bursts: Burst[] = [];
  for (let sensor = 0; sensor < score.sensors; sensor++) {
    const row = sensorRow(score, sensor);
    let burst: Burst | undefined;
    let counted = false;
    for (let step = 0; step < row.length; step++) {
      const size = Math.abs(row[step]);
      if (!(size >= EDGE * threshold)) continue;
      if (!burst || clock[step] - burst.to > 1 + MOST_CALM) {
        burst = { sensor, steps: [], from: clock[step], to: clock[step], strength: 0 };
        counted = false;
      }
      burst.steps.push(step);
      burst.to = clock[step];
      burst.strength += size * size;
      if (counted || size < threshold) continue;
      bursts.push(burst);
      counted = true;
    }
  }
  return bursts;
}
