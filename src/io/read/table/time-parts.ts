// Which of a table's columns hold the time, or a part of it.
import { InputError } from "../../../errors";
import type { ReadOptions } from "../options";
import { DAY } from "../../../series/duration";
import { parseStamp } from "../../time/parse-time";
import { kindOfTimes, type TimeKind } from "../../time/read-times";
import {
  digitClocks,
  digitDates,
  fractionClocks,
  type Respelled,
  spelledClockText,
} from "../../time/short-forms";
import { columnNames } from "./columns";
import { isTimeRole, plainHeading, type Role } from "./headings";
import { type Coded, joinCoded } from "./coded";
import type { Column } from "./column";
import type { Table } from "./table";

export interface TimePart extends Coded {
  readonly column: Column;
  readonly role?: Role;
  readonly kind: TimeKind;
  /** Where the dates were bare digits. */
  readonly respelled?: Respelled;
}

/** A long table has few columns. */
export const NARROW = 12;

const DATE_HEADING = /date|datum|fecha|日期|^(day|tag|jour|month|monat|ds|dt)$|yymm/;

export function partOf(column: Column, options: ReadOptions): TimePart {
  const labels = column.coded;
  const part = { ...labels, column, role: column.role, kind: kindOfTimes(labels.texts) };
  const mayBeDigits = part.kind === "number" && DATE_HEADING.test(plainHeading(column.heading));
  const respelled =
    mayBeDigits || isTimeRole(part.role) ? digitDates(labels.texts, mayBeDigits, options.dates) : undefined;
  return respelled ? { ...part, texts: respelled.texts, kind: "date", respelled } : part;
}

/** Beside a date, 0615 and 06-07 are times of day. */
export function asClock(part: TimePart): TimePart {
  if (part.kind === "date" || part.kind === "clock" || part.role === "minute") return part;
  const isHour = (text: string): boolean => /^\d\d?$/.test(text) && +text <= 24;
  // Under "slot" or "period", 24 numbers may as well be half hours.
  if (part.texts.length === 24 && part.texts.every(isHour) && /^(time|zeit|时间)$/i.test(part.column.heading))
    return { ...part, role: "hour" };
  const clocks = digitClocks(part.texts) ?? fractionClocks(part.texts) ?? part.texts.map(spelledClockText);
  return clocks.every(Boolean) ? { ...part, texts: clocks as string[], kind: "clock" } : part;
}

/** A heading such as "t" may also be a sensor's name, and an id may look like a date. */
function canBeTime({ texts, kind, role, column }: TimePart, columns: readonly Column[]): boolean {
  if (kind === "date" || kind === "clock") return role !== "sensor" || column.words > 0;
  if (!isTimeRole(role) || !texts.some(Boolean)) return false;
  if (kind === "label") return true;
  const values = texts.map((text) => Number(text.replace(",", ".")));
  if (values.every((value, at) => !(value < values[at - 1]))) return true;
  const isCountOrDate = values.every((value) => !(value % 1)) || values[0] > 20_000;
  return isCountOrDate && (column === columns[0] || columns.length < NARROW);
}

const withRoles = (parts: TimePart[], ...roles: Role[]): TimePart[] =>
  roles.flatMap((role) => parts.find((part) => part.role === role) ?? []);

/** The finest column of dates, or else year, month and day. */
function dateParts(table: Table, parts: TimePart[]): TimePart[] {
  const dates = parts.filter(({ kind }) => kind === "date");
  if (dates.length === 0)
    return withRoles(parts, "year", "month").length === 2 ? withRoles(parts, "year", "month", "day") : [];
  const detail = ({ texts }: TimePart): number => texts.length + Number(texts[0].includes(":")) / 2;
  const finest = dates.reduce((best, part) => (detail(part) > detail(best) ? part : best));
  const follows = (other: TimePart): boolean => joinCoded(finest, other).texts.length === finest.texts.length;
  if (dates.every((other) => other === finest || follows(other))) return [finest];
  const names = columnNames(dates.map(({ column }) => column));
  throw new InputError(`${table.name} has dates in ${names}; name the column to use with \`time\``);
}

function clockParts(parts: TimePart[]): TimePart[] {
  const clock = parts.find(({ kind }) => kind === "clock");
  if (clock) return [clock];
  return withRoles(parts, "hour").length > 0 ? withRoles(parts, "hour", "minute") : [];
}

export function hasClock(texts: readonly string[]): boolean {
  return texts
    .slice(0, 100)
    .some((text) => Object.values(parseStamp(text)?.wall ?? {}).some((time) => time % DAY));
}

export function guessTimeParts(table: Table, columns: readonly Column[], options: ReadOptions): TimePart[] {
  const parts = columns
    .filter(({ typed }) => typed)
    .map((column) => partOf(column, options))
    .filter((part) => canBeTime(part, columns));
  const [date, clock] = [dateParts(table, parts), clockParts(parts)];
  const counters = parts.filter((part) => part.kind !== "date" && ![...date, ...clock].includes(part));
  const isWhole = ({ texts }: TimePart): boolean =>
    (texts.length === table.rows && table.rows > 1) || hasClock(texts);
  if (date.length === 1 && isWhole(date[0])) return date;
  if (date.length > 0) {
    const slots = counters.filter(({ role, kind }) => role === "time" && kind === "number");
    const spelled = counters.filter((part) => part.role === "time" && asClock(part).kind === "clock");
    return [...date, ...(clock.length > 0 ? clock : [...spelled, ...slots].slice(0, 1))];
  }

  // No dates: one column that counts the steps, or a day and a place within it.
  const counter = [...counters, ...clock].find(({ texts }) => texts.length === table.rows);
  if (counter) return [counter];
  const daysFirst = counters.toSorted((a, b) => Number(b.role === "day") - Number(a.role === "day"));
  return clock.length > 0 ? [...daysFirst.slice(0, 1), ...clock] : daysFirst.slice(0, 2);
}
