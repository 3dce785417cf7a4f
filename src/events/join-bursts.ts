// Which bursts are one event.
import { LEAST_NEIGHBOURHOOD } from "../scores/neighbourhoods";
import { type Link, linkDistances } from "../series/network";
import { type Burst, lengthOf } from "./bursts";

/** Two bursts coincide if they share this much of the time that they cover. */
const LEAST_OVERLAP = 1 / 3;

/** An event reaches one link further each time it doubles: a disruption along a line skips some busy stations. */
const [LEAST_LINKS, MOST_LINKS] = [2, 5];

/** As a share of a day: how long before or after its first burst an event may go on, so that events do not chain. */
const MOST_DELAY = 1 / 8;

/** Hands out each burst once. */
class Pool {
  private readonly byTick = new Map<number, Set<Burst>>();

  constructor(bursts: readonly Burst[]) {
    for (const burst of bursts) {
      for (let tick = burst.from; tick <= burst.to; tick++)
        this.byTick.set(tick, (this.byTick.get(tick) ?? new Set<Burst>()).add(burst));
    }
  }

  /** Takes the bursts that overlap or touch this one in time, and are wanted. */
  takeAround({ from, to }: Burst, wanted: (burst: Burst) => boolean): Burst[] {
    const taken: Burst[] = [];
    for (let tick = from - 1; tick <= to + 1; tick++) {
      for (const burst of this.byTick.get(tick) ?? [])
        if (wanted(burst) && this.take(burst)) taken.push(burst);
    }
    return taken;
  }

  /** False if it was taken before. */
  take(burst: Burst): boolean {
    if (!this.byTick.get(burst.from)!.has(burst)) return false;
    for (let tick = burst.from; tick <= burst.to; tick++) this.byTick.get(tick)!.delete(burst);
    return true;
  }
}

/** The share of the time that two bursts cover which both do. */
function overlap(first: Burst, second: Burst): number {
  const shared = Math.min(first.to, second.to) - Math.max(first.from, second.from) + 1;
  return shared / (Math.max(first.to, second.to) - Math.min(first.from, second.from) + 1);
}

/** Long bursts overlap by chance, so they must also begin and end within `delay` of each other. */
function coincide(first: Burst, second: Burst, delay: number): boolean {
  const apart = Math.max(Math.abs(first.from - second.from), Math.abs(first.to - second.to));
  return overlap(first, second) >= LEAST_OVERLAP && apart <= 2 * delay;
}

/** From burst to burst along the links. Further than two links, only a burst that coincides joins. */
function spread(
  first: Burst,
  pool: Pool,
  distancesFrom: (sensor: number) => Map<number, number>,
  delay: number,
): Burst[] {
  // Much happens during a long burst that has nothing to do with it.
  const isInTime = (other: Burst): boolean =>
    other.from >= first.from - delay &&
    other.to <= first.to + delay &&
    (lengthOf(first) <= 2 * delay || coincide(first, other, delay));
  const group = [first];
  for (let reach = LEAST_LINKS; reach <= MOST_LINKS; reach++) {
    if (sensorsIn(group) < 2 ** (reach - LEAST_LINKS)) break;
    for (const burst of group) {
      if (!burst.leads) continue;
      const distances = distancesFrom(burst.sensor);
      const belongs = (other: Burst): boolean =>
        isInTime(other) &&
        (other.leads || (coincide(burst, other, delay) && distances.get(other.sensor)! <= LEAST_LINKS)) &&
        (distances.get(other.sensor) ?? Infinity) <= (coincide(burst, other, delay) ? reach : LEAST_LINKS);
      group.push(...pool.takeAround(burst, belongs));
    }
  }
  return group;
}

export const sensorsIn = (group: readonly Burst[]): number => new Set(group.map(({ sensor }) => sensor)).size;

/** Each group starts from the strongest burst left. */
function gather(bursts: readonly Burst[], groupOf: (first: Burst, pool: Pool) => Burst[]): Burst[][] {
  const pool = new Pool(bursts);
  return bursts
    .filter(({ leads }) => leads)
    .toSorted((one, other) => other.strength - one.strength)
    .flatMap((first) => (pool.take(first) ? [groupOf(first, pool)] : []));
}

export interface Group {
  /** The strongest first. */
  bursts: Burst[];
  /** Whether links joined them. */
  hasSpread: boolean;
}

/** Bursts are joined along the links. Those that the links leave alone are joined if several coincide, so wrong links cost little. */
export function joinBursts(bursts: readonly Burst[], day: number, links: readonly Link[]): Group[] {
  const delay = Math.max(MOST_DELAY * day, 10);
  const coinciding = (first: Burst, pool: Pool): Burst[] => [
    first,
    ...pool.takeAround(first, (other) => other.leads && coincide(first, other, delay)),
  ];
  if (links.length === 0)
    return gather(bursts, coinciding).map((group) => ({ bursts: group, hasSpread: false }));
  const distancesFrom = linkDistances(links, MOST_LINKS);
  const linked = gather(bursts, (first, pool) => spread(first, pool, distancesFrom, delay));
  const isWide = (group: Burst[]): boolean => sensorsIn(group) >= LEAST_NEIGHBOURHOOD;
  const small = new Map(linked.filter((group) => !isWide(group)).map((group) => [group[0], group]));
  const rest = gather([...small.keys()], coinciding).flatMap((firsts) => {
    const groups = firsts.map((first) => small.get(first)!);
    return isWide(firsts) ? [groups.flat()] : groups;
  });
  return [
    ...linked.filter(isWide).map((group) => ({ bursts: group, hasSpread: true })),
    ...rest.map((group) => ({ bursts: group, hasSpread: false })),
  ];
}
