import { InputError } from "../../errors";
import { isZone, offsetIn, type Zone } from "../../series/time-zone";
import { quoted } from "../../words";
import { formatTimes } from "./format-time";
import { DAY } from "../../series/duration";
import { memoized } from "../../memoized";

const EXAMPLE = "1970-01-01 00:00:00";

/** From a zone's name, the path of its file, or an offset such as "+08:00". */
export function zoneNamed(text: string, file: string): Zone {
  const name = text.replace(/^.*zoneinfo\/|^dateutil\//, "");
  if (isZone(name)) return name;
  throw new InputError(
    `${file} has times in the zone ${quoted(text)}, which is not known here; save them in a named zone, or with none`,
  );
}

/** An instant in ISO 8601: on the clock of a zone and with its offset, or else plainly in UTC. Empty for NaN. */
export function zonedText(instant: number, zone?: Zone): string {
  if (Number.isNaN(instant)) return "";
  if (!(Math.abs(instant) < 2.5e14)) return "not a time";
  if (zone === undefined) return formatTimes([instant], instant % DAY !== 0 ? EXAMPLE : "")[0];
  const offset = offsetIn(zone, instant);
  return formatTimes([instant + offset], EXAMPLE, [offset])[0];
}

/** For a column, where each time may come once for every sensor. */
export const timeTexts = (zone?: Zone): ((instant: number) => string) =>
  memoized((instant) => zonedText(instant, zone));
