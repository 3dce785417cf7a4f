// A list of dates: one to a line, or a table with a column of dates and perhaps names, last days and days of work.
import { existsSync } from "node:fs";
import path from "node:path";
import { InputError } from "../../errors";
import { DAY, isoDate, weekdayOf } from "../../series/duration";
import {
  type HolidayEntry,
  type Holidays,
  isPlaceName,
  MOST_DAYS,
  zonesOf,
} from "../../routine/holiday-names";
import { chooseDateOrder } from "../time/date-order";
import { endsOf, numberStamp, parseStamp, type Stamp } from "../time/parse-time";
import { quoted } from "../../words";
import type { ReadOptions } from "./options";
import { readSideFile, sideContext, type TextRow } from "./side-table";
import { kindOf } from "./table/head";
import { columnLike, columnsLike, END } from "./table/headings";
import { isGap, looseNumber, saysNo } from "./table/numbers";

const HEADINGS = {
  date: [/^(ds|day|from|von)$|date|datum|日期/],
  last: END,
  flag: [/^(is )?(public |bank )?holiday$/],
  name: [/name|^(public |bank )?holiday$|^(event|title|description|feiertag|节日)$/],
  before: [/^(lower window|(days )?before)$/],
  after: [/^(upper window|(days )?after)$/],
  working: [/^(is )?work(ing)? ?(day)?$/],
  /** Dates that tell of the row itself. */
  skipped: [/updat|creat|modif|publish|announc/],
};

const WORKING = /^(work(ing)?[ _-]?(day|weekend)?|make[ -]?up( work(ing)?)? ?(day)?)$|补班|上班/i;

const fit = (cells: readonly string[]): number =>
  cells.filter(Boolean).length > 1
    ? cells.filter((cell) => columnLike([cell], Object.values(HEADINGS).flat()) >= 0).length
    : 0;

/** A date alone, or before a name or a comment. */
function stampIn(text: string): Stamp | undefined {
  const bare = text.replace(/\s*#.*/, "");
  const first = /^(\S*\d\S*\d(?=[\s,;:])|\D*\d\d?\D+\d{4}\b)/.exec(bare)?.[0];
  if (/^\d{1,7}$/.test(bare)) return bare.length === 5 ? numberStamp(bare) : undefined;
  return parseStamp(bare) ?? (first && first.length >= 8 ? parseStamp(first) : undefined);
}

/** A row's dates, each with its last day if it has one. */
function spansIn({ cells }: TextRow, headings: readonly string[]): string[][] {
  const [last, skipped] = [columnLike(headings, END), columnsLike(headings, HEADINGS.skipped)];
  const spans = cells.flatMap((cell, column) =>
    column !== last && !skipped.includes(column) && stampIn(cell) ? [endsOf(cell).filter(stampIn)] : [],
  );
  if (spans.length > 0 && stampIn(cells[last] ?? "")) spans.at(-1)![1] = cells[last];
  // "December 25, 2024" and "25 Dec 2024" may have been split at their commas or spaces.
  return spans.length === 0 && stampIn(cells.join(" ")) ? [[cells.join(" ")]] : spans;
}

/** A calendar marks every weekday as one of work, and those are no exceptions. */
function withoutUsualWork(entries: HolidayEntry[]): HolidayEntry[] {
  const weekday = ({ date }: HolidayEntry): number => weekdayOf(Date.parse(date) / DAY);
  const worked = Array<number>(7).fill(0);
  for (const entry of entries) if (entry.working) worked[weekday(entry)]++;
  if (worked.filter(Boolean).length <= 4) return entries;
  return entries.filter((entry) => !entry.working || worked[weekday(entry)] <= Math.max(...worked) / 2);
}

/** The holidays in a file. `dates` settles the order of day and month, as for the data. */
export async function readHolidays(
  file: string,
  options?: ReadOptions,
): Promise<{ holidays: HolidayEntry[]; warnings: string[] }> {
  const context = sideContext(file, options);
  const { headings = [], rows } = await readSideFile(context, { fit });
  const spans = rows.map((row) => spansIn(row, headings));
  const first = spans.findIndex(({ length }) => length > 0);
  if (first < 0) throw new InputError(`${file} holds no date; give one to a line, such as 2024-12-25`);
  // Above the first date, only what looks like one is a fault: the rest is a title.
  const faulty = rows.find(
    ({ cells }, at) => spans[at].length === 0 && (at > first || /^\d+([-/.])\d+\1\d+$/.test(cells[0])),
  );
  if (faulty)
    throw new InputError(
      `${file}, line ${faulty.line}: ${quoted(faulty.cells.filter(Boolean).join(", "))} holds no date; correct it, or delete it`,
    );
  const typed = spans.flatMap((own, at) => own.flat().map((text) => ({ text, line: rows[at].line })));
  const texts = typed.map(({ text }) => text);
  const stamps = texts.map((text) => stampIn(text)!);
  const order = chooseDateOrder(stamps, { texts, place: (at) => `line ${typed[at].line}` }, context);

  const { flag, name, before, after, working } = HEADINGS;
  const columns = [flag, name, before, after, working].map((patterns) => columnLike(headings, patterns));
  // A calendar has a row for every day, and marks its holidays.
  const isMostlyBlank =
    columns[0] >= 0 && rows.filter(({ cells }) => cells[columns[0]]).length < rows.length / 2;
  const entries = rows.flatMap(({ cells, line }, at) => {
    const [mark, named, before, after, work] = columns.map((column) => cells[column] ?? "");
    const working = (work !== "" && !saysNo(work)) || cells.some((cell) => WORKING.test(cell));
    if (!working && (saysNo(mark) || (isMostlyBlank && mark === ""))) return [];
    // With no header, a name is the words after the date, or a cell before it.
    const bare = cells.join(" ").replace(/^.*\d\S*[\s#]*/, "") || (stampIn(cells[1] ?? "") ? cells[0] : "");
    const words = headings.length > 0 ? named : bare;
    const name = kindOf(words) === "word" && !/^(true|yes|y|x)$/i.test(words) ? words : undefined;
    const fault = (what: string): InputError => new InputError(`${file}, line ${line}: ${what}`);
    return spans[at].map((span) => {
      const [from, to = from] = span.map((text) => Math.floor(stampIn(text)!.wall[order] / DAY));
      const [early, late] = [before, after].map((days) => Math.abs(isGap(days) ? 0 : looseNumber(days)));
      if (!Number.isInteger(early + late))
        throw fault(
          `the days before and after are ${quoted(before)} and ${quoted(after)}; give whole numbers`,
        );
      if (!(to >= from && early + to - from + late < MOST_DAYS))
        throw fault("the last day is not within a year after the first; correct it");
      return { date: isoDate(from), name, before: early, after: to - from + late, working };
    });
  });
  return { holidays: withoutUsualWork(entries), warnings: context.warnings };
}

/** The dates in a file; or, where there is no such file, the name of a place. */
export async function loadHolidays(
  text: string,
  options: ReadOptions = {},
  folder = "",
): Promise<{ holidays: Holidays; warnings: string[] }> {
  const file = folder ? path.resolve(folder, text) : text;
  if (existsSync(file) || !isPlaceName(text)) return readHolidays(file, options);
  zonesOf(text);
  return { holidays: text, warnings: [] };
}
