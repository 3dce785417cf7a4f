// What a sensor does on other days like this one. kernels/assembly/method/routine.ts does the work.
import { mapRows } from "../kernels/map-rows";
import type { Parameters } from "./parameters";
import type { Week } from "./week";

/** A day keeps at most this share of all days from speaking for it on either side. */
const MOST_GAP = 1 / 6;

/** Rows that are folded to days x slots. */
export interface FoldedRows {
  slots: number;
  /** By sensor. */
  leastNoise: Float64Array;
  /** For a watch, in which a day sees only earlier ones: the first day that has no reading yet. */
  today?: number;
  /** Fills `folded` with a sensor's values, and NaN in its gaps. */
  write(sensor: number, folded: Float64Array): void;
  /** `usual` is its routine, which has a value in every cell. */
  read(sensor: number, usual: Float64Array, folded: Float64Array): void;
}

export function fitRoutines(
  { slots, leastNoise, today, write, read }: FoldedRows,
  { placeOf, kindOf }: Pick<Week, "placeOf" | "kindOf">,
  parameters: Parameters,
  threads: number,
): void {
  const [days, cells] = [placeOf.length, placeOf.length * slots];
  const settings = [
    parameters["routine.rounds"],
    parameters["noise.calm"],
    Math.min(parameters["routine.gap"], Math.floor(MOST_GAP * days)),
    parameters["routine.prior"],
    parameters["routine.ridge"],
    ...[parameters["routine.fine"], parameters["routine.coarse"]].map((share) =>
      Math.floor((share * slots) / 2),
    ),
    ...[parameters["routine.shortMemory"], parameters["routine.longMemory"]].map((days) =>
      Math.exp(-1 / days),
    ),
    ...(today === undefined ? [Infinity, Infinity] : [parameters["watch.firstDays"], today]),
  ];
  mapRows(
    {
      kernel: "fitRoutine",
      args: [days, slots, placeOf, kindOf, settings],
      rows: leastNoise.length,
      lengths: { folded: cells, least: 1, usual: cells },
      scratchLength: 20 * cells + 14 * slots,
      flops: 2000 * cells,
      write(sensor, { folded, least }) {
        least[0] = leastNoise[sensor];
        write(sensor, folded);
      },
      read: (sensor, { usual, folded }) => read(sensor, usual, folded),
    },
    threads,
  );
}
