// Reads one line at a time by a table's layout, as a live feed must.
import { InputError } from "../../../errors";
import { quoted } from "../../../words";
import { splitLines } from "../formats/csv";
import { gapMarks } from "../gap-marks";
import type { ReadContext } from "../options";
import type { TableLayout } from "./layout";
import { NumberReader } from "./numbers";
import { timeReadings } from "./row-times";
import { ScannedLine } from "../formats/scanned-line";
import type { RowSink } from "./table";

/** Why a row cannot be used. */
export class RowFault extends Error {}

/** One line's cells, by column from 1. `scanned` has its plain numbers, unless its quotes needed the full parser. */
export interface LineCells {
  width: number;
  cell(column: number): string;
  scanned?: ScannedLine;
}

/** Undefined where a quote is not closed. */
function rowOf(text: string, delimiter: string): LineCells | undefined {
  let row: LineCells | undefined;
  const sink: RowSink = {
    add: (cells) => (row = { width: cells.length, cell: (column) => (cells[column - 1] as string) ?? "" }),
    addScanned(scanned) {
      const width = scanned.count;
      row = { width, scanned, cell: (column) => (column > width ? "" : scanned.cell(column - 1)) };
      return true;
    },
  };
  try {
    splitLines(`${text}\n`, 1, delimiter, sink, "");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return row;
}

const cellsAfter = ({ width, cell }: LineCells, skipped: number): string[] =>
  Array.from({ length: width - skipped }, (_, at) => cell(skipped + at + 1));

/** Undefined where a quote is not closed. */
export function cellsOf(text: string, delimiter: string): string[] | undefined {
  const row = rowOf(text, delimiter);
  return row && cellsAfter(row, 0);
}

export class RowReader {
  readonly numbers: NumberReader;
  private readonly marks: readonly number[];

  constructor(
    readonly layout: TableLayout,
    private readonly context: ReadContext,
  ) {
    this.numbers = new NumberReader(context, layout.delimiter);
    this.marks = gapMarks(context.options).numbers;
  }

  /** A row that stops short may have been cut, so it is refused unless it lacks only unnamed columns. */
  row(text: string): LineCells {
    const { width, headings, delimiter } = this.layout;
    const row = rowOf(text, delimiter!);
    if (!row) throw new RowFault("a quote is not closed");
    const spare = row.width < width ? headings?.slice(row.width) : cellsAfter(row, width);
    if (spare?.every((cell) => cell.trim() === "")) return row;
    throw new RowFault(`the header has ${width} cells, and this row ${row.width}`);
  }

  texts(row: LineCells, part: "time" | "sensor"): string[] {
    return this.layout[part].map((column) => row.cell(column).trim());
  }

  times(row: LineCells): string[] {
    const headings = this.layout.time.map((column) => this.layout.headings?.[column - 1] ?? "");
    return timeReadings(this.texts(row, "time"), headings, this.context.options);
  }

  /** A number, NaN for a gap, or what is wrong with the cell. */
  value(row: LineCells, column: number): number | string {
    try {
      const value =
        row.scanned && column <= row.width
          ? this.numbers.readScanned(row.scanned, column - 1)
          : this.numbers.read(row.cell(column));
      if (value === undefined) return `${quoted(row.cell(column))} is not a number`;
      return this.marks.length > 0 && this.marks.includes(value) ? NaN : value;
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  }
}
