import type { Series } from "../tensor/series";

/** The direction in which a file's steps run: "rows" is a step to a row, "columns" a step to a column. */
export type TimeAxis = "rows" | "columns";

/** A series as read from a file, with what it takes to describe the file and to write results like it. */
export interface Recording {
  readonly series: Series;
  readonly timeAxis: TimeAxis;
  /** Of the file's bytes, in hexadecimal. */
  readonly sha256: string;
  /** Guesses about the file that its owner should hear of. */
  readonly warnings: string[];
}
