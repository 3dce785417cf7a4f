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

/** Returns a function that gives, for one sensor, the number of links to each sensor within `most` of it. */
export function linkDistances(links: readonly Link[], most: number): (sensor: number) => Map<number, number> {
  const adjacent: number[][] = [];
  for (const { from, to } of links) {
    (adjacent[from] ??= []).push(to);
    (adjacent[to] ??= []).push(from);
  }
  const search = (sensor: number): Map<number, number> => {
    const distances = new Map([[sensor, 0]]);
    for (const [reached, distance] of distances) {
      if (distance === most) break;
      for (const next of adjacent[reached] ?? []) if (!distances.has(next)) distances.set(next, distance + 1);
    }
    return distances;
  };
  const known: Map<number, number>[] = [];
  return (sensor) => (known[sensor] ??= search(sensor));
}
