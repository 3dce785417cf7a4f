// Each row's time, from the one or more columns that hold it.
import { InputError } from "../../../errors";
import { requireLabels } from "../limits";
import type { ReadContext, ReadOptions } from "../options";
import { clockText, LEAST_UNIX_TIME, parseClock } from "../../time/parse-time";
import { DAY } from "../../../series/duration";
import { kindOfTimes, readDates, readTimes } from "../../time/read-times";
import { dayStart, joinDateAndClock } from "../../time/service-day";
import { clockReadings, dateReadings, tellOfDates } from "../../time/short-forms";
import { slotDates, SLOTS_IN_DAY } from "../../time/numbered-slots";
import { datedSteps, type Dates, type FileSteps, type TypedTimes } from "../../time/steps";
import { columnNames, namedColumns } from "./columns";
import { type Role, roleOf } from "./headings";
import { looseNumber } from "./numbers";
import { type Coded, joinCoded } from "./coded";
import type { Column } from "./column";
import type { Table } from "./table";
import { asClock, guessTimeParts, hasClock, partOf, type TimePart } from "./time-parts";

/** A table's times: `codes` has each row's place among the `count` different ones. */
export interface RowTimes {
  readonly columns: readonly Column[];
  readonly codes: Int32Array;
  readonly count: number;
  readonly areDates: boolean;
  /** The different ones. */
  readonly texts: readonly string[];
  /** Tells how dates of bare digits were read. */
  account(): void;
  /** The different ones as dates, if they are. */
  dates(): Dates | undefined;
  /** `sensors` has each row's, in a long table. */
  fileSteps(sensors?: Int32Array): FileSteps;
}

type Part = Omit<TimePart, "column">;

function twoDigits(text: string): string {
  const number = looseNumber(text);
  return Number.isInteger(number) && number >= 0 ? String(number).padStart(2, "0") : text;
}

/** Joins year, month and day into a date, and hour and minute into a clock time, where the parts are those. */
function joinCalendar(parts: readonly Part[]): Part[] {
  const take = (role: Role): Part | undefined =>
    parts.find((part) => part.role === role && part.kind !== "date" && part.kind !== "clock");
  const [year, month, day, hour, minute] = (["year", "month", "day", "hour", "minute"] as const).map(take);
  const constant = (text: string): Coded => ({ texts: [text], codes: new Int32Array(parts[0].codes.length) });
  const joined = (first: Coded, second: Coded, mark: string): Coded =>
    joinCoded(first, second, (a, b) => a && b && twoDigits(a) + mark + twoDigits(b));
  const hasDate = (year && month) || parts.some(({ kind }) => kind === "date");
  return parts.flatMap((part): Part[] => {
    if (year && month && part === year)
      return [{ ...part, ...joined(joined(year, month, "-"), day ?? constant("1"), "-"), kind: "date" }];
    if (part === hour && (hasDate || minute))
      return [{ ...part, ...joined(hour, minute ?? constant("0"), ":"), kind: "clock" }];
    return (year && month && (part === month || part === day)) || (hour && part === minute) ? [] : [part];
  });
}

/** Every slot of every day, from the first that has a row to the last. */
function nest(days: FileSteps, slots: FileSteps, pairs: number[][], name: string): FileSteps {
  requireLabels(days.steps * slots.steps, `${name} has`, "steps");
  const places = pairs.map(([day, slot]) => days.stepOf[day] * slots.steps + slots.stepOf[slot]);
  const first = places.reduce((least, place) => Math.min(least, place));
  const steps = places.reduce((most, place) => Math.max(most, place)) - first + 1;
  const timeLabels = Array.from({ length: steps }, (_, step) => {
    const [day, slot] = [Math.floor((first + step) / slots.steps), (first + step) % slots.steps];
    return `${days.labels.timeLabels![day]} ${slots.labels.timeLabels![slot]}`;
  });
  return { steps, stepOf: places.map((place) => place - first), labels: { timeLabels, period: slots.steps } };
}

const datesFirst = (a: Part, b: Part): number => Number(b.kind === "date") - Number(a.kind === "date");

function rowTimes(table: Table, given: readonly TimePart[], context: ReadContext): RowTimes {
  const typedOf = ({ texts, codes }: Coded): TypedTimes => ({
    texts,
    place: (code) => table.place(codes.indexOf(code)),
  });
  const isDated = given.some(({ kind, role }) => kind === "date" || role === "month");
  const parts = joinCalendar(isDated ? given.map(asClock) : given).sort(datesFirst);
  const [outer, inner] = parts;
  const columns = given.map(({ column }) => column);
  if (parts.length > 2)
    throw new InputError(
      `${columnNames(columns)} of ${table.name} do not make one time; give \`time\` a date and a clock time, or a day and a slot`,
    );

  const all = inner ? joinCoded(outer, inner, (first, second) => `${first} ${second}`) : outer;
  const { codes, texts } = all;
  const account = (): void => outer.respelled && tellOfDates(outer.respelled, context);
  const pairs: number[][] = [];
  if (inner) codes.forEach((code, row) => (pairs[code] ??= [outer.codes[row], inner.codes[row]]));
  const mayBeDates = !inner && (outer.role !== "index" || Number(outer.texts[0]) >= LEAST_UNIX_TIME);
  /** Undefined for days and slots that make no time of day. */
  const whole = (sensors?: Int32Array): TypedTimes | undefined => {
    account();
    if (!inner) return typedOf(all);
    if (outer.kind !== "date" || inner.kind !== "clock") return undefined;
    const clocks = inner.texts.map(parseClock);
    const start = dayStart(
      (visit) =>
        outer.codes.forEach((date, row) => visit(sensors?.[row] ?? 0, date, clocks[inner.codes[row]])),
      context,
    );
    return typedOf({
      codes,
      texts: pairs.map(([date, clock]) => joinDateAndClock(outer.texts[date], inner.texts[clock], start)),
    });
  };
  const bySlots = (): Dates | undefined => {
    const days =
      inner.kind === "number" && readDates(typedOf(outer), true, { ...context, notes: [], warnings: [] });
    const dates =
      days &&
      slotDates(
        pairs.map(([day]) => days.wall[day]),
        pairs.map(([, slot]) => Number(inner.texts[slot])),
      );
    if (dates)
      context.notes.push(
        `${columnNames(columns.slice(-1))} counts the steps of each day, on which the clocks may change.`,
      );
    return dates ? { ...typedOf(all), ...dates } : undefined;
  };
  return {
    columns,
    codes,
    texts,
    count: texts.length,
    areDates: outer.kind === "date",
    account,
    dates() {
      const typed = whole();
      return typed ? readDates(typed, mayBeDates, context) : bySlots();
    },
    fileSteps(sensors) {
      const typed = whole(sensors);
      if (typed) return readTimes(typed, mayBeDates, context);
      const dates = bySlots();
      if (dates) return datedSteps(dates, context);
      return nest(
        readTimes(typedOf(outer), true, context),
        readTimes(typedOf(inner), false, context),
        pairs,
        table.name,
      );
    },
  };
}

/** What one row's time may be. A file settles short forms by their whole column, and a feed by its clock. */
export function timeReadings(cells: string[], headings: string[], options: ReadOptions): string[] {
  const parts = cells.map((text, at) => ({
    texts: [text],
    codes: Int32Array.of(0),
    role: roleOf(headings[at]),
    kind: kindOfTimes([text]),
  }));
  const [date, clock] = (cells.length > 1 ? joinCalendar(parts) : parts)
    .sort(datesFirst)
    .map(({ texts }) => texts[0]);
  const dates = dateReadings(date, options);
  // A whole time needs no other column.
  if (clock === undefined || hasClock([date])) return dates;
  const start = options.dayStart === undefined ? 0 : parseClock(options.dayStart.trim());
  const isSlot = /^\d+$/.test(clock) && headings.some((heading) => /period|slot|interval/i.test(heading));
  const clocks = isSlot ? SLOTS_IN_DAY.map((count) => clockText(((+clock - 1) * DAY) / count)) : [];
  return dates.flatMap((day) =>
    [...clockReadings(clock), ...clocks].map((each) => joinDateAndClock(day, each, start)),
  );
}

export function timesIn(table: Table, columns: readonly Column[], context: ReadContext): RowTimes {
  return rowTimes(
    table,
    columns.map((column) => partOf(column, context.options)),
    context,
  );
}

export function findTimes(
  table: Table,
  columns: readonly Column[],
  context: ReadContext,
): RowTimes | undefined {
  const named = namedColumns(table, "time", context);
  if (named) return timesIn(table, named, context);
  const parts = guessTimeParts(table, columns, context.options);
  return parts.length > 0 ? rowTimes(table, parts, context) : undefined;
}
