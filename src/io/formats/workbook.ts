// Spreadsheets through SheetJS. Formulas are never run: a cell gives the value that was saved with it.
import type { CellObject, WorkBook, WorkSheet } from "@e965/xlsx";
import { InputError } from "../../errors";
import { requireCells } from "../limits";
import type { ReadContext } from "../read-options";
import { damaged } from "../source";
import type { Cell, RowSink } from "../table/table";
import { formatTimes } from "../time/format-time";
import { DAY, SECOND } from "../time/parse-time";
import { listed, quoted } from "../words";

type SheetJs = typeof import("@e965/xlsx");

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

function cellValue(cell: CellObject | undefined, isDate: (format: string) => boolean, epoch: number): Cell {
  if (cell?.t === "e") return ERRORS[cell.v as number] ?? "#ERROR";
  if (cell?.v === undefined || cell.v === null) return cell?.f ? `=${cell.f}` : "";
  if (typeof cell.v === "boolean") return Number(cell.v);
  if (typeof cell.v !== "number") return String(cell.v);
  if (!isDate(String(cell.z ?? "")) || !(cell.v >= 0 && cell.v < 3e6)) return cell.v;
  const [text] = formatTimes(
    [Math.round(((cell.v - epoch) * DAY) / SECOND) * SECOND],
    cell.v < 1 ? "1970-01-01 00:00" : "",
  );
  return cell.v < 1 ? text.slice(11) : text;
}

function parse(xlsx: SheetJs, bytes: Buffer, name: string): WorkBook {
  try {
    return xlsx.read(bytes, {
      dense: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
      UTC: true,
    });
  } catch (error) {
    if (/password|encrypt/i.test(String(error)))
      throw new InputError(`${name} has a password; save it without one`);
    throw damaged(name, "spreadsheet");
  }
}

const rowsOf = (book: WorkBook, sheet: string): (CellObject | undefined)[][] =>
  book.Sheets[sheet]?.["!data"] ?? [];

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
    rowsOf(book, each).reduce((total, row) => total + row.filter((cell) => cell?.t === "n").length, 0),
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

/** pandas merges the cells of a label that repeats down the rows, and only the first keeps it. */
function unmerge({ "!data": rows = [], "!merges": merges = [] }: WorkSheet): void {
  for (const { s: start, e: end } of merges) {
    for (let row = start.r + 1; row <= end.r && row < rows.length && start.c === end.c; row++) {
      if (rows[row] && rows[start.r]?.[start.c]) rows[row][start.c] = rows[start.r][start.c];
    }
  }
}

/** Where the filled cells are: a sheet's stated range often reaches far past them. */
function filledRange(
  rows: (CellObject | undefined)[][],
): Record<"top" | "bottom" | "left" | "right", number> {
  const range = { top: Infinity, bottom: -1, left: Infinity, right: -1 };
  rows.forEach((cells, row) =>
    cells.forEach((cell, column) => {
      if ((cell?.v ?? "") === "") return;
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
  unmerge(book.Sheets[sheet] ?? {});
  const rows = rowsOf(book, sheet);
  const epoch = book.Workbook?.WBProps?.date1904 ? EPOCH.from1904 : EPOCH.from1900;
  const dateFormats = new Map<string, boolean>();
  const isDate = (format: string): boolean => {
    if (!dateFormats.has(format)) dateFormats.set(format, xlsx.SSF.is_date(format));
    return dateFormats.get(format)!;
  };

  const { top, bottom, left, right } = filledRange(rows);
  const width = right - left + 1;
  if (bottom >= 0) requireCells((bottom - top + 1) * width, `${context.name} spans`);
  for (let row = top; row <= bottom; row++) {
    const cells = Array.from({ length: width }, (_, at) => cellValue(rows[row]?.[left + at], isDate, epoch));
    sink.add(cells, row + 1);
  }
}
