// Dates and times of day that only make sense as a whole column, such as 240125 or h7.
import type { ReadContext, ReadOptions } from "../read/options";
import { DAY, differences, HOUR, isoDate, SECOND } from "../../series/duration";
import { clockText, fullYear, numericDates, parseClock, parseLateStamp, parseStamp } from "./parse-time";
import { sortedDistinct } from "../../series/order";

/** Dates further apart than this are no likely series. */
const LONGEST_BREAK = 100 * DAY;
const DAY_NUMBERS = "spreadsheet day numbers";
const DIGIT_DATES = ["yyyymm", "yymmdd", "ddmmyy", "mmddyy", "ddmmyyyy", "mmddyyyy"];
const DIGIT_STAMPS = ["yymmddhh", "yymmddhhMM", "yymmddhhMMss"];
const PAIRED_DATES = ["yy-mm-dd", "dd-mm-yy", "mm-dd-yy"];
/** A day in hours, half hours, quarters, 10, 5 and single minutes. */
const SLOT_COUNTS = [24, 48, 96, 144, 288, 1440];
const FEWEST_HOURS = 6;
const FEWEST_STAMPS = 12;

/** Dates in full, and the form that they had. */
export interface Respelled {
  readonly texts: string[];
  readonly form: string;
  readonly widestGap: number;
  readonly isAmbiguous?: boolean;
}

/** A text of this form with its date in ISO 8601, or undefined. A time of day may follow a date with dashes. */
function inFull(form: string, typed: string): string | undefined {
  if (form === DAY_NUMBERS)
    return /^[2-6]\d{4}$/.test(typed) ? isoDate(numericDates([+typed])!.times[0] / DAY) : undefined;
  // A spreadsheet drops the leading zero.
  const text = typed.length === form.length - 1 && !form.includes("h") ? `0${typed}` : typed;
  const shape = form.includes("-") ? /^\d\d([-/.])\d\d\1\d\d($|[ T])/ : new RegExp(`^\\d{${form.length}}$`);
  const field = (letter: string): string => text.slice(form.indexOf(letter), form.lastIndexOf(letter) + 1);
  if (!shape.test(text) || (form.includes("yyyy") && !/^(19|20)/.test(field("y")))) return undefined;
  const date = `${fullYear(field("y"))}-${field("m")}-${field("d") || "01"}`;
  const whole = form.includes("h") ? fullYear(field("y")) + text.slice(2) : date + text.slice(form.length);
  return parseLateStamp(whole) && whole;
}

/** The forms under which all are dates, the most closely spaced first. An empty text stays so. */
function fittingForms(typed: readonly string[], forms: readonly string[]): Respelled[] {
  return forms
    .filter((form) => typed.every((text) => !text || inFull(form, text)))
    .map((form) => {
      const texts = typed.map((text) => text && inFull(form, text)!);
      const times = texts.flatMap((text) => parseLateStamp(text)?.wall["day-first"] ?? []);
      const widest = differences(sortedDistinct(times)).reduce((most, gap) => Math.max(most, gap), 0);
      return { form, texts, widestGap: widest / (form.includes("d") ? 1 : 31) };
    })
    .sort((a, b) => a.widestGap - b.widestGap);
}

export function tellOfDates({ form, isAmbiguous }: Respelled, { notes, warnings }: ReadContext): void {
  if (!isAmbiguous) notes.push(`Dates are read as ${form}.`);
  else warnings.push(`dates are read as ${form}; if they are not, give \`dates\` day-first or month-first`);
}

/** Dates of bare digits, under a heading that says `isDate`, or dates with their hours under any that says time. */
export function digitDates(texts: readonly string[], isDate: boolean, dates?: string): Respelled | undefined {
  const isAllowed = (form: string): boolean => isDate && (!dates || form[0] === dates[0]);
  // A few Unix times or counts may pass for dates with hours by chance, but not a whole column.
  const areDigits = texts.length >= FEWEST_STAMPS && texts.every((text) => /^\d*$/.test(text));
  const withHours = areDigits && !texts.every(parseStamp) ? DIGIT_STAMPS : [];
  for (const forms of [isDate ? [DAY_NUMBERS] : [], DIGIT_DATES.filter(isAllowed), withHours]) {
    const [best, second] = fittingForms(texts, forms);
    if (best)
      return { ...best, isAmbiguous: second?.widestGap <= Math.max(LONGEST_BREAK, 2 * best.widestGap) };
  }
  return undefined;
}

/** 24-01-25 with the year first, where with the year last the dates would lie years apart. */
export function yearFirstDates(texts: readonly string[], { dates }: ReadOptions): Respelled | undefined {
  if (dates || texts.every((text) => /^(01.01|31.12|12.31)/.test(text))) return undefined;
  const [best, second] = fittingForms(texts, PAIRED_DATES).filter((each) => each.widestGap <= LONGEST_BREAK);
  return best?.form === "yy-mm-dd" && !second ? { ...best, isAmbiguous: true } : undefined;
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

const withColon = (digits: string): string => digits.padStart(4, "0").replace(/..$/, ":$&");

/** 0000, 0015, ... 2345, perhaps without the leading zeros: evenly spaced as times, and not as numbers. */
export function digitClocks(texts: readonly string[]): string[] | undefined {
  const fits = (text: string): boolean => /^\d{0,3}[05]$/.test(text) && +text % 100 < 60 && +text < 3000;
  return texts.every(fits) && texts.some((text) => +text >= 100 * FEWEST_HOURS)
    ? texts.map(withColon)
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
  const forms = [...DIGIT_DATES, DAY_NUMBERS, ...(dates ? [] : ["yy-mm-dd", ...DIGIT_STAMPS])];
  return [text, ...forms.flatMap((form) => inFull(form, text) ?? [])];
}

/** Likewise a time of day: bare digits may be an hour, or hours and minutes. */
export function clockReadings(text: string): string[] {
  if (/^\d{1,4}$/.test(text)) return [`${text}:00`, withColon(text)];
  return fractionClocks([text]) ?? [spelledClockText(text) ?? text];
}
