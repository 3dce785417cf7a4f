import { InputError } from "../errors";

/** As much of an ml-matrix as figures read, so that they need no copy and no library. */
export interface Grid {
  readonly rows: number;
  readonly columns: number;
  /** Neighbouring steps that share one value, in data that was reduced: one of them is read for all. */
  readonly stride?: number;
  get(row: number, column: number): number;
}

/** Sensors x time: an ml-matrix, an array of rows, or what `readData` returns. NaN or null is a gap. */
export type Values = Grid | { readonly matrix: Grid } | readonly ArrayLike<number | null>[];

/** A result of `decompose`. A figure of it shows its anomalies, with its names and times. */
export interface Anomalies {
  readonly sparse: Grid;
}

/** Generated data has a `sparse` too, but stands for its `matrix`. */
export const isResult = (values: Values | Anomalies): values is Anomalies =>
  "sparse" in Object(values) && !("matrix" in values);

export function toGrid(values: Values | Anomalies): Grid {
  if (isResult(values)) return toGrid(values.sparse);
  if (Array.isArray(values) && values[0]?.length > 0) {
    return {
      rows: values.length,
      columns: values[0].length,
      get: (row, column) => values[row][column] ?? NaN,
    };
  }
  const grid = (values as { matrix?: Grid })?.matrix ?? (values as Grid);
  if (typeof grid?.get === "function") return grid;
  throw new InputError(
    "a figure needs an ml-matrix or an array of rows; write a single series as [[1, 2, 3]]",
  );
}

export function checkIndex(name: string, index: number, count: number): void {
  if (Number.isInteger(index) && index >= 0 && index < count) return;
  throw new InputError(`${name} ${index} is not in the data; give a whole number from 0 to ${count - 1}`);
}

export function checkCounts(counts: Record<string, number>): void {
  for (const [name, count] of Object.entries(counts))
    if (!(count >= 1)) throw new InputError(`\`${name}\` ${count} is too few; give 1 or more`);
}

export function checkSameShape(data: Grid, part: Grid): void {
  if (data.rows === part.rows && data.columns === part.columns) return;
  throw new InputError(
    `the data is ${data.rows} x ${data.columns} and the result is ${part.rows} x ${part.columns}; give the data that was decomposed`,
  );
}

/** From `first` to `last`, both included. */
export function span(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
}

/** A first and a last index, both included. */
export type StepRange = readonly [first: number, last: number];

/** `first` to `last` cut into at most `most` runs of one width, the last perhaps shorter. */
export function runsOf(first: number, last: number, most: number): StepRange[] {
  const width = Math.ceil((last - first + 1) / most);
  return span(0, Math.floor((last - first) / width)).map((index) => {
    const start = first + index * width;
    return [start, Math.min(start + width - 1, last)];
  });
}

const POWERS_OF_TEN = span(0, 22).map((power) => Number(`1e${power}`));

/** Short in JSON, where a gap is null. */
export function compact(value: number, digits = 6): number | null {
  if (!Number.isFinite(value)) return null;
  if (Number.isInteger(value)) return value + 0;
  const decimals = Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(value))));
  // By arithmetic where the power of ten is exact, which is many times quicker than by text.
  const scale = POWERS_OF_TEN[decimals];
  return scale ? Math.round(value * scale) / scale : Number(value.toPrecision(digits));
}

/** The largest size among the values, or 1 if all are 0 or missing, so that a scale always has a width. */
export function largestSize(values: readonly (number | null)[]): number {
  return values.reduce<number>((largest, value) => Math.max(largest, Math.abs(value || 0)), 0) || 1;
}
