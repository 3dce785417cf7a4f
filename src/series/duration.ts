export const [HOUR, DAY] = [3_600_000, 86_400_000];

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
  ["minute", 60_000, /^(m|t|mins?|minutes?)$/],
  ["second", 1000, /^(s|secs?|seconds?)$/],
  ["millisecond", 1, /^(ms|milliseconds?)$/],
];

/** Milliseconds in "15min", "1 h" or "day"; NaN for any other text. */
export function durationOf(text: string): number {
  const [, count, unit] = /^(\d*\.?\d*)\s*([a-z]+)$/.exec(text.trim().toLowerCase()) ?? [];
  const length = TIME_UNITS.find(([, , spellings]) => spellings.test(unit))?.[1] ?? NaN;
  return Math.round(Number(count || 1) * length);
}

/** The median time from one step to the next; NaN with fewer than two steps. */
export function usualInterval(times: ArrayLike<number>): number {
  const pauses = Float64Array.from({ length: times.length - 1 }, (_, step) => times[step + 1] - times[step]);
  return pauses.sort()[pauses.length >> 1] ?? NaN;
}
