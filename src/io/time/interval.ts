import { InputError } from "../../errors";
import { counted, quoted } from "../words";
import { DAY, HOUR, MINUTE, SECOND } from "./parse-time";

/** The mean month. Steps of whole months follow the calendar. */
export const MONTH = (365.2425 * DAY) / 12;

const UNITS: [name: string, length: number, spellings: RegExp][] = [
  ["year", 12 * MONTH, /^(y|yr|years?)$/],
  ["month", MONTH, /^(mo|months?)$/],
  ["week", 7 * DAY, /^(w|weeks?)$/],
  ["day", DAY, /^(d|days?)$/],
  ["hour", HOUR, /^(h|hrs?|hours?)$/],
  ["minute", MINUTE, /^(m|t|mins?|minutes?)$/],
  ["second", SECOND, /^(s|secs?|seconds?)$/],
  ["millisecond", 1, /^(ms|milliseconds?)$/],
];

/** Milliseconds in "15min", "1 h" or "day". */
export function parseInterval(text: string): number {
  const [, count, unit] = /^(\d*\.?\d*)\s*([a-z]+)$/.exec(text.trim().toLowerCase()) ?? [];
  const length = UNITS.find(([, , spellings]) => spellings.test(unit))?.[1] ?? NaN;
  const interval = Math.round(Number(count || 1) * length);
  if (interval >= 1) return interval;
  throw new InputError(
    `\`interval\` is ${quoted(text)}; give a number and a unit, as in 30s, 15min, 1h, 1d or 1month`,
  );
}

export function describeInterval(interval: number): string {
  const [name, length] = UNITS.find(([, each]) => interval % each === 0) ?? UNITS[UNITS.length - 1];
  return counted(interval / length, name);
}

/** Steps in a day; in a week for daily data; in a year for coarser data. */
export function usualPeriod(interval: number): number | undefined {
  const cycle =
    interval < DAY ? DAY : interval === DAY ? 7 * DAY : interval === 7 * DAY ? 364 * DAY : 12 * MONTH;
  return cycle % interval === 0 && cycle > interval ? cycle / interval : undefined;
}
