// The one scan, which serves a sensor, a neighbourhood and the network. kernels/assembly/method/scan.ts does the work.
import { mapRows } from "../kernels/map-rows";
import type { Parameters } from "../routine/parameters";

/** Windows of 1, 3, 9, ... steps, split into the short and the long. `longest` is in steps. */
export function windowsFor(
  day: number,
  longest: number,
  parameters: Parameters,
): Record<"short" | "long", number[]> {
  const widths = [1];
  for (let width = 3; width < parameters["scan.longest"] * day && width <= longest; width *= 3)
    widths.push(width);
  const isShort = (width: number): boolean => width <= Math.max(1, parameters["scan.short"] * day);
  return { short: widths.filter(isShort), long: widths.filter((width) => !isShort(width)) };
}

/** Rows in noise levels, with NaN in their gaps. */
interface Rows<Input extends string> {
  rows: number;
  steps: number;
  write(row: number, arrays: Record<Input, Float64Array>): void;
  read(row: number, result: Float64Array): void;
}

export interface Scanning {
  parameters: Parameters;
  threads: number;
}

/** As the kernels take them. */
function packWindows(widths: readonly number[], weight: number, parameters: Parameters): number[] {
  return [
    widths[0] ?? 1,
    widths.at(-1) ?? 0,
    weight,
    parameters["noise.loud"],
    parameters["scan.spike"],
    parameters["scan.median"],
    parameters["scan.decay"],
  ];
}

/** For each row and step: the level of largest size in the windows around it, over the spread of such levels. 0 in gaps. */
export function highestLevels(
  { rows, steps, write, read }: Rows<"values">,
  widths: readonly number[],
  { parameters, threads }: Scanning,
): void {
  mapRows(
    {
      kernel: "highestLevels",
      args: [steps, packWindows(widths, 1, parameters)],
      rows,
      write,
      lengths: { values: steps, highest: steps },
      scratchLength: 4 * steps,
      flops: 200 * steps,
      read: (row, { highest }) => read(row, highest),
    },
    threads,
  );
}

export interface Scan extends Scanning, Record<"short" | "long", number[]> {
  /** Of the levels in `shared`. */
  sharedWeight: number;
  /** 1 keeps only rises, and -1 only drops. */
  way: number;
}

/** For each row and step: a norm of the short windows' levels in `sharp`, the long ones' in `slow`, and `shared`. */
export function scanRows(
  { rows, steps, write, read }: Rows<"sharp" | "slow" | "shared">,
  { short, long, sharedWeight, way, parameters, threads }: Scan,
): void {
  const windows = [
    packWindows(short, 1, parameters),
    packWindows(long, parameters["scan.longWeight"], parameters),
  ];
  mapRows(
    {
      kernel: "scanRow",
      args: [steps, ...windows, sharedWeight, parameters["scan.power"], way],
      rows,
      write,
      lengths: { sharp: steps, slow: steps, shared: steps, scores: steps },
      scratchLength: 5 * steps,
      flops: 800 * steps,
      read: (row, { scores }) => read(row, scores),
    },
    threads,
  );
}
