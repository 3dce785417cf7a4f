// Events of known size, planted in a city's flows, and how much of each a result recovers.
import type { Matrix } from "ml-matrix";
import type { AnomalyEvent, Dataset } from "htrpca";

export interface Planted {
  sensors: number[];
  start: number;
  end: number;
  /** The passengers that it took away. */
  lost: number;
}

type Block = Omit<Planted, "lost">;

const cellsOf = ({ sensors, start, end }: Block): [number, number][] =>
  sensors.flatMap((sensor) =>
    Array.from({ length: end - start + 1 }, (_, offset): [number, number] => [sensor, start + offset]),
  );

/** Multiplies a block of the counts by a factor, in place. */
export function plant(counts: Matrix, block: Block, factor: number): Planted {
  let lost = 0;
  for (const [sensor, step] of cellsOf(block)) {
    const before = counts.get(sensor, step);
    counts.set(sensor, step, Math.round(factor * before));
    lost += before - counts.get(sensor, step);
  }
  return { ...block, lost };
}

/** How far the counts lie below `expected` in the block, in passengers. */
export function lossAgainst(expected: Matrix, counts: Matrix, block: Block): number {
  const losses = cellsOf(block).map(
    ([sensor, step]) => expected.get(sensor, step) - counts.get(sensor, step),
  );
  return Math.round(losses.reduce((sum, loss) => sum + loss));
}

/** The events that share a fifth of the cells that they and the block cover. */
export function matching<Found extends AnomalyEvent>(events: readonly Found[], block: Block): Found[] {
  return events.filter((event) => {
    const steps = Math.max(0, Math.min(event.end, block.end) - Math.max(event.start, block.start) + 1);
    const both = steps * event.sensors.filter((sensor) => block.sensors.includes(sensor)).length;
    return both >= 0.2 * (cellsOf(event).length + cellsOf(block).length - both);
  });
}

/** A station and those nearest to it along the links, so many in all. */
export function around(
  { links }: Pick<Dataset["network"], "links">,
  centre: number,
  count: number,
): number[] {
  const reached = new Set([centre]);
  for (const sensor of reached)
    for (const { from, to } of links) if (from === sensor || to === sensor) reached.add(from).add(to);
  return [...reached].slice(0, count);
}
