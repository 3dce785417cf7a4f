import { formatTimes } from "./format-time";
import { DAY, SECOND } from "./parse-time";

const EXAMPLE = "1970-01-01 00:00:00";
const formats = new Map<string, Intl.DateTimeFormat>();

/** Milliseconds by which a named zone is ahead of UTC at an instant. */
function offsetIn(timeZone: string, instant: number): number {
  if (!formats.has(timeZone))
    formats.set(timeZone, new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" }));
  const [, sign, hours = "0", minutes = "0"] =
    /GMT([+-])?(\d\d)?:?(\d\d)?/.exec(formats.get(timeZone)!.format(instant)) ?? [];
  return (sign === "-" ? -60 : 60) * (60 * Number(hours) + Number(minutes)) * SECOND;
}

/** An instant in ISO 8601: on the clock of a named zone and with its offset, or else plainly in UTC. */
export function zonedText(instant: number, timeZone?: string): string {
  const withClock = instant % DAY !== 0;
  if (!(Math.abs(instant) < 2.5e14)) return "not a time";
  if (timeZone === undefined) return formatTimes([instant], withClock ? EXAMPLE : "")[0];
  const offset = offsetIn(timeZone, instant);
  return formatTimes([instant + offset], EXAMPLE, [offset])[0];
}
