// Places for a network that has links but no positions, by stress majorization (Gansner, Koren and North):
// distances on the page approach the numbers of links between sensors. That keeps a metro's lines straight and
// its loops round, where a force layout tangles them. No randomness, so one network always looks the same.
import type { Link } from "../series/network";

export interface Point {
  x: number;
  y: number;
}

/** A member of a connected part, and the links from it to each member. */
interface Pivot {
  index: number;
  hops: number[];
}

/** A small network weighs all its pairs; a large one only those with a few pivots, to stay within this. */
const MOST_PAIRS = 40_000;
const FEWEST_PIVOTS = 8;
const SWEEPS = 150;

/** Links from `start` to each sensor that it reaches, nearest first. */
function hopsFrom(start: number, neighbours: number[][]): Map<number, number> {
  const hops = new Map([[start, 0]]);
  for (const [sensor, count] of hops)
    for (const next of neighbours[sensor]) if (!hops.has(next)) hops.set(next, count + 1);
  return hops;
}

/** Each pivot is the member farthest from those before it. */
function choosePivots(members: number[], neighbours: number[][]): Pivot[] {
  const count = Math.min(members.length, Math.max(FEWEST_PIVOTS, MOST_PAIRS / members.length));
  const nearest = members.map(() => Infinity);
  const pivots = [];
  for (let index = members.length - 1; pivots.length < count;) {
    const reached = hopsFrom(members[index], neighbours);
    const hops = members.map((sensor) => reached.get(sensor)!);
    pivots.push({ index, hops });
    hops.forEach((hop, at) => (nearest[at] = Math.min(nearest[at], hop)));
    index = nearest.reduce((best, hop, at) => (hop > nearest[best] ? at : best), 0);
  }
  return pivots;
}

/** A first guess at one coordinate: each member's place along the line between the two most distant pivots. */
function project(pivots: Pivot[], squared: (pivot: Pivot, index: number) => number): number[] {
  let [first, second, longest] = [pivots[0], pivots[0], 0.01];
  for (const from of pivots)
    for (const to of pivots)
      if (squared(from, to.index) > longest) [first, second, longest] = [from, to, squared(from, to.index)];
  return first.hops.map(
    (_, index) => (squared(first, index) - squared(second, index)) / (2 * Math.sqrt(longest)),
  );
}

/** One connected part, a link being about 1 long. */
function layOutPart(members: number[], neighbours: number[][]): Point[] {
  const pivots = choosePivots(members, neighbours);
  const position = new Map(members.map((sensor, index) => [sensor, index]));
  const across = project(pivots, (pivot, index) => pivot.hops[index] ** 2);
  const up = project(
    pivots,
    (pivot, index) => pivot.hops[index] ** 2 - (across[pivot.index] - across[index]) ** 2,
  );
  // The sines part the sensors that both axes leave on one spot.
  const points = members.map((_, index) => ({
    x: across[index] + 0.05 * Math.sin(index),
    y: up[index] + 0.05 * Math.sin(2.4 * index),
  }));
  const terms = members.map((sensor, index) => [
    ...neighbours[sensor].map((next) => ({ other: points[position.get(next)!], distance: 1 })),
    ...pivots
      .filter(({ hops }) => hops[index] > 1)
      .map((pivot) => ({ other: points[pivot.index], distance: pivot.hops[index] })),
  ]);
  for (let sweep = 0; sweep < SWEEPS; sweep++) points.forEach((point, index) => relax(point, terms[index]));
  return points;
}

/** Moves a point to the weighted mean of where each of the others would have it. */
function relax(point: Point, terms: { other: Point; distance: number }[]): void {
  let [x, y, total] = [0, 0, 0];
  for (const { other, distance } of terms) {
    const across = point.x - other.x;
    const up = point.y - other.y;
    const stretch = distance / (Math.sqrt(across * across + up * up) || 1);
    const weight = 1 / (distance * distance);
    x += weight * (other.x + across * stretch);
    y += weight * (other.y + up * stretch);
    total += weight;
  }
  Object.assign(point, { x: x / total, y: y / total });
}

/** Shifts the parts so that they stand side by side in rows, the tallest first. */
function pack(parts: Point[][]): void {
  const boxes = parts.map((points) => {
    const least = (read: (point: Point) => number): number =>
      points.reduce((low, point) => Math.min(low, read(point)), Infinity);
    const [left, bottom] = [least(({ x }) => x), least(({ y }) => y)];
    return {
      points,
      left,
      bottom,
      width: 2 - least(({ x }) => left - x),
      height: 2 - least(({ y }) => bottom - y),
    };
  });
  const rowWidth = 1.4 * Math.sqrt(boxes.reduce((area, { width, height }) => area + width * height, 0));
  let [x, y, rowHeight] = [0, 0, 0];
  for (const { points, left, bottom, width, height } of boxes.sort((a, b) => b.height - a.height)) {
    if (x > 0 && x + width > rowWidth) [x, y, rowHeight] = [0, y + rowHeight, 0];
    for (const point of points) Object.assign(point, { x: point.x - left + x, y: point.y - bottom + y });
    x += width;
    rowHeight = Math.max(rowHeight, height);
  }
}

/** By sensor; undefined for one with no link. */
export function layOutGraph(sensors: number, links: readonly Link[]): (Point | undefined)[] {
  const neighbours = Array.from({ length: sensors }, (): number[] => []);
  for (const { from, to } of links.filter(({ from, to }) => from !== to)) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  const points: (Point | undefined)[] = neighbours.map(() => undefined);
  const parts: Point[][] = [];
  for (let sensor = 0; sensor < sensors; sensor++) {
    if (points[sensor] || neighbours[sensor].length === 0) continue;
    const members = [...hopsFrom(sensor, neighbours).keys()];
    const part = layOutPart(members, neighbours);
    members.forEach((member, index) => (points[member] = part[index]));
    parts.push(part);
  }
  pack(parts);
  return points;
}
