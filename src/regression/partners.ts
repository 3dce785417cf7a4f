// The sensors whose residuals go with each one's own.
import { mapRows } from "../kernels/map-rows";
import type { Link } from "../series/network";
import { orZero } from "../series/quantile";
import type { Series } from "../series/series";

/** The number of predictor sensors, and of the steps on which the sensors are compared. */
export const PARTNERS = 8;
const ENOUGH_STEPS = 1000;

/** A larger network is compared within blocks of this many rows, as the work grows with their square. */
const BLOCK = 1000;

/** What a link adds to a correlation, in choosing. */
const LINKED = 0.05;

export interface Partner {
  other: number;
  /** The correlation of their residuals, at the steps that both have. */
  likeness: number;
}

/** Some steps of each row, with 0 in gaps and up to an even `length`, scaled to a norm of 1. */
function sampleRows({ sensors, steps, values }: Series, length: number): Float64Array {
  const [rows, sampled] = [new Float64Array(sensors * length), Math.min(steps, length)];
  for (let sensor = 0, start = 0; sensor < sensors; sensor++, start += length) {
    let squares = 0;
    for (let at = 0; at < sampled; at++)
      squares +=
        (rows[start + at] = orZero(values[sensor * steps + Math.floor((at * steps) / sampled)])) ** 2;
    for (let at = 0, norm = Math.sqrt(squares); at < sampled && norm > 0; at++) rows[start + at] /= norm;
  }
  return rows;
}

/** By sensor: the others whose residuals go with its own, the closest first. Linked sensors are favoured. */
export function findPartners(residuals: Series, threads: number, links: readonly Link[] = []): Partner[][] {
  const length = 2 * Math.ceil(Math.min(residuals.steps, ENOUGH_STEPS) / 2);
  const partners = Array.from({ length: residuals.sensors }, (): Partner[] => []);
  const toBeat = new Float64Array(residuals.sensors).fill(-Infinity);
  const admit = (sensor: number, other: number, likeness: number): void => {
    const list = partners[sensor];
    let place = Math.min(list.length, PARTNERS - 1);
    for (; place > 0 && list[place - 1].likeness < likeness; place--) list[place] = list[place - 1];
    list[place] = { other, likeness };
    if (list.length === PARTNERS) toBeat[sensor] = list[PARTNERS - 1].likeness;
  };
  const { sensors } = residuals;
  const firstOf = (sensor: number): number => sensor - (sensor % BLOCK);
  const linked = Array.from({ length: sensors }, () => new Set<number>());
  for (const { from, to } of links) linked[Math.max(from, to)].add(Math.min(from, to));
  mapRows(
    {
      kernel: "correlateRow",
      args: [length, sampleRows(residuals, length)],
      rows: sensors,
      lengths: { span: 2, correlations: Math.min(sensors, BLOCK) + 1 },
      scratchLength: 0,
      flops: 5 * Math.min(sensors, BLOCK) * length,
      write: (sensor, { span }) => span.set([firstOf(sensor), sensor]),
      read(sensor, { correlations }) {
        const first = firstOf(sensor);
        for (const other of linked[sensor]) if (other >= first) correlations[other - first] += LINKED;
        for (let other = first; other < sensor; other++) {
          const likeness = correlations[other - first];
          if (likeness > toBeat[sensor]) admit(sensor, other, likeness);
          if (likeness > toBeat[other]) admit(other, sensor, likeness);
        }
      },
    },
    threads,
  );
  return partners;
}
