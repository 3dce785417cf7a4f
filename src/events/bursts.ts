// A burst is a stretch of high scores at one sensor. Events are made of them.
import { quantile } from "../series/quantile";
import { sensorRow, type Series } from "../series/series";

/** A burst needs one cell at the threshold, and extends over those at this share of it. */
const EDGE = 2 / 3;

/** Calm steps that a burst runs across, as when a drop turns into a rebound. */
const MOST_CALM = 2;

/** A pause of more than this many intervals between two steps, such as a night left out, ends all but lasting bursts. */
const LONGEST_PAUSE = 3.5;

/** A burst lasts if it covers a sixth of a day, and at least so many steps. */
const [LASTING_SHARE, LEAST_LASTING] = [1 / 6, 4];

/** A lasting burst runs across a lull of up to this share of a day, and half its own length. */
const LULL_SHARE = 1 / 3;

/** Beyond a lull, an end with under this share of the burst's squared scores is a blip of its own. */
const FAINT_END = 0.002;

export interface Burst {
  sensor: number;
  /** The steps of its high scores, in order. */
  steps: number[];
  /** Its first and last step on the clock. */
  from: number;
  to: number;
  /** The sum of the squared scores, and of the scores. */
  strength: number;
  total: number;
  /** The size of the largest score. */
  peak: number;
}

export interface Timing {
  /** Steps in a day. */
  day: number;
  /** The steps' times, so that no short event runs across a night that the data leaves out. */
  times?: ArrayLike<number>;
}

export const lasts = ({ steps }: Burst, day: number): boolean =>
  steps.length >= Math.max(LEAST_LASTING, LASTING_SHARE * day);

/** Counts steps, and jumps at each pause by more than a short burst or event bridges. */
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

function stretchesOf(row: Float64Array, sensor: number, least: number, clock: Float64Array): Burst[] {
  const bursts: Burst[] = [];
  let burst: Burst | undefined;
  for (let step = 0; step < row.length; step++) {
    const size = Math.abs(row[step]);
    if (!(size > least)) continue;
    if (!burst || clock[step] - burst.to > 1 + MOST_CALM)
      bursts.push((burst = { sensor, steps: [], from: clock[step], to: 0, strength: 0, total: 0, peak: 0 }));
    burst.steps.push(step);
    burst.to = clock[step];
    burst.strength += size * size;
    burst.total += row[step];
    burst.peak = Math.max(burst.peak, size);
  }
  return bursts;
}

/** Adds `burst` to the one `before` it, in place. */
function extend(before: Burst, burst: Burst): Burst {
  for (const step of burst.steps) before.steps.push(step);
  before.to = burst.to;
  before.strength += burst.strength;
  before.total += burst.total;
  before.peak = Math.max(before.peak, burst.peak);
  return before;
}

const copyOf = (burst: Burst): Burst => ({ ...burst, steps: [...burst.steps] });

/** Joins neighbours in time for as long as `belong` says so. It is given the observed steps between them. */
function bridge(
  bursts: Burst[],
  row: Float64Array,
  belong: (first: Burst, second: Burst, lull: number) => boolean,
): Burst[] {
  const joined: { whole: Burst; first: number; last: number }[] = [];
  bursts.forEach((burst, last) => {
    let whole = copyOf(burst);
    let first = last;
    for (let before = joined.at(-1); before; before = joined.at(-1)) {
      // A gap hides whether the trouble went on, so it counts for a quarter of its length.
      let lull = 0;
      for (let step = before.whole.steps.at(-1)! + 1; step < whole.steps[0]; step++)
        lull += Number.isNaN(row[step]) ? 0.25 : 1;
      if (!belong(before.whole, whole, lull)) break;
      [whole, first] = [extend(before.whole, whole), joined.pop()!.first];
    }
    joined.push({ whole, first, last });
  });
  return joined.flatMap(({ whole, first, last }) => {
    if (first === last) return whole;
    const parts = bursts.slice(first, last + 1);
    const least = Math.min(FAINT_END, 1 / parts.length / 2) * whole.strength;
    const isSolid = (part: Burst): boolean => !(part.strength < least);
    const [start, end] = [parts.findIndex(isSolid), parts.findLastIndex(isSolid) + 1];
    return [...parts.slice(0, start), parts.slice(start, end).reduce(extend), ...parts.slice(end)];
  });
}

/** By sensor, and then in order of time. */
export function findBursts(score: Series, threshold: number, { day, times }: Timing): Burst[] {
  const clock = clockOf(score.steps, times);
  const belong = (first: Burst, second: Burst, lull: number): boolean => {
    const longer = first.steps.length > second.steps.length ? first : second;
    const isBrief = lull <= Math.min(LULL_SHARE * day, longer.steps.length / 2);
    return lasts(longer, day) && isBrief && first.total * second.total > 0;
  };
  return Array.from({ length: score.sensors }, (_, sensor) => {
    const row = sensorRow(score, sensor);
    return bridge(stretchesOf(row, sensor, EDGE * threshold, clock), row, belong);
  })
    .flat()
    .filter(({ peak }) => peak >= threshold);
}

/** Bursts of the network's score. A holiday's morning drop and its midday rise are one. */
export function findNetworkBursts(score: Float64Array, threshold: number, { day }: Timing): Burst[] {
  const stretches = stretchesOf(score, 0, EDGE * threshold, clockOf(score.length));
  const clear = stretches.filter(({ peak }) => peak >= threshold);
  return bridge(clear, score, (_first, _second, lull) => lull <= LULL_SHARE * day);
}
