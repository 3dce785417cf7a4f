// The one reader of the tables that go with the data: covariates, labels, holidays, stations and links.
// They may hold nothing but words, so the header is known by its headings, and not by the numbers below it.
import { isUtf8 } from "node:buffer";
import { InputError } from "../../errors";
import { quoted } from "../../words";
import type { NumericArray } from "./formats/axes";
import { openData } from "./formats/open";
import type { ReadContext, ReadOptions } from "./options";
import { openFile, type Source } from "./source";
import { isBlank, kindOf, textOf } from "./table/head";
import { isGap } from "./table/numbers";
import type { Cell, Table } from "./table/table";
import { isTotalLabel } from "./table/totals";

/** An adjacency matrix of 5,000 sensors; any list takes far less. */
const MOST_CELLS = 25_010_001;

/** The header is sought in this many rows. */
const HEAD_ROWS = 50;

const COMMENT = /^#(\s|\d+[-/.]\d|\w+\s*[:=])/;

export interface TextRow {
  readonly cells: readonly string[];
  readonly line: number;
}

export interface SideTable {
  readonly headings?: readonly string[];
  /** Without titles, units, totals and notes. */
  readonly rows: readonly TextRow[];
  readonly comments: readonly TextRow[];
  readonly delimiter?: string;
}

export interface SideKind {
  /** How many of a row's cells are headings of such a file. */
  fit(cells: readonly string[]): number;
  /** Wider rows, and arrays, are passed over. */
  widest?: number;
}

/** Of the data's options, only these hold for the files beside it. */
export function sideContext(name: string, options: ReadOptions = {}): ReadContext {
  const { dates, writtenIn, encoding, signal } = options;
  return { name, options: { dates, writtenIn, encoding, signal }, notes: [], warnings: [] };
}

export async function withFile<Result>(
  { name, options }: ReadContext,
  read: (source: Source) => Promise<Result>,
): Promise<Result> {
  const source = await openFile(name, options.signal);
  // The data's encoding need not be this file's, and would garble it.
  if (options.encoding !== undefined && isUtf8(source.head) && !source.head.includes(0))
    delete options.encoding;
  return read(source).finally(source.close);
}

function* rowsIn(loaded: NumericArray | Table, name: string): Generator<Cell[]> {
  if ("shape" in loaded) {
    const [height, width] = loaded.shape;
    if (loaded.shape.length !== 2)
      throw new InputError(`${name} has ${loaded.shape.length} axes; give a matrix`);
    for (let row = 0; row < height; row++)
      yield Array.from({ length: width }, (_, column) =>
        loaded.at(loaded.isColumnMajor ? column * height + row : row * width + column),
      );
    return;
  }
  const columns = loaded.columns.map((column) => column.coded);
  yield loaded.columns.map(({ heading }) => heading);
  for (let row = 0; row < loaded.rows; row++) yield columns.map(({ texts, codes }) => texts[codes[row]]);
}

async function textRows(
  source: Source,
  context: ReadContext,
  widest = Infinity,
): Promise<{ all: TextRow[]; delimiter?: string }> {
  const all: TextRow[] = [];
  let count = 0;
  const add = (cells: readonly Cell[], line: number): void => {
    if (isBlank(cells) || !isBlank(cells.slice(widest)) || textOf(cells[0]).startsWith("```")) return;
    all.push({ cells: cells.slice(0, widest).map(textOf), line });
    if ((count += all.at(-1)!.cells.length) > MOST_CELLS && widest === Infinity)
      throw new InputError(`${context.name} is too large for a side file; give links as a list of from,to`);
  };
  const opened = await openData(source, context, ({ delimiter }) => ({ add, delimiter }));
  if ("sink" in opened) return { all, delimiter: opened.sink.delimiter };
  const isMatrix = "shape" in opened.loaded || opened.loaded.columns.length > widest;
  if (!isMatrix || widest === Infinity)
    for (const cells of rowsIn(opened.loaded, context.name)) add(cells, all.length + 1);
  return { all };
}

const filled = ({ cells }: TextRow): number => cells.filter(Boolean).length;

/** The row that fits best, and of equals the widest, since a title may hold a word such as "from". -1 if none does. */
function headerOf(rows: readonly TextRow[], { fit }: SideKind): number {
  const merits = rows.slice(0, HEAD_ROWS).map((row) => {
    const known = row.cells.some((cell) => kindOf(cell) === "time") ? 0 : fit(headingsIn(row));
    return known > 0 ? known + 1 - 1 / filled(row) : 0;
  });
  return merits.indexOf(Math.max(1, ...merits));
}

const headingsIn = ({ cells }: TextRow): string[] =>
  cells.map((cell, at) => (at === 0 ? cell.replace(/^#\s+/, "") : cell));

export async function readSideTable(
  source: Source,
  context: ReadContext,
  kind: SideKind,
): Promise<SideTable> {
  const { name, notes, warnings } = context;
  const { all, delimiter } = await textRows(source, context, kind.widest);
  if (all.length === 0 && !kind.widest) throw new InputError(`${name} is empty; give a table`);
  const header = all[headerOf(all, kind)];
  const isComment = (row: TextRow): boolean =>
    row !== header && (COMMENT.test(row.cells[0]) || (row.cells[0][0] === "#" && filled(row) === 1));
  const repeatsHeader = ({ cells }: TextRow): boolean =>
    header?.cells.every((cell, at) => cell === cells[at]);
  const rows = all.slice(all.indexOf(header) + 1).filter((row) => !isComment(row) && !repeatsHeader(row));

  // In a wider table, a row of one word is a title above it, or a note below.
  const isWide = filled(header ?? rows[rows.length >> 1] ?? { cells: [] }) > 1;
  const isWords = (text: string): boolean => kindOf(text) === "word" && !isTotalLabel(text);
  const isNote = (row: TextRow): boolean =>
    isWide && rows.length > 1 && filled(row) === 1 && isWords(row.cells[0]);
  while (!header && rows[0] && isNote(rows[0])) rows.shift();
  while (rows[0] && isNote(rows.at(-1)!) && /[\s:]/.test(rows.at(-1)!.cells[0]))
    warnings.push(
      `${name}, line ${rows.at(-1)!.line} (${quoted(rows.pop()!.cells[0])}) is below the table and is left out`,
    );

  // Units are gaps, in brackets, or words above numbers and times.
  const isUnit = (cell: string, at: number): boolean =>
    isGap(cell) ||
    /^[([].*[)\]]$/.test(cell) ||
    (kindOf(cell) === "word" && /number|time/.test(kindOf(rows[1]?.cells[at] ?? "")));
  if (header && rows[0]?.cells.every(isUnit))
    notes.push(`Left out of ${name}, as units: line ${rows.shift()!.line}.`);

  const isNumeric = ({ cells }: TextRow): boolean => cells.every((cell) => /gap|number/.test(kindOf(cell)));
  const endsInSums =
    rows.length > 2 && !rows.at(-1)!.cells[0] && !!rows.at(-2)!.cells[0] && isNumeric(rows.at(-1)!);
  const isTotal = (row: TextRow): boolean =>
    isTotalLabel(row.cells.find(Boolean)!) || (endsInSums && row === rows.at(-1));
  const total = rows.find(isTotal);
  if (total) notes.push(`Left out of ${name}, as totals: line ${total.line}.`);
  return {
    headings: header && headingsIn(header),
    rows: rows.filter((row) => !isTotal(row)),
    comments: all.filter(isComment),
    delimiter,
  };
}

export const readSideFile = (context: ReadContext, kind: SideKind): Promise<SideTable> =>
  withFile(context, (source) => readSideTable(source, context, kind));
