import { DAY, MINUTE, SECOND } from "../../series/duration";
import { memoized } from "../../memoized";

const ISO = /^\d{4}-\d\d(-\d\d(?:([T ])\d\d:\d\d(:\d\d(\.\d+)?)?)?)?/;

const DATE_LENGTH = "2024-01-31".length;

function zoneText(offset: number, example: string): string {
  if (offset === 0 && /z$/i.test(example)) return "Z";
  const clock = new Date(Math.abs(offset) % DAY).toISOString().slice(11, 16);
  return (offset < 0 ? "-" : "+") + clock;
}

/**
 * Times in ISO 8601, as precise as they need. Where `example`, one of the times as typed, is ISO already,
 * they are written just like it.
 */
export function formatTimes(wall: ArrayLike<number>, example = "", offsets?: ArrayLike<number>): string[] {
  const times = Array.from(wall);
  const allWhole = (unit: number): boolean => times.every((time) => time % unit === 0);
  const [typed = "", , separator = " ", , fraction = ""] = ISO.exec(example) ?? [];
  const isMonthly = typed.length === 7 && times.every((time) => new Date(time).getUTCDate() === 1);
  const needed =
    allWhole(DAY) && !offsets ? (isMonthly ? 7 : 10) : allWhole(MINUTE) ? 16 : allWhole(SECOND) ? 19 : 23;
  const length = Math.max(needed, typed.length - Math.max(0, fraction.length - 10));
  // Dates and times of day each come again and again, and are slow to spell.
  const spell = (time: number): string =>
    new Date(time).toISOString().slice(0, -1).replace("T", separator).padEnd(length, "0").slice(0, length);
  const dateOf = memoized((day: number) => spell(day * DAY).slice(0, DATE_LENGTH));
  const clockOf = memoized((time: number) => spell(time).slice(DATE_LENGTH));
  return times.map((time, step) => {
    const day = Math.floor(Math.trunc(time) / DAY);
    const text = dateOf(day) + clockOf(Math.trunc(time) - day * DAY);
    return offsets ? text + zoneText(offsets[step], example) : text;
  });
}
