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

/** The kernel takes so many sensors at a time. BLOCK is a multiple of it. */
const PANEL = 8;

/** The kernel's rows: so many steps of each sensor, with 0 in gaps and a norm of 1. Then the gaps' steps, and where each row's start. */
function sampleRows({ sensors, steps, values }: Series, length: number): Float64Array[] {
  const padded = PANEL * Math.ceil(sensors / PANEL);
  const [rows, gaps, starts] = [
    new Float64Array(padded * length),
    new Uint32Array(padded * length),
    new Uint32Array(padded + 2),
  ];
  let count = 0;
  for (let sensor = 0, start = 0; sensor < sensors; sensor++, start += length) {
    let squares = 0;
    starts[sensor] = count;
    for (let at = 0; at < length; at++) {
      const value = (rows[start + at] = orZero(values[sensor * steps + Math.floor((at * steps) / length)]));
      squares += value ** 2;
      gaps[count] = at;
      count += +(value === 0);
    }
    for (let at = 0, norm = Math.sqrt(squares); at < length && norm > 0; at++) rows[start + at] /= norm;
  }
  starts.fill(count, sensors);
  return [rows, new Float64Array(gaps.buffer, 0, Math.ceil(count / 2)), new Float64Array(starts.buffer)];
}

/** By sensor: the others whose residuals go with its own, the closest first. Linked sensors are favoured. */
export function findPartners(residuals: Series, threads: number, links: readonly Link[] = []): Partner[][] {
  const length = Math.min(residuals.steps, ENOUGH_STEPS);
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
  const consider = (sensor: number, correlations: Float64Array): void => {
    const first = firstOf(sensor);
    const placeOf = (other: number): number => (other - first) * PANEL + (sensor % PANEL);
    for (const other of linked[sensor]) if (other >= first) correlations[placeOf(other)] += LINKED;
    for (let other = first, at = placeOf(first); other < sensor; other++, at += PANEL) {
      const likeness = correlations[at];
      if (likeness > toBeat[sensor]) admit(sensor, other, likeness);
      if (likeness > toBeat[other]) admit(other, sensor, likeness);
    }
  };
  mapRows(
    {
      kernel: "correlateRows",
      args: [length, ...sampleRows(residuals, length)],
      rows: Math.ceil(sensors / PANEL),
      lengths: { span: 2, correlations: PANEL * (Math.min(sensors, BLOCK) + PANEL) },
      scratchLength: PANEL * length,
      flops: 2 * PANEL * Math.min(sensors, BLOCK) * length,
      write: (panel, { span }) => span.set([firstOf(PANEL * panel), PANEL * panel]),
      read(panel, { correlations }) {
        for (let sensor = PANEL * panel; sensor < Math.min(sensors, PANEL * (panel + 1)); sensor++)
          consider(sensor, correlations);
      },
    },
    threads,
  );
  return partners;
}
