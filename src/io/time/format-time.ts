import { DAY, HOUR, MINUTE, SECOND } from "./parse-time";

const ISO = /^\d{4}-\d\d(-\d\d(?:([T ])\d\d:\d\d(:\d\d(\.\d+)?)?)?)?/;

function zoneText(offset: number, example: string): string {
  if (offset === 0 && /z$/i.test(example)) return "Z";
  const clock = new Date(Math.abs(offset) % (24 * HOUR)).toISOString().slice(11, 16);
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
  return times.map((time, step) => {
    const text = new Date(time).toISOString().slice(0, -1).padEnd(length, "0").slice(0, length);
    return text.replace("T", separator) + (offsets ? zoneText(offsets[step], example) : "");
  });
}
