// Which of a table's columns hold the time, and what it is in each row.
import { InputError } from "../../errors";
import { requireLabels } from "../limits";
import type { ReadContext } from "../read-options";
import { kindOfTimes, readTimes, type TimeKind } from "../time/read-times";
import type { Timeline } from "../time/timeline";
import { columnNames, namedColumns } from "./columns";
import { isTimeRole, type Role, roleOf } from "./headings";
import { type Coded, coded, type Column, joinCoded, type Table } from "./table";

export interface TimePart extends Coded {
  readonly column: Column;
  readonly role?: Role;
  readonly kind: TimeKind;
}

/** A table's times: `codes` has each row's place among the `count` different ones. */
export interface RowTimes {
  readonly columns: readonly Column[];
  readonly codes: Int32Array;
  readonly count: number;
  readonly areDates: boolean;
  timeline(): Timeline;
}

function partOf(table: Table, column: Column): TimePart {
  const labels = coded(table, column);
  return { ...labels, column, role: roleOf(column.heading), kind: kindOfTimes(labels.texts) };
}

/** A heading such as "t" may also be a sensor's name; its numbers tell. */
function canBeTime({ texts, kind }: TimePart, columns: number, isFirst: boolean): boolean {
  if (kind !== "number") return true;
  const values = texts.map((text) => Number(text.replace(",", ".")));
  const isSorted = values.every((value, at) => !(value < values[at - 1]));
  return (
    isSorted || ((isFirst || columns < 12) && (values.every((value) => !(value % 1)) || values[0] > 20_000))
  );
}

function finestDate(table: Table, dates: TimePart[]): TimePart {
  const finest = dates.reduce((best, part) => (part.texts.length > best.texts.length ? part : best));
  const isCoarser = (other: TimePart): boolean =>
    joinCoded(finest, other, () => "").texts.length === finest.texts.length;
  if (dates.every((other) => other === finest || isCoarser(other))) return finest;
  const names = columnNames(dates.map(({ column }) => column));
  throw new InputError(`${table.name} has dates in ${names}; name the column to use with \`time\``);
}

function guessParts(table: Table, columns: readonly Column[]): TimePart[] {
  const parts = columns
    .filter((column) => column.texts && roleOf(column.heading) !== "sensor")
    .map((column) => partOf(table, column))
    .filter((part) => part.texts.some(Boolean))
    .filter((part) => ["date", "clock"].includes(part.kind) || isTimeRole(part.role))
    .filter((part) => canBeTime(part, columns.length, part.column === columns[0]));
  const withRole = (...roles: Role[]): TimePart[] =>
    roles.flatMap((role) => parts.find((part) => part.role === role) ?? []);
  const clock = parts.find(({ kind }) => kind === "clock");
  const hours = clock ? [clock] : withRole("hour").length > 0 ? withRole("hour", "minute") : [];

  const dates = parts.filter(({ kind }) => kind === "date");
  const date =
    dates.length > 0
      ? [finestDate(table, dates)]
      : withRole("year", "month").length === 2
        ? withRole("year", "month", "day")
        : [];
  if (
    date.length === 1 &&
    (date[0].texts.length === table.rows ||
      date[0].texts.some((text) => /\d:(?!00(:00)?$)\d\d|[1-9]0?:\d\d(:\d\d)?$/.test(text)))
  )
    return date;
  const counters = parts.filter((part) => ![...date, ...hours].includes(part) && part.kind !== "date");
  if (date.length > 0)
    return [
      ...date,
      ...(hours.length > 0
        ? hours
        : counters.filter(({ role, kind }) => role === "time" && kind === "number").slice(0, 1)),
    ];

  // No dates: one column that counts the steps, or a day and a place within it.
  const all = [...counters, ...hours];
  const whole = all.find(({ texts }) => texts.length === table.rows);
  return whole
    ? [whole]
    : [...withRole("day"), ...all.filter(({ role }) => role !== "day")].slice(
        0,
        hours.length + (hours.length > 0 ? Math.min(1, counters.length) : 2),
      );
}

const twoDigits = (text: string): string =>
  /^\d+(\.0+)?$/.test(text) ? String(Number(text)).padStart(2, "0") : text;

/** Joins year, month and day into a date, and hour and minute into a clock time, where the parts are those. */
function joinCalendar(parts: readonly TimePart[]): TimePart[] {
  const take = (role: Role): TimePart | undefined =>
    parts.find((part) => part.role === role && part.kind !== "date" && part.kind !== "clock");
  const [year, month, day, hour, minute] = (["year", "month", "day", "hour", "minute"] as const).map(take);
  const constant = (text: string): Coded => ({ texts: [text], codes: new Int32Array(parts[0].codes.length) });
  const joined = (first: Coded, second: Coded, mark: string): Coded =>
    joinCoded(first, second, (a, b) => twoDigits(a) + mark + twoDigits(b));
  const hasDate = (year && month) || parts.some(({ kind }) => kind === "date");
  return parts.flatMap((part): TimePart[] => {
    if (year && month && part === year)
      return [{ ...part, ...joined(joined(year, month, "-"), day ?? constant("1"), "-"), kind: "date" }];
    if (part === hour && (hasDate || minute))
      return [{ ...part, ...joined(hour, minute ?? constant("0"), ":"), kind: "clock" }];
    return (year && month && (part === month || part === day)) || (hour && part === minute) ? [] : [part];
  });
}

/** Every slot of every day, from the first that has a row to the last. */
function nest(days: Timeline, slots: Timeline, pairs: number[][], name: string): Timeline {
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

export function rowTimes(table: Table, given: readonly TimePart[], context: ReadContext): RowTimes {
  const read = ({ texts, codes }: Coded, mayBeDates: boolean): Timeline =>
    readTimes({ texts, place: (code) => table.place(codes.indexOf(code)) }, mayBeDates, context);
  const parts = joinCalendar(given).sort((a, b) => Number(b.kind === "date") - Number(a.kind === "date"));
  const [outer, inner] = parts;
  const columns = given.map(({ column }) => column);
  if (parts.length > 2)
    throw new InputError(
      `${columnNames(columns)} of ${table.name} do not make one time; give \`time\` a date and a clock time, or a day and a slot`,
    );

  const isOneTime = !inner || (outer.kind === "date" && inner.kind === "clock");
  const joinText = (date: string, clock: string): string =>
    `${date.replace(/[T ]00:00(:00)?$/, "")} ${clock.replace(/\s*[-–~].*/, "")}`;
  const all = inner ? joinCoded(outer, inner, joinText) : outer;
  const { codes } = all;
  const timeline = (): Timeline => {
    if (isOneTime) return read(all, outer.role !== "index");
    const pairs: number[][] = [];
    codes.forEach((code, row) => (pairs[code] ??= [outer.codes[row], inner.codes[row]]));
    return nest(read(outer, true), read(inner, false), pairs, table.name);
  };
  return { columns, codes, count: all.texts.length, areDates: outer.kind === "date", timeline };
}

export function timesIn(table: Table, columns: readonly Column[], context: ReadContext): RowTimes {
  return rowTimes(
    table,
    columns.map((column) => partOf(table, column)),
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
  const parts = guessParts(table, columns);
  return parts.length > 0 ? rowTimes(table, parts, context) : undefined;
}
