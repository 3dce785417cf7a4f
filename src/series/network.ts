import { refuse, requireWhole } from "../checks";

/** An undirected link between two sensors, by their rows. */
export interface Link {
  from: number;
  to: number;
  line?: string;
}

export interface Station {
  name: string;
  lon: number;
  lat: number;
}

/** Where the sensors are and how they are joined. */
export interface Network {
  /** By sensor; undefined where a sensor has no known place. */
  stations: (Station | undefined)[];
  links: Link[];
}

function adjacency(links: readonly Link[], keys?: ArrayLike<number>): number[][] {
  const adjacent: number[][] = [];
  for (const { from, to } of links) {
    (adjacent[from] ??= []).push(to);
    (adjacent[to] ??= []).push(from);
  }
  // Sorted, so that no result depends on the order of the links.
  return adjacent.map((others) =>
    others.sort((first, second) => (keys ? keys[first] - keys[second] : first - second)),
  );
}

/** Breadth first: the number of links to each sensor, the nearest first. */
function search(
  adjacent: number[][],
  sensor: number,
  mostLinks: number,
  mostSensors = Infinity,
): Map<number, number> {
  const distances = new Map([[sensor, 0]]);
  for (const [reached, distance] of distances) {
    if (distance === mostLinks || distances.size >= mostSensors) break;
    for (const next of adjacent[reached] ?? []) if (!distances.has(next)) distances.set(next, distance + 1);
  }
  return distances;
}

/** Returns a function that gives, for one sensor, the number of links to each sensor within `most` of it. */
export function linkDistances(links: readonly Link[], most: number): (sensor: number) => Map<number, number> {
  const adjacent = adjacency(links);
  const known: Map<number, number>[] = [];
  return (sensor) => (known[sensor] ??= search(adjacent, sensor, most));
}

/** Returns a function that gives a sensor and those nearest to it along the links, `count` in all at most. `keys` break ties. */
export function nearestSensors(
  links: readonly Link[],
  count: number,
  keys?: ArrayLike<number>,
): (sensor: number) => number[] {
  const adjacent = adjacency(links, keys);
  return (sensor) => [...search(adjacent, sensor, Infinity, count).keys()].slice(0, count);
}

export function checkLinks(links: readonly Link[], sensors: number): void {
  if (!Array.isArray(links)) refuse("links", links, "an array of { from, to }");
  links.forEach((link, index) => {
    for (const end of ["from", "to"] as const)
      requireWhole(`links[${index}].${end}`, link?.[end], 0, sensors - 1);
  });
}
