// A burst of the network's score is an event where the sensors moved together. It stands for their own bursts.
import { THRESHOLD } from "../scores/search";
import { NORMAL_MEDIAN, observedValues, quantile } from "../series/quantile";
import { type Burst, lengthOf, type Rules } from "./bursts";
import type { Group, Scored } from "./event";
import { placesIn } from "./measures";

type Extent = Pick<Burst, "start" | "end">;

/** Over the observed cells of a row in a span: the departure from the baseline, and the baseline's size. */
export function sumsAt(
  { filled, score }: Scored,
  baseline: readonly Float64Array[],
  sensor: number,
  { start, end }: Extent,
  ways?: Float64Array,
): [excess: number, size: number] {
  let [excess, size] = [0, 0];
  for (let step = start, cell = sensor * score.steps + start; step <= end; step++, cell++) {
    if (Number.isNaN(score.values[cell])) continue;
    excess += (ways ? Math.sign(ways[step]) : 1) * (filled.values[cell] - baseline[sensor][step]);
    size += Math.abs(baseline[sensor][step]);
  }
  return [excess, size];
}

/** How the sensors of one measure moved in a span, each as a share of its baseline. */
interface Moves {
  shares: Float64Array;
  /** The share that more than half reached, and the median distance from that. */
  usual: number;
  scatter: number;
}

function movesOf(shares: Float64Array): Moves {
  const sorted = observedValues(shares).sort();
  const usual = sorted[(sorted.length - 1) >> 1];
  return {
    shares,
    usual,
    scatter: quantile(
      shares.map((share) => Math.abs(share - usual)),
      0.5,
    ),
  };
}

function sharesOf(
  scored: Scored,
  baseline: readonly Float64Array[],
  firstRow: number,
  span: Extent,
  ways?: Float64Array,
): Float64Array {
  return new Float64Array(placesIn(scored)).map((_, place) => {
    const [excess, size] = sumsAt(scored, baseline, firstRow + place, span, ways);
    return size > 0 ? excess / size : NaN;
  });
}

/** A share that is this far from the usual one has a cause of its own. */
const reachOf = ({ scatter }: Moves, { parameters }: Rules): number =>
  (parameters["events.edge"] * THRESHOLD * scatter) / NORMAL_MEDIAN;

/** The rows that moved with the network, in each measure whose sensors agree. */
function membersOf(burst: Burst, scored: Scored, baseline: readonly Float64Array[], rules: Rules): number[] {
  const members: number[] = [];
  for (let first = 0; first < baseline.length; first += placesIn(scored)) {
    const all = movesOf(sharesOf(scored, baseline, first, burst, scored.networkScore));
    // A minority that is closed pulls the median its way, so the others must agree without it.
    const { usual, scatter } = movesOf(
      all.shares.filter((share) => Math.abs(share - all.usual) <= reachOf(all, rules)),
    );
    if (!(all.usual > all.scatter && usual > scatter)) continue;
    const least = rules.parameters["events.member"] * usual;
    all.shares.forEach((share, place) => share >= least && members.push(first + place));
  }
  return members;
}

/** Undefined where the sensors do not move together, as when a large minority is closed. */
export function networkEvent(
  burst: Burst,
  scored: Scored,
  baseline: readonly Float64Array[],
  rules: Rules,
): Group | undefined {
  const { start, end, strength, level, peakStep, peakScore } = burst;
  const network = scored.networkScore!;
  const sensors = membersOf(burst, scored, baseline, rules)
    .map((sensor) => ({ sensor, along: sumsAt(scored, baseline, sensor, burst, network)[0] }))
    .sort((first, second) => second.along - first.along)
    .map(({ sensor }) => sensor);
  if (sensors.length < 2) return undefined;
  return {
    start,
    end,
    sensors,
    onsets: sensors.map(() => start),
    ends: sensors.map(() => end),
    peakSensor: sensors[0],
    peakStep,
    peakScore,
    // The network's score is that of its sensors together, so each has it over the root of their number.
    strength: rules.parameters["events.networkWeight"] * Math.sqrt(strength * sensors.length),
    kind: "network",
    level,
    isShift: false,
  };
}

/** Leaves out the bursts that lie within a network event, and do no more than its other sensors. */
export function beyondNetwork(
  bursts: readonly Burst[],
  events: readonly Group[],
  scored: Scored,
  baseline: readonly Float64Array[],
  rules: Rules,
): Burst[] {
  const eventAt = new Array<Set<number> | undefined>(scored.score.steps);
  for (const { start, end, sensors } of events) eventAt.fill(new Set(sensors), start, end + 1);
  const known = new Map<string, Moves>();
  return bursts.filter((burst) => {
    const covered = eventAt.slice(burst.start, burst.end + 1).filter((members) => members?.has(burst.sensor));
    if (burst.isShift || 2 * covered.length < lengthOf(burst)) return true;
    const place = burst.sensor % placesIn(scored);
    const key = `${burst.sensor - place} ${burst.start} ${burst.end}`;
    if (!known.has(key)) known.set(key, movesOf(sharesOf(scored, baseline, burst.sensor - place, burst)));
    const moves = known.get(key)!;
    return !(burst.way * (moves.shares[place] - moves.usual) <= reachOf(moves, rules));
  });
}
