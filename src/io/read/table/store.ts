import { requireCells } from "../limits";
import type { ReadContext } from "../options";
import { Cells } from "./cells";
import { textOf } from "./head";
import { NumberReader } from "./numbers";
import type { Cell, Table } from "./table";
import { Column } from "./column";
import { Dictionary } from "./coded";
import { ScannedLine } from "../formats/scanned-line";

export interface StoreShape {
  readonly headings?: readonly string[];
  /** By column: whether to keep its text as well as its numbers. */
  readonly keepsText: readonly boolean[];
  /** What messages call a row: "line" or "row". */
  readonly unit: string;
  readonly delimiter?: string;
}

/** So many rows are read side by side, which keeps both them and their sensors' places in the cache. */
const BAND_ROWS = 16;

/** A table's body: eight bytes a cell, and each different label once. */
export class TableStore implements Table {
  readonly name: string;
  readonly hasHeader: boolean;
  readonly columns: Column[];
  readonly delimiter?: string;
  rows = 0;
  private readonly cells = new Cells();
  private readonly lines = new Cells();
  /** By column. `isWord` goes by code, so that a name or a date is looked at only once. */
  private readonly labels: ({ dictionary: Dictionary; isWord: boolean[] } | undefined)[];
  private readonly reader: NumberReader;
  private readonly unit: string;
  private nextCheck = 0;

  constructor({ headings, keepsText, unit, delimiter }: StoreShape, context: ReadContext) {
    [this.name, this.unit, this.hasHeader] = [context.name, unit, headings !== undefined];
    this.delimiter = delimiter;
    this.reader = new NumberReader(context, delimiter);
    this.labels = keepsText.map((keeps, index) =>
      keeps ? { dictionary: new Dictionary(`${this.name}, column ${index + 1} has`), isWord: [] } : undefined,
    );
    this.columns = this.labels.map((labels, index) => {
      const at = (row: number): number => this.cells.at(row * keepsText.length + index);
      return new Column(index, headings?.[index] ?? "", at, labels?.dictionary);
    });
  }

  /** Cells past the row's end are gaps. */
  add(cells: readonly Cell[], line: number): void {
    for (const column of this.columns) {
      const [cell, labels] = [cells[column.index] ?? NaN, this.labels[column.index]];
      const code = labels?.dictionary.add(textOf(cell)) ?? 0;
      const value = labels?.isWord[code] ? undefined : this.reader.read(cell, this.cells.length, !!labels);
      if (labels) labels.isWord[code] = value === undefined;
      if (value === undefined) column.countWord(textOf(cell));
      else column.countNumber(value);
      this.cells.push(value ?? NaN);
    }
    this.endRow(line);
  }

  /** As `add`, with no string for a plain number or a known label. */
  addScanned(row: ScannedLine, line: number): void {
    for (let index = 0; index < row.count; index++) {
      const column = this.columns[index];
      const labels = this.labels[index];
      const code = labels?.dictionary.addScanned(row, index) ?? 0;
      const value = labels?.isWord[code]
        ? undefined
        : this.reader.readScanned(row, index, this.cells.length, !!labels);
      if (labels) labels.isWord[code] = value === undefined;
      if (value === undefined) column.countWord(labels?.dictionary.texts[code] ?? row.cell(index).trim());
      else column.countNumber(value);
      this.cells.push(value ?? NaN);
    }
    this.endRow(line);
  }

  finish(): this {
    this.reader.settle(this.cells);
    return this;
  }

  asBlock(columns: readonly Column[]): Float64Array {
    const { rows, cells } = this;
    const width = this.columns.length;
    const block = new Float64Array(columns.length * rows);
    for (let first = 0; first < rows; first += BAND_ROWS) {
      const end = Math.min(rows, first + BAND_ROWS);
      for (let place = 0; place < columns.length; place++)
        for (let row = first; row < end; row++)
          block[place * rows + row] = cells.at(row * width + columns[place].index);
    }
    return block;
  }

  line(row: number): number {
    return this.lines.at(row);
  }

  place(row: number): string {
    return `${this.unit} ${this.line(row)}`;
  }

  private endRow(line: number): void {
    this.lines.push(line);
    this.rows++;
    if (this.cells.length < this.nextCheck) return;
    requireCells(this.cells.length, `${this.name} has at least`);
    this.nextCheck += 1 << 20;
  }
}
