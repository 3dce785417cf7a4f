// The sensors whose residuals go with each one's own.
import { mapRows } from "../../../kernels/map-rows";
import { orZero } from "../../../series/quantile";
import type { Series } from "../../../series/series";

/** A sensor listens to this many others, out of those within so many rows, compared on so many steps. */
export const PARTNERS = 8;
const [FURTHEST_ROW, ENOUGH_STEPS] = [150, 1000];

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
    for (let at = 0; at < sampled && squares > 0; at++) rows[start + at] /= Math.sqrt(squares);
  }
  return rows;
}

/** By sensor: the others whose residuals go with its own, the closest first. */
export function findPartners(residuals: Series, threads: number): Partner[][] {
  const length = 2 * Math.ceil(Math.min(residuals.steps, ENOUGH_STEPS) / 2);
  const partners = Array.from({ length: residuals.sensors }, (): Partner[] => []);
  const offer = (list: Partner[], other: number, likeness: number): void => {
    let place = list.length;
    while (place > 0 && list[place - 1].likeness < likeness) place--;
    if (place === PARTNERS) return;
    list.splice(place, 0, { other, likeness });
    if (list.length > PARTNERS) list.pop();
  };
  const firstOf = (sensor: number): number => Math.max(0, sensor - FURTHEST_ROW);
  mapRows(
    {
      ...{ kernel: "correlateRow", args: [length, sampleRows(residuals, length)], rows: residuals.sensors },
      ...{
        lengths: { span: 2, correlations: FURTHEST_ROW },
        scratchLength: 0,
        flops: 10 * FURTHEST_ROW * length,
      },
      write: (sensor, { span }) => span.set([firstOf(sensor), sensor]),
      read(sensor, { correlations }) {
        for (let other = firstOf(sensor), at = 0; other < sensor; other++, at++) {
          offer(partners[sensor], other, correlations[at]);
          offer(partners[other], sensor, correlations[at]);
        }
      },
    },
    threads,
  );
  return partners;
}
