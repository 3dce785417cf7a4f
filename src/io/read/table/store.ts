import { requireCells, requireLabels } from "../limits";
import type { ReadContext } from "../options";
import { Cells } from "./cells";
import { textOf } from "./head";
import { NumberReader } from "./numbers";
import type { Cell, Column, Table } from "./table";

export interface StoreShape {
  readonly headings?: readonly string[];
  /** By column: whether to keep its text as well as its numbers. */
  readonly keepsText: readonly boolean[];
  /** What messages call a row: "line" or "row". */
  readonly unit: string;
  readonly delimiter?: string;
}

interface Dictionary {
  readonly codes: Map<string, number>;
  readonly rows: Cells;
  /** By code, whether the text is a word, so that a name or a date is looked at only once. */
  readonly isWord: boolean[];
}

/** A table's body: eight bytes a cell, and each different label once. */
export class TableStore implements Table {
  readonly name: string;
  readonly hasHeader: boolean;
  readonly columns: Column[];
  readonly delimiter?: string;
  rows = 0;
  private readonly cells = new Cells();
  private readonly lines = new Cells();
  private readonly dictionaries: (Dictionary | undefined)[];
  private readonly reader: NumberReader;
  private readonly unit: string;
  private nextCheck = 0;

  constructor({ headings, keepsText, unit, delimiter }: StoreShape, context: ReadContext) {
    [this.name, this.unit, this.hasHeader] = [context.name, unit, headings !== undefined];
    this.delimiter = delimiter;
    this.reader = new NumberReader(context, delimiter);
    this.columns = keepsText.map((keeps, index) => ({
      index,
      heading: headings?.[index] ?? "",
      numbers: 0,
      words: 0,
      firstWord: undefined,
      texts: keeps ? [] : undefined,
    }));
    this.dictionaries = keepsText.map((keeps) =>
      keeps ? { codes: new Map(), rows: new Cells(), isWord: [] } : undefined,
    );
  }

  /** Cells past the row's end are gaps. */
  add(cells: readonly Cell[], line: number): void {
    for (const column of this.columns) {
      const cell = cells[column.index] ?? NaN;
      const value = column.texts ? this.addLabel(cell, column) : this.read(cell, false);
      if (value === undefined) {
        column.words++;
        column.firstWord ??= { row: this.rows, text: textOf(cell) };
      } else if (!Number.isNaN(value)) column.numbers++;
      this.cells.push(value ?? NaN);
    }
    this.lines.push(line);
    this.rows++;
    if (this.cells.length < this.nextCheck) return;
    requireCells(this.cells.length, `${this.name} has at least`);
    this.nextCheck += 1 << 20;
  }

  finish(): this {
    this.reader.settle(this.cells);
    return this;
  }

  number(row: number, column: Column): number {
    return this.cells.at(row * this.columns.length + column.index);
  }

  code(row: number, column: Column): number {
    return this.dictionaries[column.index]!.rows.at(row);
  }

  line(row: number): number {
    return this.lines.at(row);
  }

  place(row: number): string {
    return `${this.unit} ${this.line(row)}`;
  }

  private read(cell: Cell, isLabel: boolean): number | undefined {
    if (typeof cell === "string") return this.reader.read(cell, this.cells.length, isLabel);
    if (!isLabel && Number.isInteger(cell)) this.reader.sawWhole = true;
    return Math.abs(cell) === Infinity ? undefined : cell;
  }

  private addLabel(cell: Cell, column: Column): number | undefined {
    const { codes, rows, isWord } = this.dictionaries[column.index]!;
    const text = textOf(cell);
    let code = codes.get(text);
    if (code === undefined) {
      // A copy, because a slice of a line would keep the whole chunk of the file alive.
      const own = Buffer.from(text).toString();
      codes.set(own, (code = column.texts!.push(own) - 1));
      requireLabels(codes.size, `${this.name}, column ${column.index + 1} has`, "different texts");
    }
    rows.push(code);
    const value = isWord[code] ? undefined : this.read(cell, true);
    isWord[code] = value === undefined;
    return value;
  }
}
