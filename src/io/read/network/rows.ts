import { InputError } from "../../../errors";
import { openData } from "../formats/open";
import type { NumericArray } from "../formats/axes";
import type { ReadContext } from "../options";
import type { Source } from "../source";
import { isBlank, textOf } from "../table/head";
import { type Cell, coded, type RowSink, type Table } from "../table/table";

/** An adjacency matrix of 5,000 sensors; a list of links takes far less. */
const MOST_CELLS = 25_010_001;

export interface TextRow {
  readonly cells: readonly string[];
  readonly line: number;
}

function tooLarge(name: string): InputError {
  return new InputError(
    `${name} is too large for a file of stations or links; give the links as a list of from,to`,
  );
}

class RowList implements RowSink {
  readonly rows: TextRow[] = [];
  private cells = 0;

  constructor(private readonly name: string) {}

  add(cells: readonly Cell[], line: number): void {
    if ((this.cells += cells.length) > MOST_CELLS) throw tooLarge(this.name);
    if (!isBlank(cells) && !textOf(cells[0]).startsWith("```"))
      this.rows.push({ cells: cells.map(textOf), line });
  }
}

function arrayRows({ shape, isColumnMajor, at }: NumericArray, name: string): TextRow[] {
  const [height, width] = shape;
  if (shape.length !== 2) throw new InputError(`${name} has ${shape.length} axes; give a matrix`);
  if (height * width > MOST_CELLS) throw tooLarge(name);
  return Array.from({ length: height }, (_, row) => ({
    cells: Array.from({ length: width }, (_, column) =>
      textOf(at(isColumnMajor ? column * height + row : row * width + column)),
    ),
    line: row + 1,
  }));
}

function tableRows(table: Table): TextRow[] {
  if (table.rows * table.columns.length > MOST_CELLS) throw tooLarge(table.name);
  const columns = table.columns.map((column) => coded(table, column));
  const body = Array.from({ length: table.rows }, (_, row) =>
    columns.map(({ texts, codes }) => texts[codes[row]]),
  );
  return [table.columns.map(({ heading }) => heading), ...body].map((cells, row) => ({
    cells,
    line: row + 1,
  }));
}

/** The rows that are not blank, of a small table in any format. */
export async function readRows(
  source: Source,
  context: ReadContext,
  subject = "station or link",
): Promise<TextRow[]> {
  const { name } = context;
  const opened = await openData(source, context, () => new RowList(name));
  const rows =
    "sink" in opened
      ? opened.sink.rows
      : "shape" in opened.loaded
        ? arrayRows(opened.loaded, name)
        : tableRows(opened.loaded);
  if (rows.length === 0) throw new InputError(`${name} is empty; give a file with a row for each ${subject}`);
  return rows;
}

export interface Edge {
  readonly ends: readonly [string, string];
  readonly line?: string;
  readonly distance?: number;
}

export interface Edges {
  readonly edges: readonly Edge[];
  /** A matrix's side, and whether its rows have labels or only their order. */
  readonly matrix?: { readonly size: number; readonly isLabelled: boolean };
  /** Whether the first edge may be a header of unknown words. */
  readonly mayHaveHeader?: boolean;
}
