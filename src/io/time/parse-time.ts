// Dates and clock times as people write them. Date.parse is never used: it depends on the machine's zone.
import type { Written } from "../../series/timeline";
import { DAY, HOUR, MINUTE, SECOND } from "../../series/duration";

export const DATE_ORDERS = ["day-first", "month-first"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export interface Stamp extends Omit<Written, "time"> {
  /** Milliseconds since 1970 on the writer's clock, under each reading of 01/02/2024; NaN where that is no date. */
  readonly wall: Record<DateOrder, number>;
}

export const writtenAs = ({ wall, ...rest }: Stamp, order: DateOrder): Written => ({
  time: wall[order],
  ...rest,
});

export const dependsOnOrder = ({ wall }: Stamp): boolean => wall["day-first"] !== wall["month-first"];

const MONTHS = "january february march april may june july august september october november december";
const CLOCK = String.raw`(\d{1,2})(?:[:h时](\d\d)分?(?::(\d\d)(?:[.,](\d+))?)?|(?=\s*[ap]\.?m))\s*(?:([ap])\.?m\.?)?`;
const ZONE = String.raw`\s*(z|utc|gmt)?\s*(?:([+-])(\d\d):?(\d\d)?)?`;
const CLOCK_ALONE = new RegExp(`^${CLOCK}$`, "i");
const CLOCK_AT_END = new RegExp(String.raw`(?:[t_\s]|(?<=日))${CLOCK}${ZONE}$`, "i");
const COMPACT = /^(\d{8})[T _]?(\d\d)(\d\d)?(\d\d)?(Z?)$/;
const LONGEST_TIME = 64;
/** Timetables count on past midnight, as in 25:10. */
const LAST_HOUR = 47;

/** NaN unless the day exists. */
export function utcDay(year: number, month: number, day: number): number {
  const time = Date.UTC(year, month - 1, day);
  const isRight =
    year >= 1000 &&
    month >= 1 &&
    month <= 12 &&
    day >= 1 &&
    (day <= 28 || new Date(time).getUTCDate() === day);
  return isRight ? time : NaN;
}

function clockTime([, hours, minutes = "0", seconds = "0", fraction = "0", half]: RegExpExecArray): number {
  if (+hours > (half ? 12 : LAST_HOUR) || +minutes > 59 || +seconds > 60) return NaN;
  const hour = half ? (+hours % 12) + (/p/i.test(half) ? 12 : 0) : +hours;
  return hour * HOUR + +minutes * MINUTE + Math.round(Number(`${seconds}.${fraction}`) * SECOND);
}

function clockAlone(text: string): number {
  const match = CLOCK_ALONE.exec(text);
  return match ? clockTime(match) : NaN;
}

/** Milliseconds since midnight of "6:30" or "6:30 PM", or to the start of "06:30-06:45" or "0630-0645"; else NaN. */
export function parseClock(text: string): number {
  if (text.length > LONGEST_TIME) return NaN;
  const [from, to, more] = text
    .replace(/^([0-2]\d)([0-5][05]) ?[-–~] ?([0-2]\d)([0-5][0459])$/, "$1:$2-$3:$4")
    .split(/\s*(?:[-–~]|to)\s*/i);
  if (to === undefined) return clockAlone(from);
  const end = clockAlone(to);
  if (more !== undefined || Number.isNaN(end)) return NaN;
  if (!/m\.?$/i.test(to) || /m\.?$/i.test(from)) return clockAlone(from);
  // In "11:00-12:00 PM" the start is whichever 11:00 comes just before the end.
  const morning = clockAlone(`${from} am`);
  return (end - morning + DAY) % DAY > DAY / 2 ? morning + DAY / 2 : morning;
}

/** "06:30", or "25:10" on the next day, with seconds where it has them. */
export function clockText(clock: number, withSeconds = false): string {
  const length = clock % SECOND !== 0 ? 23 : withSeconds || clock % MINUTE !== 0 ? 19 : 16;
  return String(Math.floor(clock / HOUR)).padStart(2, "0") + new Date(clock).toISOString().slice(13, length);
}

export const fullYear = (year: string): number =>
  year.length > 2 ? +year : +year + (+year < 69 ? 2000 : 1900);

function namedDate(text: string): number {
  const words = text.toLowerCase().match(/[a-z]+/g) ?? [];
  const numbers = text.match(/\d+/g) ?? [];
  const [name, ...others] = words.filter((word) => !/^(st|nd|rd|th|of)$/.test(word));
  const month = MONTHS.split(" ").findIndex((each) => each.startsWith(name)) + 1;
  const [first, second] = numbers;
  if (!(name?.length >= 3) || others.length > 0 || first === undefined || numbers.length > 2) return NaN;
  if (second === undefined)
    return first.length === 4 || /^[a-z]+-\d\d$/i.test(text) ? utcDay(fullYear(first), month, 1) : NaN;
  return first.length === 4 ? utcDay(+first, month, +second) : utcDay(fullYear(second), month, +first);
}

/** Days, months and quarters that can be read in only one way. */
const PLAIN_DATES = [
  /^(?<y>\d{4})[-/.年] ?(?<m>\d\d?)[-/.月] ?(?<d>\d\d?)[日.]?$/,
  /^(?<y>\d{4})(?<m>\d\d)(?<d>\d\d)$/,
  /^(?<y>(1[89]|2\d)\d\d)[-/M年](?<m>\d\d?)月?$/,
  /^(?<m>\d\d?)[-/](?<y>(1[89]|2\d)\d\d)$/,
  /^(?<y>\d{4})[- ]?Q(?<q>[1-4])$/i,
];

/** The day under the day-first and the month-first reading. */
function parseDate(text: string): [number, number] {
  const [, first, , second, year] = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text) ?? [];
  if (year) return [utcDay(fullYear(year), +second, +first), utcDay(fullYear(year), +first, +second)];
  const { y, m, q, d = 1 } = PLAIN_DATES.find((form) => form.test(text))?.exec(text)!.groups ?? {};
  const time = y ? utcDay(+y, q ? 3 * +q - 2 : +m, +d) : namedDate(text);
  return [time, time];
}

const SPAN_MARK = /\s+(?:to|until|bis|-)\s+|\s*(?:[–~]|\.\.)\s*|(?<=\d-\d\d(?:[T ][\d:.Z+-]+)?)\/(?=\d{4}-)/i;

/** The two ends of a span such as "2024-12-24 to 2024-12-26" or "01.10.2024 06:00 - 07:00", or else the text alone. */
export function endsOf(text: string): string[] {
  // Grids name the zone of each end where the clocks change.
  const ends = text.split(SPAN_MARK).map((end) => end.replace(/\s*\([A-Z]{3,4}\)$/, ""));
  const isTime = (end: string): boolean => singleStamp(LAST_HOUR, end) !== undefined;
  const isSpan = ends.length === 2 && isTime(ends[0]) && (isTime(ends[1]) || parseClock(ends[1]) >= 0);
  return isSpan ? ends : [text];
}

const ISO_STAMP = /^\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d)?$/;

const twoDigits = (text: string, at: number): number =>
  10 * (text.charCodeAt(at) & 15) + (text.charCodeAt(at + 1) & 15);

/** The commonest form by far, read many times as fast as the others. NaN for any other text. */
export function isoTime(typed: string): number {
  if (!ISO_STAMP.test(typed)) return NaN;
  const seconds = typed.length > 16 ? twoDigits(typed, 17) : 0;
  const clock = twoDigits(typed, 11) * HOUR + twoDigits(typed, 14) * MINUTE + seconds * SECOND;
  const year = 100 * twoDigits(typed, 0) + twoDigits(typed, 2);
  return utcDay(year, twoDigits(typed, 5), twoDigits(typed, 8)) + clock;
}

/** Undefined for text that is no date. A span stands for its start. Only some files count on past midnight: in others, 25:00 is a mistake. */
export function parseLateStamp(typed: string, lastHour = LAST_HOUR): Stamp | undefined {
  if (typed.length > LONGEST_TIME) return undefined;
  const time = isoTime(typed);
  if (!Number.isNaN(time)) return { wall: { "day-first": time, "month-first": time }, offset: undefined };
  return singleStamp(lastHour, SPAN_MARK.test(typed) ? endsOf(typed)[0] : typed);
}

export const parseStamp = (typed: string): Stamp | undefined => parseLateStamp(typed, 24);

function singleStamp(lastHour: number, typed: string): Stamp | undefined {
  const text = typed
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i, "")
    .replace(/^(\d{4}-\d\d-\d\d[T ]\d\d)$/, "$1:00")
    .replace(/(?<=\d[-/.]\d{2,4}[ T])\d\d?(\.\d\d){1,2}$/, (dotted) => dotted.replaceAll(".", ":"))
    .replace(COMPACT, (_, day, h, m = "00", s = "00", z) => `${day} ${h}:${m}:${s}${z}`);
  const clock = CLOCK_AT_END.exec(text);
  if (clock && +clock[1] > lastHour) return undefined;
  const time = clock ? clockTime(clock) : 0;
  const [dayFirst, monthFirst] = parseDate(clock ? text.slice(0, clock.index).replace(/[,\s]+$/, "") : text);
  if (Number.isNaN(dayFirst + time) && Number.isNaN(monthFirst + time)) return undefined;

  const [zone, sign, hours = "0", minutes = "0"] = clock?.slice(6) ?? [];
  const offset = zone || sign ? (sign === "-" ? -1 : 1) * (+hours * HOUR + +minutes * MINUTE) : undefined;
  return { wall: { "day-first": dayFirst + time, "month-first": monthFirst + time }, offset };
}

/** No count of rows comes near this, so a larger label is a time under any heading. */
export const LEAST_UNIX_TIME = 1e8;

/** Plain numbers that are dates under a heading such as "time": each kind has a range of its own. */
const NUMERIC_DATES: [least: number, most: number, kind: string, toTime: (value: number) => number][] = [
  [20_000, 70_000, "spreadsheet day numbers", (days) => Math.round((days - 25_569) * 86_400) * SECOND],
  [700_000, 770_000, "MATLAB day numbers", (days) => Math.round((days - 719_529) * 86_400) * SECOND],
  [1e8, 5e9, "Unix seconds, in UTC", (seconds) => Math.round(seconds * SECOND)],
  [1e11, 5e12, "Unix milliseconds, in UTC", Math.round],
  [1e14, 5e15, "Unix microseconds, in UTC", (micro) => Math.round(micro / 1e3)],
  [1e17, 5e18, "Unix nanoseconds, in UTC", (nano) => Math.round(nano / 1e6)],
];

export function numericDates(
  values: readonly number[],
): { kind: string; times: number[]; writtenIn?: string } | undefined {
  const fits = (least: number, most: number): boolean =>
    values.every((each) => each >= least && each <= most);
  const [least = 0, , kind, toTime] = NUMERIC_DATES.find(([least, most]) => fits(least, most)) ?? [];
  const writtenIn = least >= LEAST_UNIX_TIME ? "UTC" : undefined;
  return toTime && { kind: kind!, times: values.map(toTime), writtenIn };
}

/** A lone number as a date. */
export function numberStamp(text: string): Stamp | undefined {
  const { times: [time] = [], writtenIn } = numericDates([Number(text)]) ?? {};
  if (time === undefined) return undefined;
  return {
    wall: { "day-first": time, "month-first": time },
    offset: writtenIn ? 0 : undefined,
    isNumber: true,
  };
}
