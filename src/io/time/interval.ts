import { counted } from "../../words";
import { DAY, durationOf, MONTH, TIME_UNITS } from "../../series/duration";
import { refuse } from "../../checks";

export function parseInterval(text: string): number {
  const interval = durationOf(text);
  return interval >= 1
    ? interval
    : refuse("interval", text, "a number and a unit, as in 30s, 15min, 1h, 1d or 1month");
}

export function describeInterval(interval: number): string {
  const [name, length] = TIME_UNITS.find(([, each]) => interval % each === 0) ?? TIME_UNITS.at(-1)!;
  return counted(interval / length, name);
}

/** Steps in a day; in a week for daily data; in a year for coarser data. */
export function usualPeriod(interval: number): number | undefined {
  const cycle =
    interval < DAY ? DAY : interval === DAY ? 7 * DAY : interval === 7 * DAY ? 364 * DAY : 12 * MONTH;
  return cycle % interval === 0 && cycle > interval ? cycle / interval : undefined;
}
