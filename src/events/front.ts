// Where an event began and how fast it moved: a line through its onsets against the links from each likely origin.
import type { Parameters } from "../routine/parameters";
import { mean } from "../series/averages";
import { type Link, linkDistances, type Network, type Station } from "../series/network";
import { Random } from "../tensor/random";
import type { Front } from "./event";
import type { Span } from "./control-days";

/** Any three onsets fit some front. The strongest so many are fitted, and the earliest so many tried as the origin. */
const [LEAST_SENSORS, MOST_SENSORS, MOST_ORIGINS] = [4, 48, 12];

/** Onsets are whole steps, so a front must take more than one to pass. */
const LEAST_STEPS = 1.5;

const EARTH_RADIUS_KM = 6371;

export interface Layout {
  links: readonly Link[];
  stations: Network["stations"];
  /** NaN without times. */
  hoursPerStep: number;
  parameters: Parameters;
}

interface Arrival {
  links: number;
  onset: number;
  weight: number;
}

function weightedMedian(items: { value: number; weight: number }[]): number {
  let rest = items.reduce((total, { weight }) => total + weight, 0) / 2;
  return (
    items.sort((one, other) => one.value - other.value).find(({ weight }) => (rest -= weight) <= 0)?.value ??
    NaN
  );
}

/** The mean absolute error of the onsets about a front of this pace, and the start that makes it least. */
function lineOf(arrivals: Arrival[], stepsPerLink: number): Omit<Front, "origin"> & { error: number } {
  const starts = arrivals.map(({ links, onset, weight }) => ({
    value: onset - stepsPerLink * links,
    weight,
  }));
  const frontStart = weightedMedian(starts);
  const error =
    mean(starts.map(({ value, weight }) => weight * Math.abs(value - frontStart))) /
    mean(starts.map(({ weight }) => weight));
  return { stepsPerLink, frontStart, error };
}

/** Theil and Sen's estimate: the median slope between two sensors. Sensors far apart tell it best. */
function paceOf(arrivals: Arrival[]): number {
  const weights = new Map<number, number>();
  for (const near of arrivals) {
    for (const far of arrivals) {
      const links = far.links - near.links;
      const slope = (far.onset - near.onset) / links;
      if (links > 0) weights.set(slope, (weights.get(slope) ?? 0) + links * near.weight * far.weight);
    }
  }
  return weightedMedian(Array.from(weights, ([value, weight]) => ({ value, weight })));
}

/** Along the great circle; NaN unless both places are known, and could be in degrees. */
function kilometres(...ends: (Station | undefined)[]): number {
  const [one, other] = ends.map((end) =>
    end && Math.abs(end.lat) <= 90 && Math.abs(end.lon) <= 360
      ? [end.lon, end.lat].map((degrees) => (degrees * Math.PI) / 180)
      : [NaN, NaN],
  );
  const [across, up] = [0, 1].map((axis) => Math.sin((one[axis] - other[axis]) / 2) ** 2);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(up + Math.cos(one[1]) * Math.cos(other[1]) * across));
}

/** The mean length of a link on the ways from the origin to these sensors; NaN without their places. */
function kilometresPerLink(
  spans: readonly Span[],
  distances: Map<number, number>,
  { links, stations }: Layout,
): number {
  const outward = links
    .flatMap(({ from, to }) => [
      [from, to],
      [to, from],
    ])
    .filter(([from, to]) => distances.get(to)! - distances.get(from)! === 1)
    .sort(([one], [other]) => distances.get(one)! - distances.get(other)!);
  const [origin] = distances.keys();
  const ways = new Map([[origin, 0]]);
  for (const [from, to] of outward) {
    const way = ways.get(from)! + kilometres(stations[from], stations[to]);
    if (way < (ways.get(to) ?? Infinity)) ways.set(to, way);
  }
  const reached = spans.map(({ sensor }) => sensor).filter((sensor) => ways.has(sensor));
  return (
    mean(reached.map((sensor) => ways.get(sensor)!)) / mean(reached.map((sensor) => distances.get(sensor)!))
  );
}

type Onset = Span & { weight: number };

/** The front with the least error, as a share of that of a common onset. Undefined if none takes long enough to pass. */
function bestFront(
  onsets: readonly Onset[],
  distancesFrom: (sensor: number) => Map<number, number>,
): (Front & { error: number }) | undefined {
  const earliest = onsets.toSorted((one, other) => one.onset - other.onset).slice(0, MOST_ORIGINS);
  const fronts = earliest.flatMap(({ sensor: origin }) => {
    const distances = distancesFrom(origin);
    const arrivals = onsets
      .filter(({ sensor }) => distances.has(sensor))
      .map(({ sensor, onset, weight }) => ({ links: distances.get(sensor)!, onset, weight }));
    if (arrivals.length < Math.max(LEAST_SENSORS, onsets.length / 2)) return [];
    const line = lineOf(arrivals, paceOf(arrivals));
    const steps = line.stepsPerLink * Math.max(...arrivals.map(({ links }) => links));
    return steps >= LEAST_STEPS ? [{ ...line, origin, error: line.error / lineOf(arrivals, 0).error }] : [];
  });
  return fronts.sort((one, other) => one.error - other.error)[0];
}

/** A permutation test: whether the same onsets, dealt to the sensors at random, fit some front as well too often. */
function isChance(
  onsets: readonly Onset[],
  error: number,
  fit: (dealt: Onset[]) => number,
  chance: number,
): boolean {
  const random = new Random(1, "fronts");
  // No order is dealt twice, so that with few sensors the test is close to exact. The true order counts as one.
  const orders = onsets.reduce((product, _, at) => product * (at + 1), 1);
  const deals = Math.min(Math.ceil(2 / chance), orders);
  const seen = new Set([onsets.map((_, at) => at).join()]);
  let asGood = 1;
  while (seen.size < deals && asGood <= chance * deals) {
    const order = random.sample(onsets.length, onsets.length);
    if (seen.has(order.join())) continue;
    seen.add(order.join());
    const dealt = onsets.map((own, at) => ({ ...own, onset: onsets[order[at]].onset }));
    if (fit(dealt) <= error + 1e-9) asGood++;
  }
  return asGood > chance * deals;
}

/** `spans` come strongest first. There is no front where their onsets show no spread. `distances` are from its origin. */
export function fitFront(
  spans: readonly Onset[],
  layout: Layout,
): { front?: Front; distances?: Map<number, number> } {
  const fitted = spans.slice(0, MOST_SENSORS);
  const times = fitted.map(({ onset }) => onset);
  if (
    layout.links.length === 0 ||
    fitted.length < LEAST_SENSORS ||
    Math.max(...times) - Math.min(...times) < LEAST_STEPS
  )
    return {};
  const { "front.error": mostError, "front.chance": chance } = layout.parameters;
  const distancesFrom = linkDistances(layout.links, 2 * spans.length);
  const best = bestFront(fitted, distancesFrom);
  const errorOf = (dealt: Onset[]): number => bestFront(dealt, distancesFrom)?.error ?? Infinity;
  if (!best || !(best.error <= mostError) || isChance(fitted, best.error, errorOf, chance)) return {};
  const { origin, stepsPerLink, frontStart } = best;
  const distances = distancesFrom(origin);
  const speed = kilometresPerLink(fitted, distances, layout) / (stepsPerLink * layout.hoursPerStep);
  return { front: { origin, stepsPerLink, frontStart, kmPerHour: speed || undefined }, distances };
}
