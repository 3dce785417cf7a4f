// Which bursts are one event.
import type { Burst } from "./bursts";
import type { Link } from "./network";

/** Without a network, two bursts go together if they share this much of the time that they cover. */
const LEAST_OVERLAP = 1 / 3;

/** Sensors this many links apart are close, so that interchanges which other lines keep busy do not cut an event. */
const MOST_LINKS = 3;

function nearbySensors(links: readonly Link[]): (sensor: number) => Set<number> {
  const adjacent = new Map<number, number[]>();
  for (const { from, to } of links) {
    for (const [own, other] of [
      [from, to],
      [to, from],
    ]) {
      if (!adjacent.has(own)) adjacent.set(own, []);
      adjacent.get(own)!.push(other);
    }
  }
  const nearby = new Map<number, Set<number>>();
  return (sensor) => {
    if (!nearby.has(sensor)) {
      const near = new Set([sensor]);
      for (let hop = 0; hop < MOST_LINKS; hop++)
        for (const reached of [...near]) for (const next of adjacent.get(reached) ?? []) near.add(next);
      nearby.set(sensor, near);
    }
    return nearby.get(sensor)!;
  };
}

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

function coincide(first: Burst, second: Burst): boolean {
  const shared = Math.min(first.to, second.to) - Math.max(first.from, second.from) + 1;
  return shared >= LEAST_OVERLAP * (Math.max(first.to, second.to) - Math.min(first.from, second.from) + 1);
}

/**
 * Each group starts from the strongest burst left. On a network it spreads from burst to burst.
 * With none, nothing would stop a chain, so it takes only those that coincide with the first.
 */
export function joinBursts(bursts: readonly Burst[], links: readonly Link[] = []): Burst[][] {
  const pool = new Pool(bursts);
  const nearby = nearbySensors(links);
  const groups: Burst[][] = [];
  for (const first of [...bursts].sort((one, other) => other.strength - one.strength)) {
    if (!pool.take(first)) continue;
    const group = [
      first,
      ...(links.length > 0 ? [] : pool.takeAround(first, (other) => coincide(first, other))),
    ];
    for (const burst of links.length > 0 ? group : []) {
      const near = nearby(burst.sensor);
      group.push(...pool.takeAround(burst, ({ sensor }) => near.has(sensor)));
    }
    groups.push(group);
  }
  return groups;
}
