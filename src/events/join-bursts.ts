// Which bursts are one event.
import { LEAST_NEIGHBOURHOOD } from "../scores/neighbourhoods";
import { THRESHOLD } from "../scores/search";
import { type Link, linkDistances } from "../series/network";
import { type Burst, lengthOf, type Rules } from "./bursts";
import { mean } from "../series/averages";

/** Hands out each burst once. */
class Pool {
  private readonly byBlock = new Map<number, Set<Burst>>();
  /** In ticks of the clock. A block is as long as the mean burst, so that each lies in few. */
  private readonly width: number;

  constructor(bursts: readonly Burst[]) {
    this.width = Math.ceil(mean(bursts.map(lengthOf)));
    for (const burst of bursts) {
      for (let block = this.blockOf(burst.from); block <= this.blockOf(burst.to); block++)
        this.byBlock.set(block, (this.byBlock.get(block) ?? new Set<Burst>()).add(burst));
    }
  }

  /** Takes the bursts that overlap or touch this one in time, and are wanted, in the order in which they meet it. */
  takeAround({ from, to }: Burst, wanted: (burst: Burst) => boolean): Burst[] {
    const taken: Burst[] = [];
    const meeting = (burst: Burst): number => Math.max(burst.from, from - 1);
    for (let block = this.blockOf(from - 1); block <= this.blockOf(to + 1); block++) {
      for (const burst of this.byBlock.get(block) ?? []) {
        const meetsHere =
          meeting(burst) <= Math.min(burst.to, to + 1) && this.blockOf(meeting(burst)) === block;
        if (meetsHere && wanted(burst) && this.take(burst)) taken.push(burst);
      }
    }
    return taken.sort((one, other) => meeting(one) - meeting(other));
  }

  /** False if it was taken before. */
  take(burst: Burst): boolean {
    if (!this.byBlock.get(this.blockOf(burst.from))!.has(burst)) return false;
    for (let block = this.blockOf(burst.from); block <= this.blockOf(burst.to); block++)
      this.byBlock.get(block)!.delete(burst);
    return true;
  }

  private blockOf(tick: number): number {
    return Math.floor(tick / this.width);
  }
}

/** How long before or after its first burst an event may go on, so that events do not chain. */
export const delayOf = ({ day, parameters }: Rules): number =>
  Math.max(parameters["events.delay"] * day, parameters["events.delaySteps"]);

/** Long bursts overlap by chance, so they must also begin and end near each other. Shifts need only begin so. */
function coincide(first: Burst, second: Burst, rules: Rules): boolean {
  const { parameters, day } = rules;
  if (first.isShift || second.isShift) {
    const isNear = Math.abs(first.start - second.start) <= 2 * parameters["routine.gap"] * day;
    return first.isShift === second.isShift && first.way === second.way && isNear;
  }
  const shared = Math.min(first.to, second.to) - Math.max(first.from, second.from) + 1;
  const covered = Math.max(first.to, second.to) - Math.min(first.from, second.from) + 1;
  const apart = Math.max(Math.abs(first.from - second.from), Math.abs(first.to - second.to));
  return shared / covered >= parameters["events.overlap"] && apart <= 2 * delayOf(rules);
}

export const sensorsIn = (group: readonly Burst[]): number => new Set(group.map(({ sensor }) => sensor)).size;

/** From burst to burst along the links. It reaches one link further each time it doubles, as a disruption skips some busy stations. */
function spread(
  first: Burst,
  pool: Pool,
  distancesFrom: (sensor: number) => Map<number, number>,
  rules: Rules,
): Burst[] {
  const { "events.links": leastLinks, "events.mostLinks": mostLinks } = rules.parameters;
  const delay = delayOf(rules);
  const leads = ({ level }: Burst): boolean => level >= rules.threshold;
  // Much happens during a long burst that has nothing to do with it.
  const isInTime = (other: Burst): boolean =>
    lengthOf(first) > 2 * delay || first.isShift || other.isShift
      ? coincide(first, other, rules)
      : other.from >= first.from - delay && other.to <= first.to + delay;
  const group = [first];
  for (let reach = leastLinks; reach <= mostLinks; reach++) {
    if (sensorsIn(group) < 2 ** (reach - leastLinks)) break;
    for (const burst of group) {
      if (!leads(burst)) continue;
      const distances = distancesFrom(burst.sensor);
      const belongs = (other: Burst): boolean => {
        const links = distances.get(other.sensor) ?? Infinity;
        if (links > reach || !isInTime(other)) return false;
        if (leads(other)) return links <= leastLinks || coincide(burst, other, rules);
        return links <= leastLinks && coincide(burst, other, rules);
      };
      group.push(...pool.takeAround(burst, belongs));
    }
  }
  return group;
}

/** A halted line does not show where few people board. So two stretches of one named line that peak together are one. */
function alongLines(groups: Burst[][], links: readonly Link[], rules: Rules): Burst[][] {
  const names = [...new Set(links.flatMap(({ line }) => line ?? []))];
  const lines = names.map((name) =>
    linkDistances(
      links.filter(({ line }) => line === name),
      rules.parameters["events.lineLinks"],
    ),
  );
  const isOneLine = (first: Burst[], second: Burst[]): boolean =>
    lines.some((distancesFrom) => {
      const [near, far] = [first, second].map((group) =>
        group.filter(({ sensor }) => distancesFrom(sensor).size > 1),
      );
      if (Math.min(sensorsIn(near), sensorsIn(far)) < 2) return false;
      return near.some(({ sensor }) => far.some((other) => distancesFrom(sensor).has(other.sensor)));
    });
  const stretches: Burst[][] = [];
  return groups.filter((group) => {
    if (lines.length === 0 || sensorsIn(group) < LEAST_NEIGHBOURHOOD) return true;
    const [own] = group;
    const host = stretches.find(
      (other) =>
        Math.abs(other[0].peakStep - own.peakStep) <= 1 &&
        other[0].peakScore * own.peakScore > 0 &&
        isOneLine(other, group),
    );
    if (host) host.push(...group);
    else stretches.push(group);
    return !host;
  });
}

/** Each group starts from the strongest burst left, which comes first in it. Without links it takes those that coincide. */
export function joinBursts(bursts: readonly Burst[], links: readonly Link[], rules: Rules): Burst[][] {
  const leading = bursts.filter(({ level }) => level >= rules.threshold);
  // Under a low threshold, the faint bursts would be mostly noise.
  const least = Math.min(rules.threshold, rules.parameters["events.edge"] * THRESHOLD);
  const pool = new Pool(links.length > 0 ? bursts.filter(({ level }) => level >= least) : leading);
  const distancesFrom = linkDistances(links, rules.parameters["events.mostLinks"]);
  const groupOf = (first: Burst): Burst[] =>
    links.length > 0
      ? spread(first, pool, distancesFrom, rules)
      : [first, ...pool.takeAround(first, (other) => coincide(first, other, rules))];
  const groups = leading
    .sort((one, other) => other.strength - one.strength)
    .flatMap((first) => (pool.take(first) ? [groupOf(first)] : []));
  return alongLines(groups, links, rules);
}
