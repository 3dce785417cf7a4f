// Times that NumPy, pandas and Arrow store as whole numbers.
import { InputError } from "../../errors";
import { DAY, durationOf, SECOND } from "../../series/duration";

const TICKS_A_SECOND: Record<string, number> = { s: 1, ms: 1e3, us: 1e6, ns: 1e9 };
const NOT_A_TIME = -(2 ** 63);
const MONTHS: Record<string, number> = { M: 1, Q: 3, Y: 12, A: 12 };

/** NaN for NaT. */
export function toSeconds(ticks: number, unit: string): number {
  return ticks === NOT_A_TIME ? NaN : ticks / TICKS_A_SECOND[unit];
}

export const toMilliseconds = (ticks: number, unit: string): number =>
  Math.round(toSeconds(ticks, unit) * SECOND);

/** Period 0 holds 1 January 1970, a Thursday; but week 1 is the one that starts in the 7 days from 29 December 1969. */
function startOf(ordinal: number, unit: string, lastPart?: string): number {
  const place = (names: string): number => names.indexOf(lastPart ?? "") / 3;
  if (unit === "W") return (7 * ordinal - 10 + place("SUNMONTUEWEDTHUFRISAT")) * DAY;
  if (unit === "B") return (ordinal + 2 * Math.floor((ordinal + 3) / 5)) * DAY;
  if (!Object.hasOwn(MONTHS, unit)) return ordinal * (unit === "L" ? 1 : durationOf(unit));
  return Date.UTC(1970, ordinal * MONTHS[unit] - place("DECNOVOCTSEPAUGJULJUNMAYAPRMARFEBJAN"));
}

/** When a pandas period starts, from its number. `frequency` is as in "15min", "M" or "W-SUN". */
export function periodStart(frequency: string, file: string): (ordinal: number) => number {
  const [, unit, lastPart] = /^\d*([a-z]+?)E?(?:-(\w+))?$/i.exec(frequency) ?? [];
  if (!Number.isNaN(startOf(0, unit, lastPart)))
    return (ordinal) => (ordinal === NOT_A_TIME ? NaN : startOf(ordinal, unit, lastPart));
  throw new InputError(
    `${file} has periods of ${frequency}, which are not read; save it after to_timestamp()`,
  );
}
