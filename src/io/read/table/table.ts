// What CSV files, sheets, pandas frames and DataFrames all become before their layout is worked out.
import { ScannedLine } from "../formats/scanned-line";
import { Column } from "./column";

/** Text as typed, or a number where the format stores one. */
export type Cell = string | number;

export interface RowSink {
  /** `line` counts from 1, as editors do. */
  add(cells: readonly Cell[], line: number): void;
  /** Takes a line that is plainly data straight from its characters; false if `add` must judge it. */
  addScanned?(row: ScannedLine, line: number): boolean;
  /** Told the share of the file that the rows so far came from, it may refuse a file that is too large. */
  expect?(share: number): void;
}

export interface Table {
  /** The file, and the sheet or key, as messages name them. */
  readonly name: string;
  readonly hasHeader: boolean;
  readonly delimiter?: string;
  readonly columns: readonly Column[];
  readonly rows: number;
  /** Such as "line 12". */
  place(row: number): string;
  /** The numbers of these columns, one after another, where the table has a quick way to them. */
  asBlock?(columns: readonly Column[]): Float64Array | undefined;
}

/** What a table's columns hold. */
export interface Parts<Part = Column> {
  /** A row is a step (wide), a sensor (across), a sensor's step (long) or a sensor's day (days). */
  readonly kind: "wide" | "across" | "long" | "days";
  /** False where the steps have mere labels, or none. */
  readonly hasTimes: boolean;
  readonly time: readonly Part[];
  readonly sensor: readonly Part[];
  readonly values: readonly Part[];
  /** Of days: the time of day of each column of values. */
  readonly clocks?: readonly string[];
}
