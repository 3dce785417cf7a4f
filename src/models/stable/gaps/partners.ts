// The sensors whose residuals go with each one's own.
import { mapRows } from "../../../kernels/map-rows";
import { orZero } from "../../../series/quantile";
import type { Series } from "../../../series/series";

/** The number of predictor sensors, and of the steps on which the sensors are compared. */
export const PARTNERS = 8;
const ENOUGH_STEPS = 1000;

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
  const { sensors } = residuals;
  mapRows(
    {
      kernel: "correlateRow",
      args: [length, sampleRows(residuals, length)],
      rows: sensors,
      lengths: { span: 2, correlations: sensors },
      scratchLength: 0,
      flops: 5 * sensors * length,
      write: (sensor, { span }) => span.set([0, sensor]),
      read(sensor, { correlations }) {
        for (let other = 0; other < sensor; other++) {
          offer(partners[sensor], other, correlations[other]);
          offer(partners[other], sensor, correlations[other]);
        }
      },
    },
    threads,
  );
  return partners;
}
