// Dates and times of day that only make sense as a whole column, such as 240125 or h7.
import type { ReadContext, ReadOptions } from "../read/options";
import { DAY, differences, HOUR, isoDate, MINUTE, SECOND } from "../../series/duration";
import { clockText, fullYear, numberStamp, parseClock, parseLateStamp, parseStamp } from "./parse-time";
import { sortedDistinct } from "../../series/order";

/** Dates further apart than this are no likely series. */
const LONGEST_BREAK = 100 * DAY;
const DIGIT_DATES = ["yyyymm", "yymmdd", "ddmmyy", "mmddyy", "ddmmyyyy", "mmddyyyy"];
const DIGIT_STAMPS = ["yymmddhh", "yymmddhhnn", "yymmddhhnnss"];
const PAIRED_DATES = ["yy-mm-dd", "dd-mm-yy", "mm-dd-yy"];
/** A day in hours, half hours, quarters, 10, 5 and single minutes. */
const SLOT_COUNTS = [24, 48, 96, 144, 288, 1440];
const FEWEST_HOURS = 6;
const FEWEST_STAMPS = 12;

export interface Respelled {
  readonly texts: string[];
  /** Says how they were read. */
  readonly account: string;
  readonly isDoubtful: boolean;
}

/** A text of this form with its date in ISO 8601, or undefined. A time of day may follow a date with dashes. */
function inFull(form: string, typed: string): string | undefined {
  // A spreadsheet drops the leading zero.
  const text = typed.length === form.length - 1 && !form.includes("h") ? `0${typed}` : typed;
  const fits = form.includes("-")
    ? /^\d\d([-/.])\d\d\1\d\d($|[ T])/.test(text)
    : text.length === form.length && /^\d+$/.test(text);
  const field = (letter: string): string => text.slice(form.indexOf(letter), form.lastIndexOf(letter) + 1);
  if (!fits || (form.includes("yyyy") && !/^(19|20)/.test(field("y")))) return undefined;
  const date = `${fullYear(field("y"))}-${field("m")}-${field("d") || "01"}`;
  const whole = form.includes("h")
    ? date.replaceAll("-", "") + text.slice(6)
    : date + text.slice(form.length);
  return parseLateStamp(whole) && whole;
}

/** The forms under which all are dates, the most closely spaced first. An empty text stays so. */
function fittingForms(
  typed: readonly string[],
  forms: readonly string[],
): { form: string; texts: string[]; widestGap: number }[] {
  return forms
    .filter((form) => typed.every((text) => !text || inFull(form, text)))
    .map((form) => {
      const texts = typed.map((text) => text && inFull(form, text)!);
      const gaps = differences(
        sortedDistinct(texts.filter(Boolean).map((text) => parseLateStamp(text)!.wall["day-first"])),
      );
      const widestGap = gaps.reduce((most, gap) => Math.max(most, gap), 0) / (form.includes("d") ? 1 : 31);
      return { form, texts, widestGap };
    })
    .sort((a, b) => a.widestGap - b.widestGap);
}

export function tellOfDates({ account, isDoubtful }: Respelled, { notes, warnings }: ReadContext): void {
  if (isDoubtful)
    warnings.push(`dates ${account}; if they are not so, give \`dates\` day-first or month-first`);
  else notes.push(`Dates ${account}.`);
}

function spreadsheetDay(text: string): string | undefined {
  const stamp = text.length === 5 ? numberStamp(text) : undefined;
  return stamp && isoDate(Math.floor(stamp.wall["day-first"] / DAY));
}

/** Dates of bare digits, under a heading that says `isDate`, or dates with their hours under any that says time. */
export function digitDates(
  texts: readonly string[],
  isDate: boolean,
  { dates }: ReadOptions,
): Respelled | undefined {
  if (isDate && texts.every((text) => !text || spreadsheetDay(text))) {
    const days = texts.map((text) => spreadsheetDay(text) ?? "");
    return { texts: days, account: "are read as spreadsheet day numbers", isDoubtful: false };
  }
  // A few Unix times or counts may pass for dates with hours by chance, but not a whole column.
  const mayHaveHours = texts.length >= FEWEST_STAMPS && !texts.every(parseStamp);
  const forms = DIGIT_DATES.filter((form) => isDate && (!dates || form[0] === dates[0]));
  const [best, second] =
    [forms, mayHaveHours ? DIGIT_STAMPS : []]
      .map((some) => fittingForms(texts, some))
      .find(({ length }) => length > 0) ?? [];
  if (!best) return undefined;
  const account = `such as ${texts.find(Boolean)} are read as ${best.form.replace("nn", "mm")}`;
  return { ...best, account, isDoubtful: second?.widestGap <= Math.max(LONGEST_BREAK, 2 * best.widestGap) };
}

/** 24-01-25 with the year first, where with the year last the dates would lie years apart. */
export function yearFirstDates(texts: readonly string[], { dates }: ReadOptions): Respelled | undefined {
  if (dates || texts.every((text) => /^(01.01|31.12|12.31)/.test(text))) return undefined;
  const [best, second] = fittingForms(texts, PAIRED_DATES).filter((each) => each.widestGap <= LONGEST_BREAK);
  if (best?.form !== "yy-mm-dd" || second) return undefined;
  return {
    ...best,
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
  return texts.some((text) => +text >= 100 * FEWEST_HOURS)
    ? clocks.map((each) => clockText(each))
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
  const fits = areHours
    ? isWholeDay || (numbers[0] > 1 && /^\d/.test(texts[0]))
    : isWholeDay && numbers[0] <= 1;
  if (!fits) return undefined;
  return numbers.map((hour, slot) => clockText(areHours ? hour * HOUR : (slot * DAY) / texts.length));
}

/** A date with no column beside it: as typed, and in full under each short form that it fits. */
export function dateReadings(text: string, { dates }: ReadOptions): string[] {
  const forms = [...DIGIT_DATES, ...(dates ? [] : ["yy-mm-dd", ...DIGIT_STAMPS])];
  return [text, ...forms.map((form) => inFull(form, text)), spreadsheetDay(text)].filter(
    (each) => each !== undefined,
  );
}

/** Likewise a time of day: bare digits may be an hour, or hours and minutes. */
export function clockReadings(text: string): string[] {
  if (/^\d{1,4}$/.test(text)) return [`${text}:00`, text.padStart(4, "0").replace(/..$/, ":$&")];
  return fractionClocks([text]) ?? [spelledClockText(text) ?? text];
}
