// A list of the distances between all pairs, as DCRNN's data sets have, is no list of links.
import type { Edge } from "./places";
import type { ReadContext } from "../options";
import { memoized } from "../../../memoized";

/** A network of roads or lines has fewer links than this for each sensor. */
const MOST_LINKS_A_SENSOR = 5;

/** By end, its distance to each other, the shorter way round. */
function distancesOf(edges: readonly Edge[]): Map<string, Map<string, number>> {
  const distances = new Map<string, Map<string, number>>();
  for (const { ends, distance = NaN } of edges) {
    for (const [from, to] of ends[0] === ends[1] ? [] : [ends, ends.toReversed()]) {
      if (!distances.has(from)) distances.set(from, new Map());
      if (!(distances.get(from)!.get(to)! <= distance)) distances.get(from)!.set(to, distance);
    }
  }
  return distances;
}

export function linksMostPairs(edges: readonly Edge[]): boolean {
  const distances = distancesOf(edges);
  const { size } = distances;
  const pairs = [...distances.values()].reduce((total, others) => total + others.size, 0) / 2;
  return size > 3 && pairs >= Math.min(MOST_LINKS_A_SENSOR * size, 0.45 * size * (size - 1));
}

/** Two sensors are neighbours if no third is nearer to both, so that those along a road form a chain. */
export function thinOut(edges: Edge[], areDistances: boolean, { name, warnings }: ReadContext): Edge[] {
  warnings.push(
    areDistances
      ? `${name} has distances between many pairs, so only neighbours are linked: those with no sensor nearer to both; for other links, leave the distances out`
      : `${name} links most sensors to many others; keep only neighbours, or list the links with a column headed distance`,
  );
  if (!areDistances) return edges;
  const distances = distancesOf(edges);
  const nearestFirst = memoized((end: string) => [...distances.get(end)!].sort((a, b) => a[1] - b[1]));
  return edges.filter(({ ends: [from, to], distance = NaN }) => {
    const isBetween = ([third, away]: [string, number]): boolean =>
      away < distance && (third === to || distances.get(to)!.get(third)! < distance);
    return from !== to && Number.isFinite(distance) && !nearestFirst(from).some(isBetween);
  });
}
