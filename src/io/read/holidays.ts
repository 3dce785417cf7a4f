// A list of dates: one to a line, or a table with a column of dates and perhaps a second for the last day.
import { existsSync } from "node:fs";
import path from "node:path";
import { InputError } from "../../errors";
import { almanacOf, type Holidays, isPlaceName } from "../../routine/holiday-names";
import { readRows, type TextRow } from "./network/rows";
import type { ReadContext, ReadOptions } from "./options";
import { openFile } from "./source";
import { columnLike, columnsLike, END } from "./table/headings";
import { saysNo } from "./table/numbers";
import { chooseDateOrder } from "../time/date-order";
import { DAY, numericDates, parseStamp, type Stamp } from "../time/parse-time";
import { quoted } from "../words";

const FLAG = [/^(is )?(public |bank )?holiday$/];
/** Dates that tell of the row itself. */
const BOOKKEEPING = [/updat|creat|modif|publish|announc/];
const SPAN_MARK = /\s+(?:to|until|bis|-)\s+|\s*(?:[–~]|\.\.)\s*|(?<=\d-\d\d)\/(?=\d{4}-)/i;

/** A longer break is more likely a slip than a holiday. */
const MOST_DAYS = 366;

/** A date alone, or before a name or a comment. */
function stampIn(text: string): Stamp | undefined {
  const bare = text.replace(/\s*#.*/, "");
  const first = /^(\S*\d\S*\d(?=[\s,;:])|\D*\d\d?\D+\d{4}\b)/.exec(bare)?.[0];
  const serial = /^\d{5}$/.test(bare) ? numericDates([Number(bare)])?.times[0] : undefined;
  if (serial !== undefined) return { wall: { "day-first": serial, "month-first": serial } };
  if (/^\d{1,7}$/.test(bare)) return undefined;
  return parseStamp(bare) ?? (first && first.length >= 8 ? parseStamp(first) : undefined);
}

interface Entry {
  stamp: Stamp;
  text: string;
  line: number;
  /** Whether it ends the span that the entry before it starts. */
  isLast: boolean;
}

/** One date, or the two ends of a span such as "2024-12-24 to 2024-12-26". */
function entriesIn(cell: string, line: number, isLast: boolean): Entry[] {
  const ends = cell.split(SPAN_MARK);
  const texts = ends.length === 2 && ends.every(stampIn) ? ends : [cell];
  return texts.flatMap((text, at) => {
    const stamp = stampIn(text);
    return stamp ? [{ stamp, text, line, isLast: isLast || at > 0 }] : [];
  });
}

function entriesOf(rows: TextRow[], name: string): Entry[] {
  const datesIn = ({ cells, line }: TextRow, last = -1, skipped: number[] = []): Entry[] => {
    const found = cells.flatMap((cell, column) =>
      skipped.includes(column) ? [] : entriesIn(cell, line, column === last),
    );
    // "December 25, 2024" and "25 Dec 2024" may have been split at their commas or spaces.
    const text = cells.join(" ");
    const stamp = found.length === 0 ? stampIn(text) : undefined;
    return stamp ? [{ stamp, text, line, isLast: false }] : found;
  };
  const first = rows.findIndex((row) => datesIn(row).length > 0);
  if (first < 0) throw new InputError(`${name} holds no date; give one to a line, such as 2024-12-25`);
  const above = rows[first - 1]?.cells ?? [];
  // A line of one cell is a title.
  const headings = above.filter(Boolean).length > 1 ? above : [];
  const [last, flag, skipped] = [
    columnLike(headings, END),
    columnLike(headings, FLAG),
    columnsLike(headings, BOOKKEEPING),
  ];
  // A calendar has a row for every day, and marks its holidays.
  const marks = rows.map(({ cells }) => cells[flag] ?? "");
  const isMostlyBlank = flag >= 0 && marks.filter(Boolean).length < marks.length / 2;
  return rows.flatMap((row, index) => {
    if (saysNo(marks[index]) || (isMostlyBlank && marks[index] === "")) return [];
    const entries = datesIn(row, last, skipped);
    // Above the first date, only what looks like one is a fault: the rest is a title or a header.
    if (entries.length > 0 || (index < first && !/^\d+([-/.])\d+\1\d+$/.test(row.cells[0]))) return entries;
    throw new InputError(
      `${name}, line ${row.line}: ${quoted(row.cells.filter(Boolean).join(", "))} holds no date; correct it, or delete it`,
    );
  });
}

/** The dates in a file, in ISO 8601. `dates` settles the order of day and month, as for the data. */
export async function readHolidays(
  file: string,
  { dates, signal }: ReadOptions = {},
): Promise<{ holidays: string[]; warnings: string[] }> {
  const context: ReadContext = { name: file, options: { dates, signal }, notes: [], warnings: [] };
  const source = await openFile(file, signal);
  const rows = await readRows(source, context, "holiday").finally(source.close);
  const entries = entriesOf(
    rows.filter(({ cells }) => !cells[0].startsWith("#")),
    file,
  );
  const order = chooseDateOrder(
    entries.map(({ stamp }) => stamp),
    entries.map(({ text }) => text),
    (index) => `line ${entries[index].line}`,
    context,
  );
  const days = new Set<number>();
  entries.forEach(({ stamp, line, isLast }, index) => {
    const last = Math.floor(stamp.wall[order] / DAY);
    const first =
      isLast && entries[index - 1]?.line === line
        ? Math.floor(entries[index - 1].stamp.wall[order] / DAY)
        : last;
    if (!(last >= first && last - first < MOST_DAYS))
      throw new InputError(
        `${file}, line ${line}: the last day is not within a year after the first; correct it`,
      );
    for (let day = first; day <= last; day++) days.add(day);
  });
  const holidays = [...days]
    .sort((a, b) => a - b)
    .map((day) => new Date(day * DAY).toISOString().slice(0, 10));
  return { holidays, warnings: context.warnings };
}

/** The dates in a file; or, where there is no such file, the name of a place. */
export async function loadHolidays(
  text: string,
  options: ReadOptions = {},
  folder = "",
): Promise<{ holidays: Holidays; warnings: string[] }> {
  const file = folder ? path.resolve(folder, text) : text;
  if (existsSync(file) || !isPlaceName(text)) return readHolidays(file, options);
  almanacOf(text);
  return { holidays: text, warnings: [] };
}
