// Which bursts are one event.
import type { Burst } from "./bursts";
import { longestShortRun } from "../scores/short-runs";
import { type Link, linkDistances } from "../series/network";

/** Without a network, two bursts go together if they share this much of the time that they cover. */
const LEAST_OVERLAP = 1 / 3;

/** A burst of this share of a day, and more than a short run, joins only those that share this much of their time with it. */
const [LONG_SHARE, LONG_OVERLAP] = [1 / 4, 0.6];

/** An event reaches one link further each time it doubles: a disruption along a line skips some busy stations. */
const [LEAST_LINKS, MOST_LINKS] = [2, 5];

/** A burst that began more steps than this before the event came near has its own cause, unless it is close. */
const MOST_LEAD = 2;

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

function spread(
  first: Burst,
  pool: Pool,
  distancesFrom: (sensor: number) => Map<number, number>,
  mayJoin: (one: Burst, other: Burst) => boolean,
): Burst[] {
  const group = [first];
  for (let reach = LEAST_LINKS; reach <= MOST_LINKS; reach++) {
    if (new Set(group.map(({ sensor }) => sensor)).size < 2 ** (reach - LEAST_LINKS)) break;
    for (const burst of group) {
      const distances = distancesFrom(burst.sensor);
      const belongs = (other: Burst): boolean =>
        (distances.get(other.sensor) ?? Infinity) <=
          (other.from < burst.from - MOST_LEAD ? LEAST_LINKS : reach) && mayJoin(burst, other);
      group.push(...pool.takeAround(burst, belongs));
    }
  }
  return group;
}

/**
 * Each group starts from the strongest burst left. On a network it spreads from burst to burst.
 * With none, nothing would stop a chain, so it takes only those that coincide with the first.
 */
export function joinBursts(bursts: readonly Burst[], day: number, links: readonly Link[] = []): Burst[][] {
  const pool = new Pool(bursts);
  const distancesFrom = linkDistances(links, MOST_LINKS);
  // Much happens during a long burst that has nothing to do with it.
  const mayJoin = (one: Burst, other: Burst): boolean =>
    Math.max(one.steps.length, other.steps.length) <= Math.max(LONG_SHARE * day, longestShortRun(day)) ||
    overlap(one, other) >= LONG_OVERLAP;
  const groups: Burst[][] = [];
  for (const first of [...bursts].sort((one, other) => other.strength - one.strength)) {
    if (!pool.take(first)) continue;
    groups.push(
      links.length > 0
        ? spread(first, pool, distancesFrom, mayJoin)
        : [
            first,
            ...pool.takeAround(
              first,
              (other) => overlap(first, other) >= LEAST_OVERLAP && mayJoin(first, other),
            ),
          ],
    );
  }
  return groups;
}
