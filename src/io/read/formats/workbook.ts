// Spreadsheets through SheetJS. Formulas are never run: a cell gives the value that was saved with it.
import type { CellObject, WorkBook, WorkSheet } from "@e965/xlsx";
import { InputError } from "../../../errors";
import { requireCells } from "../limits";
import type { ReadContext } from "../options";
import { damaged } from "../source";
import { kindOf } from "../table/head";
import { roleOf } from "../table/headings";
import type { Cell, RowSink } from "../table/table";
import { isTotalLabel } from "../table/totals";
import { formatTimes } from "../../time/format-time";
import { clockText } from "../../time/parse-time";
import { DAY, SECOND } from "../../../series/duration";
import { listed, quoted } from "../../../words";

type SheetJs = typeof import("@e965/xlsx");

type Rows = (CellObject | undefined)[][];

/** The day numbers of 1 January 1970, in the two systems that workbooks use. */
const EPOCH = { from1900: 25_569, from1904: 24_107 };
const ERRORS: Record<number, string> = {
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
  42: "#N/A",
};

const isEmpty = (cell?: CellObject): boolean => cell?.t === "z" || (cell?.v ?? "") === "";

/** How a sheet's numbers stand for times. */
interface Dating {
  isDate(cell: CellObject): boolean;
  readonly epoch: number;
  /** In milliseconds. */
  readonly precision: number;
}

function datingOf(xlsx: SheetJs, book: WorkBook, rows: Rows): Dating {
  const formats = new Map<string, boolean>();
  const isDate = ({ v: value, z = "" }: CellObject): boolean => {
    if (!formats.has(String(z))) formats.set(String(z), xlsx.SSF.is_date(String(z)));
    return formats.get(String(z))! && typeof value === "number" && value >= 0 && value < 3e6;
  };
  // A series that was filled down drifts from whole seconds by a little.
  const hasFraction = (cell?: CellObject): boolean =>
    cell !== undefined &&
    isDate(cell) &&
    Math.abs(((Number(cell.v) * DAY) % SECOND) - SECOND / 2) < 0.4 * SECOND;
  return {
    isDate,
    epoch: book.Workbook?.WBProps?.date1904 ? EPOCH.from1904 : EPOCH.from1900,
    precision: rows.some((cells) => cells.some(hasFraction)) ? 1 : SECOND,
  };
}

function cellValue(cell: CellObject | undefined, { isDate, epoch, precision }: Dating): Cell {
  if (cell?.t === "e") return ERRORS[cell.v as number] ?? "#ERROR";
  if (!cell || isEmpty(cell)) return "";
  if (typeof cell.v === "boolean") return Number(cell.v);
  if (typeof cell.v !== "number") return String(cell.v);
  if (!isDate(cell)) return cell.v;
  const time = (days: number): number => Math.round((days * DAY) / precision) * precision;
  // 24:00 and 25:30 are stored as the first day of 1900.
  return cell.v < 2 ? clockText(time(cell.v)) : formatTimes([time(cell.v - epoch)])[0];
}

/** A program that writes a formula leaves its value out, or writes 0. A row of totals is not data, and may stay so. */
function requireCalculated(xlsx: SheetJs, rows: Rows, { name, warnings }: ReadContext): void {
  const fix = "open it in a spreadsheet, recalculate and save it";
  const values = new Set<unknown>();
  rows.forEach((cells, r) =>
    cells.forEach((cell, c) => {
      if (!cell?.f || cells.slice(0, 2).some((label) => isTotalLabel(String(label?.v)))) return;
      values.add(cell.v);
      if (cell.t === "z" || cell.v === undefined)
        throw new InputError(
          `${name}, cell ${xlsx.utils.encode_cell({ r, c })} has a formula with no saved value; ${fix}`,
        );
    }),
  );
  if (values.size === 1 && values.has(0))
    warnings.push(`every formula in ${name} has the value 0; if that is wrong, ${fix}`);
}

function parse(xlsx: SheetJs, bytes: Buffer, name: string): WorkBook {
  try {
    return xlsx.read(bytes, {
      dense: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
      UTC: true,
      // Otherwise a formula with no saved value is dropped.
      sheetStubs: true,
    });
  } catch (error) {
    if (/password|encrypt/i.test(String(error)))
      throw new InputError(`${name} has a password; save it without one`);
    throw damaged(name, "spreadsheet");
  }
}

const rowsOf = (book: WorkBook, sheet: string): Rows => book.Sheets[sheet]?.["!data"] ?? [];

function chooseSheet(book: WorkBook, { name, options, notes }: ReadContext): string {
  const sheets = book.SheetNames;
  const all = listed(sheets.map(quoted), 20);
  const { sheet } = options;
  if (sheet !== undefined) {
    const found =
      sheets.find((each) => each === sheet) ??
      sheets.find((each) => each.toLowerCase() === sheet.toLowerCase()) ??
      sheets[Number(sheet) - 1];
    if (found !== undefined) return found;
    throw new InputError(`\`sheet\` is ${quoted(sheet)}, but ${name} has no such sheet; choose among ${all}`);
  }
  // A sheet of notes has a few numbers at most, next to the data.
  const counts = sheets.map((each) =>
    rowsOf(book, each).reduce(
      (total, row) => total + row.filter((cell) => cell?.t === "n" || cell?.f).length,
      0,
    ),
  );
  const most = Math.max(...counts);
  const withData = sheets.filter((_, index) => counts[index] > 0 && counts[index] >= most / 20);
  if (withData.length > 1)
    throw new InputError(
      `${name} has numbers in the sheets ${listed(withData.map(quoted), 20)}; choose one with \`sheet\``,
    );
  const chosen = withData[0] ?? sheets.find((each) => rowsOf(book, each).length > 0) ?? sheets[0];
  if (sheets.length > 1) notes.push(`The sheet is ${quoted(chosen)}; \`sheet\` chooses among ${all}.`);
  return chosen;
}

/** A label that repeats down the rows is merged, and only the first cell keeps it. A merged reading is one reading. */
function unmerge({ "!data": rows = [], "!merges": all = [] }: WorkSheet, { isDate }: Dating): void {
  const merges = all.filter(({ s: start, e: end }) => start.c === end.c && rows[start.r]?.[start.c]);
  const holdsLabels = (column: number): boolean => {
    const filled = rows.flatMap((cells) => (isEmpty(cells[column]) ? [] : [cells[column]]));
    const role = filled
      .slice(0, 5)
      .some(({ t, v }) => t === "s" && roleOf(String(v)) !== undefined && roleOf(String(v)) !== "value");
    const numbers = filled.filter(({ t }) => t === "n").length;
    return role || merges.filter(({ s: start }) => start.c === column).length >= 0.9 * numbers;
  };
  const labelColumns = new Set([...new Set(merges.map(({ s: start }) => start.c))].filter(holdsLabels));
  for (const { s: start, e: end } of merges) {
    const cell = rows[start.r][start.c];
    const isReading = !isDate(cell) && kindOf(String(cell.v)) === "number" && !labelColumns.has(start.c);
    for (let row = start.r + 1; row <= end.r && row < rows.length; row++)
      if (rows[row]) rows[row][start.c] = isReading ? { t: "z" } : cell;
  }
}

/** Where the filled cells are: a sheet's stated range often reaches far past them. */
function filledRange(rows: Rows): Record<"top" | "bottom" | "left" | "right", number> {
  const range = { top: Infinity, bottom: -1, left: Infinity, right: -1 };
  rows.forEach((cells, row) =>
    cells.forEach((cell, column) => {
      if (isEmpty(cell)) return;
      [range.top, range.bottom] = [Math.min(range.top, row), row];
      [range.left, range.right] = [Math.min(range.left, column), Math.max(range.right, column)];
    }),
  );
  return range;
}

export function readWorkbook(bytes: Buffer, context: ReadContext, sink: RowSink): void {
  const xlsx = require("@e965/xlsx") as SheetJs;
  const book = parse(xlsx, bytes, context.name);
  const sheet = chooseSheet(book, context);
  const rows = rowsOf(book, sheet);
  requireCalculated(xlsx, rows, context);
  const dating = datingOf(xlsx, book, rows);
  unmerge(book.Sheets[sheet] ?? {}, dating);

  const { top, bottom, left, right } = filledRange(rows);
  const width = right - left + 1;
  if (bottom >= 0) requireCells((bottom - top + 1) * width, `${context.name} spans`);
  for (let row = top; row <= bottom; row++) {
    const cells = Array.from({ length: width }, (_, at) => cellValue(rows[row]?.[left + at], dating));
    sink.add(cells, row + 1);
  }
}
