// Dates and times of day that only make sense as a whole column, such as 240125 or h7.
import type { ReadContext, ReadOptions } from "../read/options";
import { differences } from "./grid";
import {
  clockText,
  DAY,
  fullYear,
  HOUR,
  MINUTE,
  numericDates,
  parseClock,
  parseStamp,
  SECOND,
  utcDay,
} from "./parse-time";

/** Dates further apart than this are no likely series. */
const LONGEST_BREAK = 100 * DAY;
const DIGIT_FORMS = ["yyyymm", "yymmdd", "ddmmyy", "mmddyy", "ddmmyyyy", "mmddyyyy"];
const THREE_PAIRS = /^(\d\d)([-/.])(\d\d)\2(\d\d)(?=$|[ T])/;
/** A day in hours, half hours, quarters, 10, 5 and single minutes. */
const SLOT_COUNTS = [24, 48, 96, 144, 288, 1440];
const FEWEST_HOURS = 6;
const FEWEST_STAMPS = 12;

interface DateForm {
  readonly form: string;
  readonly days: number[];
  readonly widestGap: number;
}

function dayIn(form: string, typed: string): number {
  // A spreadsheet drops the leading zero.
  const digits = typed.length === form.length - 1 ? `0${typed}` : typed;
  const field = (letter: string): string => digits.slice(form.indexOf(letter), form.lastIndexOf(letter) + 1);
  if (digits.length !== form.length || (form.includes("yyyy") && !/^(19|20)/.test(field("y")))) return NaN;
  return utcDay(fullYear(field("y")), +field("m"), form.includes("d") ? +field("d") : 1);
}

/** The forms under which all are dates, the most closely spaced first. */
function fittingForms(digits: readonly string[], forms: readonly string[]): DateForm[] {
  return forms
    .flatMap((form) => {
      if (digits.some((text) => Number.isNaN(dayIn(form, text)))) return [];
      const days = digits.map((text) => dayIn(form, text));
      const gaps = differences(Array.from(Float64Array.from(new Set(days)).sort()));
      const widestGap = gaps.reduce((most, gap) => Math.max(most, gap), 0) / (form.includes("d") ? 1 : 31);
      return [{ form, days, widestGap }];
    })
    .sort((a, b) => a.widestGap - b.widestGap);
}

const isoDay = (time: number): string => new Date(time).toISOString().slice(0, 10);

export interface Respelled {
  readonly texts: string[];
  /** Says how they were read. */
  readonly account: string;
  readonly isDoubtful: boolean;
}

export function tellOfDates({ account, isDoubtful }: Respelled, { notes, warnings }: ReadContext): void {
  if (isDoubtful)
    warnings.push(`dates ${account}; if they are not so, give \`dates\` day-first or month-first`);
  else notes.push(`Dates ${account}.`);
}

/** Dates of bare digits, in ISO 8601. An empty text stays so. */
export function digitDates(texts: readonly string[], { dates }: ReadOptions): Respelled | undefined {
  const filled = texts.filter(Boolean);
  if (filled.length === 0 || !filled.every((text) => /^\d{5,8}$/.test(text))) return undefined;
  if (filled.every((text) => text.length === 5)) {
    const days = numericDates(filled.map(Number));
    const toDay = (text: string): string => text && isoDay(numericDates([+text])!.times[0]);
    if (days) return { texts: texts.map(toDay), account: `are read as ${days.kind}`, isDoubtful: false };
  }
  const forms = DIGIT_FORMS.filter((form) => !dates || form[0] === dates[0]);
  const [best, second] = fittingForms(filled, forms);
  if (!best) return undefined;
  return {
    texts: texts.map((text) => text && isoDay(dayIn(best.form, text))),
    account: `such as ${filled[0]} are read as ${best.form}`,
    isDoubtful: second?.widestGap <= Math.max(LONGEST_BREAK, 2 * best.widestGap),
  };
}

/** 24012506 and 2401250615. A few Unix times or counts may pass for these by chance, but not a whole column. */
export function digitStamps(texts: readonly string[]): Respelled | undefined {
  const { length } = texts[0] ?? "";
  if (texts.length < FEWEST_STAMPS || ![8, 10, 12].includes(length)) return undefined;
  const inFull = (text: string): string => fullYear(text.slice(0, 2)) + text.slice(2);
  const fits = (text: string): boolean =>
    text.length === length && /^\d+$/.test(text) && !!parseStamp(inFull(text));
  if (!texts.every(fits) || texts.every(parseStamp)) return undefined;
  const account = `such as ${texts[0]} are read as ${"yymmddhhmmss".slice(0, length)}`;
  return { texts: texts.map(inFull), account, isDoubtful: false };
}

/** 24-01-25 with the year first, where with the year last the dates would lie years apart. */
export function yearFirstDates(texts: readonly string[], { dates }: ReadOptions): Respelled | undefined {
  if (dates || !texts.every((text) => THREE_PAIRS.test(text))) return undefined;
  const digits = texts.map((text) => text.slice(0, 8).replace(/\D/g, ""));
  const isYearly = digits.every((text) => /^(0101|3112|1231)/.test(text));
  const likely = fittingForms(digits, DIGIT_FORMS.slice(1, 4)).filter(
    (each) => each.widestGap <= LONGEST_BREAK,
  );
  if (isYearly || likely.length !== 1 || likely[0].form !== "yymmdd") return undefined;
  return {
    texts: texts.map((text, at) => isoDay(likely[0].days[at]) + text.slice(8)),
    account: `such as ${texts[0].slice(0, 8)} are read with the year first`,
    isDoubtful: true,
  };
}

const NAMED_HOUR = /^(?:(?:he?|hr|hour|stunde|hora|heure)[ _]?(\d\d?)|(\d\d?) ?(?:h|hrs?|uhr|时|時|点|시))$/i;
const HOUR_RANGE = /^(\d\d?)[h时時시]? ?(?:[-–~_]|to) ?(\d\d?) ?(?:h|uhr|时|時|시)?$/i;
/** 18.00.00, and R's X18.00. A bare 18.00 may be a milepost. */
const DOTTED_CLOCK = /^(X\d\d?\.\d\d|X?\d\d?\.\d\d\.\d\d)$/;

function spelledClock(text: string): number {
  if (DOTTED_CLOCK.test(text)) return parseClock(text.replace("X", "").replaceAll(".", ":"));
  const [, named, suffixed] = NAMED_HOUR.exec(text) ?? [];
  if (named ?? suffixed) return parseClock(`${named ?? suffixed}:00`);
  const [, from, to] = HOUR_RANGE.exec(text) ?? [];
  return from && (+to - +from + 24) % 24 <= 6 ? parseClock(`${from}:00`) : parseClock(text);
}

/** "h7", "7h", "07-08" or "07:00" as a time of day; undefined for other text. */
export function spelledClockText(text: string): string | undefined {
  if (parseClock(text) >= 0) return text;
  return spelledClock(text) >= 0 ? clockText(spelledClock(text)) : undefined;
}

/** 0000, 0015, ... 2345, perhaps without the leading zeros: evenly spaced as times, and not as numbers. */
export function digitClocks(texts: readonly string[]): string[] | undefined {
  if (!texts.every((text) => /^\d{0,3}[05]$/.test(text) && +text % 100 < 60 && +text < 3000))
    return undefined;
  const clocks = texts.map((text) => Math.floor(+text / 100) * HOUR + (+text % 100) * MINUTE);
  return clocks.some((clock) => clock >= FEWEST_HOURS * HOUR)
    ? clocks.map((clock) => clockText(clock))
    : undefined;
}

/** A spreadsheet's times of day, where their format was lost: 0.25 is 06:00. */
export function fractionClocks(texts: readonly string[]): string[] | undefined {
  if (!texts.every((text) => /^(0([.,]\d+)?|1)$/.test(text)) || !texts.some((text) => text.length > 1))
    return undefined;
  return texts.map((text) => clockText(Math.round((Number(text.replace(",", ".")) * DAY) / SECOND) * SECOND));
}

/** Headings that count a day's slots from 0 or 1, as V00 to V95 do, or some of its hours. */
export function countedClocks(texts: readonly string[]): string[] | undefined {
  const numbers = texts.map((text) => Number(/\d+/.exec(text)?.[0]));
  const areHours = texts.length <= 24 && numbers.every((number) => number < 30);
  const follows = (number: number, at: number): boolean =>
    at === 0 || number === numbers[at - 1] + 1 || (areHours && number === numbers[at - 1] - 23);
  if (texts.length < FEWEST_HOURS || !numbers.every(follows)) return undefined;
  const isWholeDay = SLOT_COUNTS.includes(texts.length);
  if (areHours)
    return isWholeDay || (numbers[0] > 1 && /^\d/.test(texts[0]))
      ? numbers.map((hour) => clockText(hour * HOUR))
      : undefined;
  return isWholeDay && numbers[0] <= 1
    ? texts.map((_, slot) => clockText((slot * DAY) / texts.length))
    : undefined;
}

/** A date with no column beside it: as typed, and in full under each short form that it fits. */
export function dateReadings(text: string, { dates }: ReadOptions): string[] {
  const isYearFirst = !dates && (THREE_PAIRS.test(text) || /^(\d\d){4,6}$/.test(text));
  const days = /^\d{5,8}$/.test(text)
    ? fittingForms([text], DIGIT_FORMS).map(({ days }) => isoDay(days[0]))
    : [];
  const serial = /^\d{5}$/.test(text) ? (digitDates([text], {})?.texts ?? []) : [];
  return [text, ...days, ...serial, ...(isYearFirst ? [fullYear(text.slice(0, 2)) + text.slice(2)] : [])];
}

/** Likewise a time of day: bare digits may be an hour, or hours and minutes. */
export function clockReadings(text: string): string[] {
  if (/^\d{1,4}$/.test(text)) return [`${text}:00`, text.padStart(4, "0").replace(/..$/, ":$&")];
  return fractionClocks([text]) ?? [spelledClockText(text) ?? text];
}
