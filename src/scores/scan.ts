// The one scan, which serves a sensor, a neighbourhood and the network. kernels/assembly/method/scan.ts does the work.
import { mapRows, type RowJob } from "../kernels/map-rows";
import type { Parameters } from "../routine/parameters";
import { copyCells } from "../series/series";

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
  /** Tells these rows from the others that a watch scans. */
  name?: string;
  rows: number;
  steps: number;
  write(row: number, arrays: Record<Input, Float64Array>): void;
  read(row: number, result: Float64Array): void;
}

/** For a watch, whose windows end at their step. */
export interface Trailing {
  /** What was measured on the past, by name. It then holds for each new step. */
  measured: Map<string, unknown>;
  /** The steps before this one are only read. */
  first: number;
}

export interface Scanning {
  parameters: Parameters;
  threads: number;
  trailing?: Trailing;
}

/** Measures something, unless a watch has done so. */
export function once<Value>({ trailing }: Scanning, name: string, measure: () => Value): Value {
  if (!trailing) return measure();
  if (!trailing.measured.has(name)) trailing.measured.set(name, measure());
  return trailing.measured.get(name) as Value;
}

/** Numbers that are still to be measured, unless a watch has done so. */
export const spreadsOf = (scanning: Scanning, name: string, length: number): Float64Array =>
  once(scanning, name, () => new Float64Array(length).fill(NaN));

/** As the kernels take them. */
function packWindows(
  widths: readonly number[],
  weight: number,
  { parameters, trailing }: Scanning,
): number[] {
  return [
    widths[0] ?? 1,
    widths.at(-1) ?? 0,
    weight,
    parameters["noise.loud"],
    parameters["scan.spike"],
    parameters["scan.median"],
    parameters["scan.decay"],
    trailing ? parameters["watch.lend"] : 0,
  ];
}

/** Passes each row's `spreads`, one for each of its windows, to the kernel and back. */
function withSpreads<Input extends string, Output extends string>(
  { name = "", rows, write, read }: Rows<Input>,
  result: Output,
  windows: number,
  scanning: Scanning,
): Pick<RowJob<Input | Output | "spreads">, "rows" | "write" | "read"> {
  const all = spreadsOf(scanning, `windows of ${name}`, rows * windows);
  return {
    rows,
    write(row, arrays) {
      copyCells(all, row * windows, windows, arrays.spreads);
      write(row, arrays);
    },
    read(row, arrays) {
      copyCells(arrays.spreads, 0, windows, all, row * windows);
      read(row, arrays[result]);
    },
  };
}

/** For each row and step: the level of largest size in its windows, over the spread of such levels. 0 in gaps. */
export function highestLevels(rows: Rows<"values">, widths: readonly number[], scanning: Scanning): void {
  const { steps } = rows;
  mapRows(
    {
      ...withSpreads(rows, "highest", widths.length, scanning),
      kernel: "highestLevels",
      args: [steps, packWindows(widths, 1, scanning)],
      lengths: { values: steps, highest: steps, spreads: widths.length },
      scratchLength: 4 * steps,
      flops: 200 * steps,
    },
    scanning.threads,
  );
}

export interface Scan extends Scanning, Record<"short" | "long", number[]> {
  /** Of the levels in `shared`. */
  sharedWeight: number;
  /** 1 keeps only rises, and -1 only drops. */
  way: number;
}

/** For each row and step: a norm of the short windows' levels in `sharp`, the long ones' in `slow`, and `shared`. */
export function scanRows(rows: Rows<"sharp" | "slow" | "shared">, scan: Scan): void {
  const { short, long, sharedWeight, way, parameters, threads, trailing } = scan;
  const [{ steps }, first, spreads] = [rows, trailing?.first ?? 0, short.length + long.length];
  const windows = [packWindows(short, 1, scan), packWindows(long, parameters["scan.longWeight"], scan)];
  mapRows(
    {
      ...withSpreads(rows, "scores", spreads, scan),
      kernel: "scanRow",
      args: [steps, first, ...windows, sharedWeight, parameters["scan.power"], way],
      lengths: { sharp: steps, slow: steps, shared: steps, scores: steps, spreads },
      scratchLength: 5 * steps,
      flops: 100 * steps + 700 * (steps - first),
    },
    threads,
  );
}
