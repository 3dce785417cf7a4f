// A burst is a stretch of high scores at one sensor, or in the network's score. Events are made of them.
import type { Parameters } from "../routine/parameters";
import { usualInterval } from "../series/duration";
import { observedValues, orZero } from "../series/quantile";

/** A pause of more than this many intervals between two steps, such as a night left out, ends all but lasting bursts. */
const LONGEST_PAUSE = 3.5;

export interface Burst {
  sensor: number;
  /** First and last step. */
  start: number;
  end: number;
  /** The same on the clock. */
  from: number;
  to: number;
  /** The sum of the squared scores, and the sign of their sum. */
  strength: number;
  way: number;
  /** Of its highest score. */
  peakStep: number;
  peakScore: number;
  /** Its largest tested score. Under the threshold it is faint, and can only join a neighbour's event. */
  level: number;
  isShift?: boolean;
}

export interface Rules {
  threshold: number;
  parameters: Parameters;
  /** Steps in a day. */
  day: number;
  /** By step. It counts steps, and jumps at each pause by more than a short burst or event bridges. */
  clock: Float64Array;
}

type Extent = Pick<Burst, "start" | "end">;

export const lengthOf = ({ start, end }: Extent): number => end - start + 1;

export const lasts = (burst: Extent, { day, parameters }: Rules): boolean =>
  lengthOf(burst) >= Math.max(parameters["events.lastingSteps"], parameters["events.lasting"] * day);

export function clockOf(steps: number, calmSteps: number, times?: ArrayLike<number>): Float64Array {
  const clock = new Float64Array(steps);
  const longest = times ? LONGEST_PAUSE * usualInterval(times) : NaN;
  for (let step = 1; step < steps; step++)
    clock[step] = clock[step - 1] + (times && times[step] - times[step - 1] > longest ? 2 + calmSteps : 1);
  return clock;
}

export type Span = [start: number, end: number];

export interface Row {
  sensor: number;
  scores: Float64Array;
  tested: Float64Array;
  residuals: Float64Array;
  /** By how much the steps of a span depart from the baseline, as a share of it; NaN if they are all gaps. */
  shareOf(start: number, end: number): number;
}

export function burstOf(
  { sensor, scores, tested }: Row,
  start: number,
  end: number,
  { clock }: Rules,
): Burst {
  let [total, strength, level, peakStep, peakScore] = [0, 0, 0, start, 0];
  for (let step = start; step <= end; step++) {
    total += orZero(scores[step]);
    strength += orZero(scores[step]) ** 2;
    level = Math.max(level, Math.abs(orZero(tested[step])));
    if (Math.abs(scores[step]) > Math.abs(peakScore)) [peakStep, peakScore] = [step, scores[step]];
  }
  return {
    sensor,
    start,
    end,
    from: clock[start],
    to: clock[end],
    strength,
    way: Math.sign(total),
    peakStep,
    peakScore,
    level,
  };
}

/** One row's stretches of high scores so far. */
export class Stretches {
  readonly spans: Span[] = [];
  /** The steps since the last high one. */
  private calm = Infinity;

  /** Takes further steps of the row that starts at `origin`. Gaps are neither high nor calm, but a day of them ends a stretch. */
  take(
    tested: Float64Array,
    origin: number,
    first: number,
    end: number,
    { threshold, parameters, day }: Rules,
  ): void {
    const [least, mostCalm] = [parameters["events.edge"] * threshold, parameters["events.calm"]];
    let { calm } = this;
    for (let step = first; step < end; step++) {
      const score = tested[origin + step];
      if (!(Math.abs(score) >= least)) {
        calm += Number.isNaN(score) ? mostCalm / day : 1;
        continue;
      }
      if (Math.floor(calm) <= mostCalm) this.spans[this.spans.length - 1][1] = step;
      else this.spans.push([step, step]);
      calm = 0;
    }
    this.calm = calm;
  }
}

/**
 * Windows spread a score beyond the event. This is the span within which the residuals, in the scores' direction, most
 * exceed half their usual size, if the sensor's own data bears it out. Any other in what is left must reach the threshold by itself.
 */
function coresOf([first, last]: Span, { tested, residuals }: Row, { threshold, parameters }: Rules): Span[] {
  const along = (step: number): number => orZero(Math.sign(tested[step]) * residuals[step]);
  let [total, weight] = [0, 0];
  for (let step = first; step <= last; step++) {
    total += orZero(along(step) * tested[step] ** 2);
    weight += orZero(tested[step] ** 2);
  }
  const least = Math.max(1, Math.min(parameters["events.core"], total / weight / 2));
  // So that a spike cannot pull a burst towards it.
  const most = parameters["events.spike"] * least;
  const cores: Span[] = [];
  for (const pending: Span[] = [[first, last]]; pending.length > 0;) {
    const [from, to] = pending.pop()!;
    let [best, core]: [number, Span | undefined] = [0, undefined];
    for (let step = from, start = from, sum = 0; step <= to; step++) {
      if (Number.isNaN(residuals[step])) continue;
      if (sum <= 0) [start, sum] = [step, 0];
      sum += Math.min(along(step), most) - least;
      if (sum > best) [best, core] = [sum, [start, step]];
    }
    if (!core) continue;
    const [start, end] = core;
    const sum = residuals.subarray(start, end + 1).reduce((all, _, index) => all + along(start + index), 0);
    if (sum < (cores.length > 0 ? 1 : parameters["events.own"]) * threshold * Math.sqrt(end - start + 1))
      continue;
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

/** A lasting event takes a share of the flow, which at quiet hours is too little to score. */
function goesOn(before: Burst, after: Burst, { shareOf }: Row, rules: Rules): boolean {
  if (after.start - before.end > rules.day || !lasts({ start: before.start, end: after.end }, rules))
    return false;
  const shares = [before, after].map(({ start, end }) => shareOf(start, end));
  if (!(shares[0] * shares[1] > 0)) return false;
  const lull = shareOf(before.end + 1, after.start - 1);
  return Number.isNaN(lull)
    ? lasts(before, rules) || lasts(after, rules)
    : lull / ((shares[0] + shares[1]) / 2) >= rules.parameters["events.lull"];
}

/** Whether a burst that has no later part so far may yet get one, at the step `now`. Half a day of gaps ends it. */
export function mayGoOn(burst: Extent, now: number, { tested, shareOf }: Row, rules: Rules): boolean {
  const { parameters, day } = rules;
  const since = tested.subarray(burst.end + 1, now + 1);
  if (since.length > Math.max(parameters["events.calm"], day / 2)) return false;
  if (observedValues(since).length < parameters["events.calm"]) return true;
  const lull =
    shareOf(burst.end + 1, now) /
    shareOf(Math.max(burst.start, burst.end + 1 - parameters["events.lastingSteps"]), burst.end);
  return lasts(burst, rules) && !(lull < parameters["events.lull"]);
}

/** The long windows carry a lasting burst's score for days. A weaker one within their reach must show in its plain departures. */
function isBorrowed(
  burst: Burst,
  lasting: Burst[],
  { residuals }: Row,
  { parameters, day, threshold }: Rules,
): boolean {
  const reach = (parameters["scan.longest"] * day) / 2;
  const supports = ({ start, end, way, level }: Burst): boolean =>
    way === burst.way && level > 2 * burst.level && start - reach <= burst.end && burst.start <= end + reach;
  if (!lasting.some(supports)) return false;
  const sum = residuals.subarray(burst.start, burst.end + 1).reduce((all, value) => all + orZero(value), 0);
  return burst.way * sum < parameters["events.edge"] * threshold * Math.sqrt(lengthOf(burst));
}

/** In order of time, faint ones too. */
export function findBursts(row: Row, stretches: Span[], rules: Rules): Burst[] {
  const bursts: Burst[] = [];
  const cores = stretches.flatMap((span) => coresOf(span, row, rules));
  for (const [start, end] of cores.flatMap((core) => splitAtPauses(core, rules.clock))) {
    let burst = burstOf(row, start, end, rules);
    while (bursts.length > 0 && goesOn(bursts.at(-1)!, burst, row, rules))
      burst = burstOf(row, bursts.pop()!.start, end, rules);
    bursts.push(burst);
  }
  const lasting = bursts.filter((burst) => burst.level >= rules.threshold && lasts(burst, rules));
  return bursts.filter((burst) => !isBorrowed(burst, lasting, row, rules));
}
