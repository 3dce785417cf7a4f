import { InputError } from "../../errors";
import { quoted } from "../words";
import { formatTimes } from "./format-time";
import { DAY, MINUTE } from "./parse-time";

/** A name such as "Europe/Berlin", or milliseconds ahead of UTC. */
export type Zone = string | number;

const EXAMPLE = "1970-01-01 00:00:00";
const MOST_REMEMBERED = 1 << 20;
const formats = new Map<string, Intl.DateTimeFormat>();

/** Milliseconds by which a named zone is ahead of UTC at an instant. */
function offsetIn(timeZone: string, instant: number): number {
  if (!formats.has(timeZone))
    formats.set(timeZone, new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" }));
  return offsetOf(formats.get(timeZone)!.format(instant).replace(/.*GMT/, ""));
}

function offsetOf(text: string): number {
  const [, sign, hours = "0", minutes = "0"] = /([+-])(\d\d):?(\d\d)?/.exec(text) ?? [];
  return (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes)) * MINUTE;
}

/** From a zone's name, the path of its file, or an offset such as "+08:00". */
export function zoneNamed(text: string, file: string): Zone {
  if (/^(UTC)?[+-]\d\d:?\d\d$/.test(text)) return offsetOf(text);
  const name = text.replace(/^.*zoneinfo\/|^dateutil\//, "");
  try {
    offsetIn(name, 0);
    return name;
  } catch {
    throw new InputError(
      `${file} has times in the zone ${quoted(text)}, which is not known here; save them in a named zone, or with none`,
    );
  }
}

/** An instant in ISO 8601: on the clock of a zone and with its offset, or else plainly in UTC. Empty for NaN. */
export function zonedText(instant: number, zone?: Zone): string {
  if (Number.isNaN(instant)) return "";
  if (!(Math.abs(instant) < 2.5e14)) return "not a time";
  if (zone === undefined) return formatTimes([instant], instant % DAY !== 0 ? EXAMPLE : "")[0];
  const offset = typeof zone === "number" ? zone : offsetIn(zone, instant);
  return formatTimes([instant + offset], EXAMPLE, [offset])[0];
}

/** For a column, where each time may come once for every sensor. */
export function timeTexts(zone?: Zone): (instant: number) => string {
  const known = new Map<number, string>();
  return (instant) => {
    if (known.size > MOST_REMEMBERED) known.clear();
    if (!known.has(instant)) known.set(instant, zonedText(instant, zone));
    return known.get(instant)!;
  };
}
