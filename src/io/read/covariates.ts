// A table of covariates: a column of times, perhaps one of sensors, and columns of numbers or words.
import path from "node:path";
import { InputError } from "../../errors";
import type { CovariateTable } from "../../routine/terms/covariates";
import { chooseDateOrder } from "../time/date-order";
import { DAY, HOUR, numericDates, parseClock, parseStamp, type Stamp } from "../time/parse-time";
import { kindOfTimes } from "../time/read-times";
import { quoted } from "../words";
import { readRows, type TextRow } from "./network/rows";
import type { ReadContext, ReadOptions } from "./options";
import { openFile } from "./source";
import { isTimeRole, roleOf } from "./table/headings";
import { isGap, looseNumber } from "./table/numbers";

interface Column {
  heading: string;
  cells: string[];
}

/** Numbers, unless most cells are words. A stray word among numbers, such as "T" for a trace of rain, is a gap. */
function valuesOf({ cells }: Column): (number | string | null)[] {
  const numbers = cells.map(looseNumber);
  const words = cells.filter((cell, row) => Number.isNaN(numbers[row]) && !isGap(cell));
  if (words.length <= numbers.filter(Number.isFinite).length) return numbers;
  // Among words, "none" is one of them.
  return cells.map((cell) => (isGap(cell) && !/^(none|nil)$/i.test(cell) ? null : cell));
}

/** Undefined for a column that holds no dates. */
function stampsOf({ heading, cells }: Column): (Stamp | undefined)[] | undefined {
  if (kindOfTimes(cells) === "date") return cells.map(parseStamp);
  const dates = roleOf(heading) === "time" ? numericDates(cells.map(looseNumber)) : undefined;
  const offset = dates?.kind.includes("UTC") ? 0 : undefined;
  return dates?.times.map((time) => ({ wall: { "day-first": time, "month-first": time }, offset }));
}

function timesOf(
  columns: Column[],
  rows: TextRow[],
  context: ReadContext,
): Omit<CovariateTable, "columns"> & { used: Column[] } {
  const column = columns.find(stampsOf);
  if (!column) {
    const timed = columns.find(({ heading }) => isTimeRole(roleOf(heading)));
    if (
      timed &&
      !timed.cells.every((cell) => Number.isFinite(looseNumber(cell)) && roleOf(timed.heading) === "time")
    )
      throw new InputError(
        `${context.name}: the column ${quoted(timed.heading)} holds no dates; give one column of times, such as 2024-03-01 06:00`,
      );
    return { used: timed ? [timed] : [] };
  }
  const place = (row: number): string => `line ${rows[row].line}`;
  const stamps = stampsOf(column)!.map((stamp, row) => {
    if (stamp) return stamp;
    throw new InputError(
      `${context.name}, ${place(row)}: ${quoted(column.cells[row])} is not a time like the others; correct it, or delete it`,
    );
  });
  const order = chooseDateOrder(stamps, column.cells, place, context);
  const times = stamps.map(({ wall }) => wall[order]);
  // The time of day may stand apart from the date.
  const clock = times.every((time) => time % DAY === 0)
    ? columns.find(
        ({ heading, cells }) =>
          roleOf(heading) === "hour" || (roleOf(heading) === "time" && kindOfTimes(cells) === "clock"),
      )
    : undefined;
  clock?.cells.forEach(
    (cell, row) => (times[row] += cell.includes(":") ? parseClock(cell) : looseNumber(cell) * HOUR),
  );
  const offsets = stamps.every(({ offset }) => offset !== undefined)
    ? stamps.map(({ offset }) => offset!)
    : undefined;
  return { times, offsets, used: clock ? [column, clock] : [column] };
}

/** The covariates in a table of any format. `dates` settles the order of day and month, as for the data. */
export async function readCovariates(
  file: string,
  { dates, signal }: ReadOptions = {},
): Promise<CovariateTable> {
  const context: ReadContext = { name: file, options: { dates, signal }, notes: [], warnings: [] };
  const source = await openFile(file, signal);
  const all = await readRows(source, context, "time").finally(source.close);
  // Lines of one cell above a wider table are its title.
  const width = all.at(-1)!.cells.length;
  const [header, ...rows] = all.slice(
    all.findIndex(({ cells }) => cells.length >= Math.min(2, width) && !cells[0].startsWith("#")),
  );
  if (rows.length === 0 || header.cells.some((cell) => /\d[-/.]\d+[-/.]\d/.test(cell) && parseStamp(cell)))
    throw new InputError(`${file} needs a row of headings, and then a row for each time`);
  const columns = header.cells.map((heading, at) => ({
    heading,
    cells: rows.map(({ cells }) => cells[at] ?? ""),
  }));
  const { used, ...times } = timesOf(columns, rows, context);
  const others = columns.filter((column) => !used.includes(column) && roleOf(column.heading) !== "index");
  const twice = others.find(({ heading }, at) => others.findIndex((other) => other.heading === heading) < at);
  if (twice) throw new InputError(`${file} has two columns headed ${quoted(twice.heading)}; rename one`);
  if (others.length === 0)
    throw new InputError(`${file} has no column besides its times; add one for each covariate`);
  return {
    ...times,
    columns: Object.fromEntries(others.map((column) => [column.heading, valuesOf(column)])),
    name: path.parse(file).name,
    warnings: context.warnings,
  };
}
