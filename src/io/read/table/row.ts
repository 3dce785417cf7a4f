// Reads one line at a time by a table's layout, as a live feed must.
import { InputError } from "../../../errors";
import { quoted } from "../../../words";
import { splitLines } from "../formats/csv";
import { gapMarks } from "../gap-marks";
import type { ReadContext } from "../options";
import type { TableLayout } from "./layout";
import { NumberReader } from "./numbers";
import { timeReadings } from "./row-times";

/** Why a row cannot be used. */
export class RowFault extends Error {}

/** Undefined where a quote is not closed. */
export function cellsOf(text: string, delimiter: string): string[] | undefined {
  let cells: string[] | undefined;
  try {
    splitLines(`${text}\n`, 1, delimiter, { add: (row) => (cells = row as string[]) }, "");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return cells;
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

  /** By column, from 1. A row that stops short may have been cut, so it is refused unless it lacks only unnamed columns. */
  cells(text: string): string[] {
    const { width, headings, delimiter } = this.layout;
    const cells = cellsOf(text, delimiter!);
    if (!cells) throw new RowFault("a quote is not closed");
    const spare = cells.length < width ? headings?.slice(cells.length) : cells.slice(width);
    if (spare?.every((cell) => cell.trim() === "")) return ["", ...cells];
    throw new RowFault(`the header has ${width} cells, and this row ${cells.length}`);
  }

  texts(cells: readonly string[], part: "time" | "sensor"): string[] {
    return this.layout[part].map((column) => cells[column]?.trim() ?? "");
  }

  times(cells: readonly string[]): string[] {
    const headings = this.layout.time.map((column) => this.layout.headings?.[column - 1] ?? "");
    return timeReadings(this.texts(cells, "time"), headings, this.context.options);
  }

  /** A number, null for a gap, or what is wrong with the cell. */
  value(cell = ""): number | null | string {
    try {
      const value = this.numbers.read(cell);
      if (value === undefined) return `${quoted(cell)} is not a number`;
      return Number.isNaN(value) || this.marks.includes(value) ? null : value;
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  }
}
