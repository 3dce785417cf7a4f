// The Python objects that pandas pickles into HDF5: time zones, frequencies and column names.
import { InputError } from "../../../errors";
import { clockText, utcDay } from "../../time/parse-time";
import { DAY, HOUR, MINUTE, SECOND } from "../../../series/duration";
import type { Zone } from "../../../series/time-zone";
import { zonedText, zoneNamed } from "../../time/zone";
import { toMilliseconds } from "../../time/ticks";
import { elements, isReadable } from "./elements";
import { Call, lookUp, type Pickled } from "./pickle";

/** By NumPy's number for the unit. */
const UNITS: Record<number, string> = { 7: "s", 8: "ms", 9: "us", 10: "ns" };
const FREQUENCIES: Record<string, string> = {
  Milli: "ms",
  Second: "s",
  Minute: "min",
  Hour: "h",
  Day: "D",
  BusinessDay: "B",
  Week: "W",
  MonthEnd: "M",
  QuarterEnd: "Q",
  YearEnd: "Y",
};
const MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" ");
const WEEKDAYS = "MON TUE WED THU FRI SAT SUN".split(" ");

/** The class without its module, also where `copyreg` or a class method stands in for it. */
function classOf({ name, args }: Call): string {
  const named = name instanceof Call ? name.args[0] : name === "copy_reg._reconstructor" ? args[0] : name;
  return typeof named === "string" ? named.replace(/.*\./, "") : "object";
}

const numberOf = (value: Pickled | undefined): number => (typeof value === "object" ? NaN : Number(value));

function duration(delta: Pickled): number {
  return delta instanceof Call ? numberOf(delta.args[0]) * DAY + numberOf(delta.args[1]) * SECOND : NaN;
}

function bytesOf(value: Pickled | undefined): Buffer {
  const text = value instanceof Call ? value.args[0] : value;
  return Buffer.from(typeof text === "string" ? text : "", "latin1");
}

/** Of pytz, dateutil, zoneinfo or datetime. */
export function zoneOf(zone: Pickled | undefined, file: string): Zone | undefined {
  if (zone === null || zone === undefined) return undefined;
  if (typeof zone === "string") return zoneNamed(zone, file);
  const { args = [], state = null } = zone as Partial<Call>;
  const kind = zone instanceof Call ? classOf(zone) : "object";
  const offset = {
    _UTC: 0,
    tzutc: 0,
    FixedOffset: numberOf(args[0]) * MINUTE,
    timezone: duration(args[0]),
    tzoffset: duration(lookUp(state, "_offset")),
  }[kind];
  if (Math.abs(offset ?? NaN) < DAY) return offset;
  const name = { _p: args[0], ZoneInfo: args[0], tzfile: args[1] }[kind];
  return zoneNamed(typeof name === "string" ? name : kind, file);
}

/** pandas' own code for an offset, such as "D" or "Q-DEC". */
export function frequencyOf(offset: Call): string {
  const kind = classOf(offset);
  const anchor = numberOf(offset.args[2]);
  const suffix = { Week: WEEKDAYS[anchor], QuarterEnd: MONTHS[anchor - 1], YearEnd: MONTHS[anchor - 1] }[
    kind
  ];
  return (FREQUENCIES[kind] ?? kind) + (typeof suffix === "string" ? `-${suffix}` : "");
}

function objectText(object: Call, file: string): string {
  const { args } = object;
  const kind = classOf(object);
  if (kind === "_unpickle_timestamp")
    return zonedText(
      toMilliseconds(numberOf(args[0]), UNITS[numberOf(args[3])] ?? "ns"),
      zoneOf(args[2], file),
    );
  const bytes = bytesOf(args[kind === "scalar" ? 1 : 0]);
  const clock = (at: number): number => bytes[at] * HOUR + bytes[at + 1] * MINUTE + bytes[at + 2] * SECOND;
  if (kind === "time" && bytes.length === 6) return clockText(clock(0));
  if ((kind === "date" && bytes.length === 4) || (kind === "datetime" && bytes.length === 10))
    return zonedText(utcDay(bytes.readUInt16BE(), bytes[2], bytes[3]) + (clock(4) || 0));
  const code = kind === "scalar" && args[0] instanceof Call ? bytesOf(args[0].args[0]).toString()[0] : "";
  if (code === "U")
    return Array.from({ length: bytes.length >> 2 }, (_, at) =>
      String.fromCodePoint(Math.min(0x10ffff, bytes.readUInt32LE(4 * at))),
    ).join("");
  const type = {
    kind: code === "f" ? "float" : code === "i" ? "int" : "uint",
    size: bytes.length,
    littleEndian: true,
  } as const;
  if (/^[fiub]$/.test(code) && isReadable(type)) return String(elements(bytes, type)(0));
  throw new InputError(
    `${file} has a Python ${kind} for a name, which is not read; save it with columns.astype(str)`,
  );
}

/** A column's or an index's name. The levels of a MultiIndex are joined. */
export function nameText(name: Pickled | undefined, file: string): string {
  const levels = Array.isArray(name) ? name : [name];
  return levels
    .map((level) =>
      level instanceof Call ? objectText(level, file) : typeof level === "object" ? "" : String(level ?? ""),
    )
    .join(" ")
    .trim();
}
