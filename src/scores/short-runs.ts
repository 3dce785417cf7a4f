// Raises the score of a deviation that the steps beside it share, and that stands out from those around them.
import { movingMean } from "../routine/across";
import { largestFirst } from "../series/order";
import { clamp, orZero, robustDeviation } from "../series/quantile";
import { MOST_SIZE, NORMAL_SIZE } from "../routine/noise";
import { spreadAt } from "../routine/runs";

/** In ticks. Longer runs are the business of routine/runs.ts. */
const LONGEST = 8;

/** A window is measured from this share of the mean of so many ticks on each side. */
const [BASELINE, FLANK] = [0.7, 6];

/** In noise levels: a step beside the window counts up to the first size. Beyond the second it is an anomaly, and no baseline. */
const [FLANK_CLIP, FLANK_LIMIT] = [4, 12];

/** A tick is a step, or in finely sampled data as many steps as make this part of a day. */
const TICKS_A_DAY = 72;

export const tickOf = (day: number): number => Math.max(1, Math.round(day / TICKS_A_DAY));

/** In steps. */
export const longestShortRun = (day: number): number => LONGEST * tickOf(day);

/** The widths of the windows, in steps: each up to 8 steps, and then each up to 8 ticks. */
export function widthsOf(tick: number): number[] {
  const upToLongest = Array.from({ length: LONGEST }, (_, index) => index + 1);
  return [...upToLongest, ...upToLongest.map((ticks) => ticks * tick).filter((width) => width > LONGEST)];
}

/** Noise alone often makes a run of the first strength; from the second on, a run counts in full. */
const [CHANCE, CLEAR] = [3, 5.5];

/** A cell with less than this share of its run's mean deviation gets less of the run's score. */
const FULL_PART = 0.7;

/** A larger deviation would swallow the digits of the sums after it. */
const ABSURD = 1e9;

/** Sums over windows, with gaps and the steps beyond the ends as 0. */
export class Contrasts {
  private readonly sums: Float64Array;
  private readonly clipped: Float64Array;
  private readonly flank: number;

  constructor(
    private readonly steps: number,
    private readonly baseline: number,
    private readonly tick: number,
  ) {
    this.flank = FLANK * tick;
    [this.sums, this.clipped] = [0, 1].map(() => new Float64Array(steps + 2 * this.flank + 1));
  }

  load(deviations: ArrayLike<number>): void {
    const { sums, clipped, steps, flank } = this;
    let sum = 0;
    let clippedSum = 0;
    for (let step = 0; step < steps; step++) {
      const deviation = orZero(clamp(deviations[step], ABSURD));
      sums[flank + step + 1] = sum += deviation;
      clipped[flank + step + 1] = clippedSum +=
        Math.abs(deviation) < FLANK_LIMIT ? clamp(deviation, FLANK_CLIP) : 0;
    }
    sums.fill(sum, flank + steps + 1);
    clipped.fill(clippedSum, flank + steps + 1);
  }

  /** The window's mean, above the steps around it. */
  at(start: number, width: number): number {
    const { sums, clipped, flank } = this;
    const first = flank + start;
    const end = first + width;
    const flanks = clipped[first] - clipped[first - flank] + clipped[end + flank] - clipped[end];
    return (sums[end] - sums[first]) / width - (this.baseline / (2 * flank)) * flanks;
  }

  /** The starts of the windows of this width whose `at` is beyond `least` in size. */
  beyond(width: number, least: number): number[] {
    const { sums, clipped, flank, steps } = this;
    const [starts, perFlank, bound] = [[] as number[], (width * this.baseline) / (2 * flank), least * width];
    for (let first = flank, end = first + width; end <= flank + steps; first++, end++) {
      const flanks = clipped[first] - clipped[first - flank] + clipped[end + flank] - clipped[end];
      if (Math.abs(sums[end] - sums[first] - perFlank * flanks) > bound) starts.push(first - flank);
    }
    return starts;
  }

  /** The robust spread of those means times the root of their width. `scale` is its rough size. */
  private spread(width: number, scale: number): number {
    const stride = 2 * Math.floor(this.steps / 1200) + 1;
    const [root, most] = [Math.sqrt(width), MOST_SIZE * scale];
    let total = 0;
    let count = 0;
    for (let start = 0; start + width <= this.steps; start += stride) {
      const size = Math.abs(this.at(start, width)) * root;
      total += size < most ? size : most;
      count++;
    }
    return total / count / NORMAL_SIZE || 0;
  }

  /** The spreads of windows of 1, 2, 4, ... steps, of which none is under the first. `scale` is its rough size. */
  spreads(scale: number): number[] {
    const spreads = [Math.max(NORMAL_SIZE, this.spread(1, scale))];
    for (let width = 2; width < 2 * LONGEST * this.tick; width *= 2)
      spreads.push(Math.max(spreads[0], this.spread(width, scale * spreads[0])));
    return spreads;
  }
}

/** A step in finely sampled data speaks with those within this many ticks. From the second score on, it counts in full alone. */
const [POOLED_TICKS, LOUD] = [3, 3.75];

/** In finely sampled data one step says little, so each takes the standardized mean of those around it. In place. */
export function poolSteps(deviations: Float64Array, day: number): void {
  const tick = tickOf(day);
  if (tick === 1) return;
  const means = movingMean(
    deviations.map((deviation) => clamp(deviation, FLANK_CLIP)),
    Math.round(POOLED_TICKS * tick),
  );
  const spread = Math.max(robustDeviation(means), 1 / Math.sqrt(2 * POOLED_TICKS * tick + 1));
  for (let step = 0; step < deviations.length; step++) {
    const [own, pooled] = [deviations[step], clamp(means[step] / spread, FLANK_CLIP)];
    const alone = Math.min(Math.abs(own), LOUD + 3 * (Math.abs(own) - LOUD));
    if (!Number.isNaN(own)) deviations[step] = alone > Math.abs(pooled) ? Math.sign(own) * alone : pooled;
  }
}

/** The steps around can explain a deviation away, and never make one. In place. */
function explainAway(deviations: Float64Array, contrasts: Contrasts): void {
  for (let step = 0; step < deviations.length; step++) {
    const own = deviations[step];
    if (Math.abs(own) < ABSURD)
      deviations[step] = Math.max(Math.min(own, 0), Math.min(Math.max(own, 0), contrasts.at(step, 1)));
  }
}

/** The windows that stand out by more than chance. */
function strongWindows(
  contrasts: Contrasts,
  tick: number,
): Record<"starts" | "widths" | "strengths", number[]> {
  const spreads = contrasts.spreads(1);
  const [starts, widths, strengths]: number[][] = [[], [], []];
  for (const width of widthsOf(tick)) {
    const factor = (Math.sqrt(width) * spreads[0]) / spreadAt(spreads, width);
    const found = contrasts.beyond(width, CHANCE / factor);
    for (let index = 0; index < found.length; index++) {
      starts.push(found[index]);
      widths.push(width);
      strengths.push(Math.abs(contrasts.at(found[index], width)) * factor);
    }
  }
  return { starts, widths, strengths };
}

/** The strongest window has first claim on its cells, so that a spike does not lift its neighbours. */
function claimCells(starts: number[], widths: number[], order: Uint32Array, steps: number): number[] {
  const taken = new Uint8Array(steps);
  const winners: number[] = [];
  for (let rank = 0; rank < order.length; rank++) {
    const start = starts[order[rank]];
    const end = start + widths[order[rank]];
    let step = start;
    while (step < end && taken[step] === 0) step++;
    if (step < end) continue;
    while (step > start) taken[--step] = 1;
    winners.push(order[rank]);
  }
  return winners;
}

/** Writes the size of each cell's score, signed as its deviation. Gaps stay NaN. */
export function scoreShortRuns(deviations: Float64Array, scores: Float64Array, day: number): void {
  const tick = tickOf(day);
  const contrasts = new Contrasts(deviations.length, BASELINE, tick);
  contrasts.load(deviations);
  const { starts, widths, strengths } = strongWindows(contrasts, tick);
  scores.set(deviations);
  if (tick > 1) poolSteps(scores, day);
  else explainAway(scores, contrasts);

  const reach = tick >> 1;
  claimCells(starts, widths, largestFirst(strengths), deviations.length).forEach((window) => {
    const start = starts[window];
    const width = widths[window];
    const mean = contrasts.at(start, width);
    for (let step = start; step < start + width; step++) {
      const size = Math.abs(scores[step]);
      // In a faint run the steps of a tick speak together, since each is too noisy to tell whether it takes part.
      const first = Math.max(start, step - reach);
      const end = Math.min(start + width, step + reach + 1);
      const pooled = Math.abs(mean) < FLANK_CLIP ? contrasts.at(first, end - first) : deviations[step];
      const own = reach > 0 ? pooled : scores[step];
      const shared = strengths[window] * Math.min(1, own / mean / FULL_PART);
      const trust = Math.min(1, (shared - CHANCE) / (CLEAR - CHANCE));
      if (shared > size && trust > 0) scores[step] = Math.sign(mean) * (size + trust * (shared - size));
    }
  });
}
