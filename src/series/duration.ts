import { select } from "./quantile";

export const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];

/** Never negative. On numbers as large as times, `%` is several times slower. */
export const modulo = (value: number, divisor: number): number =>
  value - divisor * Math.floor(value / divisor);

/** 0 is Monday. */
export const weekdayOf = (date: number): number => modulo(date + 3, 7);

/** Of a number of days since 1970. */
export const isoDate = (date: number): string => new Date(date * DAY).toISOString().slice(0, 10);

/** The mean month. Steps of whole months follow the calendar. */
export const MONTH = (365.2425 * DAY) / 12;

export const TIME_UNITS: [name: string, length: number, spellings: RegExp][] = [
  ["year", 12 * MONTH, /^(y|yr|years?)$/],
  ["month", MONTH, /^(mo|months?)$/],
  ["week", 7 * DAY, /^(w|weeks?)$/],
  ["day", DAY, /^(d|days?)$/],
  ["hour", HOUR, /^(h|hrs?|hours?)$/],
  ["minute", MINUTE, /^(m|t|mins?|minutes?)$/],
  ["second", SECOND, /^(s|secs?|seconds?)$/],
  ["millisecond", 1, /^(ms|milliseconds?)$/],
];

/** Milliseconds in "15min", "1 h" or "day"; NaN for any other text. */
export function durationOf(text: string): number {
  const [, count, unit] = /^(\d*\.?\d*)\s*([a-z]+)$/.exec(text.trim().toLowerCase()) ?? [];
  const length = TIME_UNITS.find(([, , spellings]) => spellings.test(unit))?.[1] ?? NaN;
  return Math.round(Number(count || 1) * length);
}

export function differences(times: ArrayLike<number>): number[] {
  const pauses: number[] = [];
  for (let step = 1; step < times.length; step++) pauses.push(times[step] - times[step - 1]);
  return pauses;
}

/** The median time from one step to the next; NaN with fewer than two steps. */
export function usualInterval(times: ArrayLike<number>): number {
  const pauses = new Float64Array(Math.max(0, times.length - 1));
  for (let step = 0; step < pauses.length; step++) pauses[step] = times[step + 1] - times[step];
  return select(pauses, pauses.length >> 1) ?? NaN;
}
