// Offsets from UTC, in milliseconds ahead of it.
import { refuse } from "../checks";
import { DAY } from "./duration";

export const HOUR = 3_600_000;

const zones = new Map<string, { format: Intl.DateTimeFormat; byDate: Map<number, number> }>();

/** That of a text such as "+08:00"; 0 if it has none. */
export function offsetOf(text: string): number {
  const [, sign, hours = "0", minutes = "0"] = /([+-])(\d\d):?(\d\d)?/.exec(text) ?? [];
  return (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes)) * 60_000;
}

/** That at the end of a time in ISO 8601. */
export function offsetWritten(label: string): number | undefined {
  const text = /:\d\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)$/.exec(label)?.[1];
  return text === undefined ? undefined : offsetOf(text);
}

/** That of a named zone at an instant. `Intl` is slow, so it is asked once a day, and more only when the clocks change. */
export function offsetIn(timeZone: string, instant: number): number {
  if (!zones.has(timeZone)) {
    const format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
    zones.set(timeZone, { format, byDate: new Map() });
  }
  const { format, byDate } = zones.get(timeZone)!;
  const ask = (time: number): number => offsetOf(format.format(time).replace(/.*GMT/, ""));
  const onDate = (date: number): number => byDate.get(date) ?? byDate.set(date, ask(date * DAY)).get(date)!;
  const date = Math.floor(instant / DAY);
  return onDate(date) === onDate(date + 1) ? onDate(date) : ask(instant);
}

export function checkTimeZone(timeZone: string): void {
  try {
    offsetIn(timeZone, 0);
  } catch {
    refuse("timeZone", timeZone, "the name of a zone, such as Europe/Berlin or America/Chicago");
  }
}
