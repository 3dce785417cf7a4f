// A burst is a stretch of high scores at one sensor, or in the network's score. Events are made of them.
import { usualInterval } from "../series/duration";
import { orZero } from "../series/quantile";

/** A burst needs one cell at the threshold, and extends over those at this share of it. */
const EDGE = 2 / 3;

/** Calm steps that a burst runs across, as when a drop turns into a rebound. */
const MOST_CALM = 2;

/** A pause of more than this many intervals between two steps, such as a night left out, ends all but lasting bursts. */
const LONGEST_PAUSE = 3.5;

/** A burst lasts if it covers a sixth of a day, and at least so many steps. */
const [LASTING_SHARE, LEAST_LASTING] = [1 / 6, 4];

/** In noise levels: a cell belongs in a burst from half the burst's usual size, but from no less and no more than these. */
const [LEAST_SIZE, MOST_SIZE] = [1, 3];

/** One cell counts for at most so many times that size, so that a spike cannot pull a burst towards it. */
const MOST_CREDIT = 4;

/** A lull between two bursts joins them if it departs from the routine by this much of the share that they do. */
const LULL = 0.5;

export interface Burst {
  sensor: number;
  /** First and last step. */
  start: number;
  end: number;
  /** The same on the clock. */
  from: number;
  to: number;
  /** The sum of the squared scores, and of the scores. */
  strength: number;
  total: number;
  /** Whether a score reaches the threshold. If none does, the burst only joins a neighbour's, and adds no strength. */
  leads: boolean;
}

export interface Timing {
  /** Steps in a day. */
  day: number;
  /** By step. It counts steps, and jumps at each pause by more than a short burst or event bridges. */
  clock: Float64Array;
}

export const lengthOf = ({ start, end }: Pick<Burst, "start" | "end">): number => end - start + 1;

export const lasts = (burst: Pick<Burst, "start" | "end">, day: number): boolean =>
  lengthOf(burst) >= Math.max(LEAST_LASTING, LASTING_SHARE * day);

export function clockOf(steps: number, times?: ArrayLike<number>): Float64Array {
  const clock = new Float64Array(steps);
  const longest = times ? LONGEST_PAUSE * usualInterval(times) : NaN;
  for (let step = 1; step < steps; step++)
    clock[step] = clock[step - 1] + (times && times[step] - times[step - 1] > longest ? 2 + MOST_CALM : 1);
  return clock;
}

type Span = [start: number, end: number];

export interface Row {
  sensor: number;
  scores: Float64Array;
  /** In noise levels. Most rows never need them. */
  residualsOf(): Float64Array;
  /** By how much the steps of a span depart from the routine, as a share of it; NaN if they are all gaps. */
  shareOf(start: number, end: number): number;
}

function stretchesOf(scores: Float64Array, least: number): Span[] {
  const spans: Span[] = [];
  for (let step = 0; step < scores.length; step++) {
    if (!(Math.abs(scores[step]) > least)) continue;
    const last = spans.at(-1);
    if (last && step - last[1] <= 1 + MOST_CALM) last[1] = step;
    else spans.push([step, step]);
  }
  return spans;
}

/**
 * Windows spread a score beyond the event. This is the span within which the residuals, in the scores' direction, most
 * exceed half their usual size; then any other in what is left that reaches the threshold by itself.
 */
function coresOf(
  [first, last]: Span,
  scores: Float64Array,
  residuals: Float64Array,
  threshold: number,
): Span[] {
  const along = (step: number): number => orZero(Math.sign(scores[step]) * residuals[step]);
  let [total, weight] = [0, 0];
  for (let step = first; step <= last; step++) {
    total += orZero(along(step) * scores[step] ** 2);
    weight += orZero(scores[step] ** 2);
  }
  // A user's own score may have nothing to do with their L.
  if (!(total > 0)) return [[first, last]];
  const least = Math.max(LEAST_SIZE, Math.min(MOST_SIZE, total / weight / 2));
  const cores: Span[] = [];
  for (const pending: Span[] = [[first, last]]; pending.length > 0;) {
    const [from, to] = pending.pop()!;
    let [best, core]: [number, Span | undefined] = [0, undefined];
    for (let step = from, start = from, sum = 0; step <= to; step++) {
      if (sum <= 0) [start, sum] = [step, 0];
      if (!Number.isNaN(residuals[step])) sum += Math.min(along(step), MOST_CREDIT * least) - least;
      if (sum > best) [best, core] = [sum, [start, step]];
    }
    if (!core) continue;
    const [start, end] = core;
    const sum = residuals.subarray(start, end + 1).reduce((all, _, index) => all + along(start + index), 0);
    if (cores.length > 0 && sum < threshold * Math.sqrt(end - start + 1)) continue;
    cores.push(core);
    pending.push([from, start - 1], [end + 1, to]);
  }
  return cores.sort((one, other) => one[0] - other[0]);
}

function splitAtPauses([first, last]: Span, clock: Float64Array): Span[] {
  const spans: Span[] = [[first, first]];
  for (let step = first + 1; step <= last; step++) {
    if (clock[step] - clock[step - 1] > 1) spans.push([step, step]);
    else spans[spans.length - 1][1] = step;
  }
  return spans;
}

/** In order of time. */
export function findBursts(
  { sensor, scores, residualsOf, shareOf }: Row,
  threshold: number,
  { day, clock }: Timing,
): Burst[] {
  const reaches = ([start, end]: Span): boolean =>
    scores.subarray(start, end + 1).some((score) => Math.abs(score) >= threshold);
  const burstOf = (start: number, end: number): Burst => {
    const own = scores.subarray(start, end + 1);
    const [total, strength] = [1, 2].map((power) =>
      own.reduce((sum, score) => sum + orZero(score ** power), 0),
    );
    const leads = reaches([start, end]);
    return {
      sensor,
      start,
      end,
      from: clock[start],
      to: clock[end],
      strength: leads ? strength : 0,
      total,
      leads,
    };
  };
  const stretches = stretchesOf(scores, EDGE * threshold);
  if (stretches.length === 0) return [];
  const residuals = residualsOf();
  // A lasting event takes a share of the flow, which at quiet hours is too little to score.
  const goesOn = (before: Burst, after: Burst): boolean => {
    const shares = [before, after].map(({ start, end }) => shareOf(start, end));
    if (after.start - before.end > day || !(shares[0] * shares[1] > 0)) return false;
    if (!lasts({ start: before.start, end: after.end }, day)) return false;
    const lull = shareOf(before.end + 1, after.start - 1);
    return Number.isNaN(lull)
      ? lasts(before, day) || lasts(after, day)
      : lull / ((shares[0] + shares[1]) / 2) >= LULL;
  };
  const bursts: Burst[] = [];
  const cores = stretches.flatMap((span) => coresOf(span, scores, residuals, threshold));
  for (const [start, end] of cores.flatMap((core) => splitAtPauses(core, clock))) {
    let burst = burstOf(start, end);
    while (bursts.length > 0 && goesOn(bursts.at(-1)!, burst)) burst = burstOf(bursts.pop()!.start, end);
    bursts.push(burst);
  }
  return bursts;
}
