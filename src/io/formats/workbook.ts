// Spreadsheets through SheetJS. Formulas are never run: a cell gives the value that was saved with it.
import type { CellObject, ParsingOptions, WorkBook } from "@e965/xlsx";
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
  if (!isDate(String(cell.z)) || !(cell.v >= 0 && cell.v < 3e6)) return cell.v;
  const [text] = formatTimes(
    [Math.round(((cell.v - epoch) * DAY) / SECOND) * SECOND],
    cell.v < 1 ? "1970-01-01 00:00" : "",
  );
  return cell.v < 1 ? text.slice(11) : text;
}

function parse(xlsx: SheetJs, bytes: Buffer, options: ParsingOptions, name: string): WorkBook {
  try {
    return xlsx.read(bytes, {
      dense: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
      UTC: true,
      ...options,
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

export function readWorkbook(bytes: Buffer, context: ReadContext, sink: RowSink): void {
  const xlsx = require("@e965/xlsx") as SheetJs;
  const book = parse(xlsx, bytes, {}, context.name);
  const rows = rowsOf(book, chooseSheet(book, context));
  const epoch = book.Workbook?.WBProps?.date1904 ? EPOCH.from1904 : EPOCH.from1900;
  const formats = new Map<string, boolean>();
  const isDate = (format: string): boolean =>
    formats.get(format) ??
    formats.set(format, format !== "undefined" && xlsx.SSF.is_date(format)).get(format)!;

  // The table is where the filled cells are: a sheet's stated range often reaches far past them.
  let [top, left, right] = [Infinity, Infinity, -1];
  rows.forEach((row, index) =>
    row.forEach((cell, column) => {
      if (cell?.v !== undefined && cell.v !== "")
        [top, left, right] = [Math.min(top, index), Math.min(left, column), Math.max(right, column)];
    }),
  );
  if (right >= 0) requireCells((rows.length - top) * (right - left + 1), `${context.name} spans`);
  for (let index = top; index < rows.length; index++) {
    sink.add(
      Array.from({ length: right - left + 1 }, (_, column) =>
        cellValue(rows[index]?.[left + column], isDate, epoch),
      ),
      index + 1,
    );
  }
}
