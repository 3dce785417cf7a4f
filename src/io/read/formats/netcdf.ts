// NetCDF's conventions, in either of its file formats: https://cfconventions.org/cf-conventions/cf-conventions.html
import { isUtf8 } from "node:buffer";
import { InputError } from "../../../errors";
import type { ReadContext } from "../options";
import { parseDecimal } from "../../decimal";
import { parseInterval } from "../../time/interval";
import { DAY, HOUR, MINUTE, SECOND } from "../../../series/duration";
import { LEAST_UNIX_TIME, utcDay } from "../../time/parse-time";
import { zonedText } from "../../time/zone";
import { quoted } from "../../../words";
import { elements, type ElementType, wholeAt } from "./elements";
import { decoderFor } from "./encoding";
import type { Dimension, NumericArray } from "./axes";
import type { Variable } from "./variables";

/** A variable as its file format holds it. */
export interface Stored {
  readonly path: string;
  readonly shape: readonly number[];
  /** Absent unless it holds numbers. */
  readonly type?: ElementType;
  attribute(key: string): (string | number)[];
  /** Of numbers, by rows. */
  bytes(): Buffer;
  /** One for each index of its first axis, if it holds text: as bytes, where the format leaves the encoding open. */
  texts(): (string | Buffer)[] | undefined;
  /** By axis: its dimension, and the variable of that name. Undefined for an axis of plain HDF5. */
  axes(): ({ path: string; variable?: Stored } | undefined)[];
  /** Those beside it of these names, or all. */
  siblings(names?: readonly string[]): Stored[];
}

const text = (stored: Stored | undefined, key: string): string | undefined =>
  stored?.attribute(key)[0]?.toString();

/** What a cell that was never written holds. Bytes have no such value. */
const DEFAULT_FILLS: Record<string, number> = {
  int2: -32_767,
  uint2: 65_535,
  int4: -2_147_483_647,
  uint4: 4_294_967_295,
  int8: -(2 ** 63),
  uint8: 2 ** 64,
  float4: 9.969209968386869e36,
  float8: 9.969209968386869e36,
};
const TIME_UNITS =
  /^\s*(\w+) since (\d{1,4})-(\d\d?)-(\d\d?)(?:[T ]+(\d\d?)(?::(\d\d?)(?::([\d.]+))?)?)? *(?:Z|UTC|GMT)? *(?:([+-]?)(\d\d?):?(\d\d)?)?\s*$/i;
/** The attributes of the variable that says which station each reading of a ragged array is from. */
const RAGGED = ["sample_dimension", "instance_dimension"];
const SMALL_UNITS: Record<string, number> = { microseconds: 1e-3, nanoseconds: 1e-6 };
const FIRST_GREGORIAN_DAY = Date.UTC(1582, 9, 15);

/** Reads "hours since 2024-03-04 00:00 +08:00". Undefined for months, years and a model's own calendar. */
function timeReader(units: string, calendar: string): ((value: number) => string) | undefined {
  // CDO writes 20240330.25 for 06:00 on that day.
  if (/^day as %Y%m%d/.test(units)) {
    const dateOf = (day: number): number =>
      utcDay(Math.floor(day / 1e4), Math.floor(day / 100) % 100, day % 100);
    return (value) =>
      zonedText(dateOf(Math.floor(value)) + Math.round(((value % 1) * DAY) / SECOND) * SECOND);
  }
  const [, unit = "", year, month, day, ...clock] = TIME_UNITS.exec(units) ?? [];
  const [hours = 0, minutes = 0, seconds = 0, sign, zoneHours, zoneMinutes = 0] = clock;
  const isKnown =
    /^(d|days?|h|hrs?|hours?|mins?|minutes?|s|secs?|(milli)?seconds?|ms|weeks?|(micro|nano)seconds)$/i.test(
      unit,
    );
  if (!isKnown || !/^(standard|(proleptic_)?gregorian)$/i.test(calendar)) return undefined;
  const length = SMALL_UNITS[unit.toLowerCase()] ?? parseInterval(unit);
  let origin = new Date(0).setUTCFullYear(+year, +month - 1, +day);
  if (origin < FIRST_GREGORIAN_DAY && !/^proleptic/i.test(calendar)) {
    const century = Math.floor((+year - Number(+month < 3)) / 100);
    origin += (century - Math.floor(century / 4) - 2) * DAY;
  }
  origin += +hours * HOUR + +minutes * MINUTE + +seconds * SECOND;
  const offset = (sign === "-" ? -1 : 1) * (+zoneHours * HOUR + +zoneMinutes * MINUTE) || undefined;
  // Fractions of a day or an hour are not exact.
  const precision = length > SECOND ? SECOND : 1;
  return (value) =>
    zonedText(Math.round((origin + value * length) / precision) * precision - (offset ?? 0), offset);
}

/** With gaps for fill values, and packed numbers unpacked. */
function valuesOf(variable: Stored): (index: number) => number {
  const type = variable.type!;
  const isUnsigned = type.kind === "int" && /^true$/i.test(text(variable, "_Unsigned") ?? "");
  const stored = elements(variable.bytes(), isUnsigned ? { ...type, kind: "uint" } : type);
  const numbers = (key: string): number[] =>
    variable.attribute(key).map((each) => (typeof each === "string" ? parseDecimal(each) : each));
  const asStored = (value: number): number =>
    type.kind === "float" && type.size === 4
      ? Math.fround(value)
      : isUnsigned && value < 0
        ? value + 256 ** type.size
        : value;
  const own = numbers("_FillValue");
  // In plain HDF5, 65535 may be a reading.
  const hasDefault = own.length === 0 && (type.kind === "float" || variable.axes().some(Boolean));
  const gaps = [
    ...own,
    ...numbers("missing_value"),
    ...(hasDefault ? [DEFAULT_FILLS[type.kind + type.size] ?? NaN] : []),
  ].map(asStored);
  const range = numbers("valid_range");
  const [least, most] = [range[0] ?? numbers("valid_min")[0], range[1] ?? numbers("valid_max")[0]].map(
    asStored,
  );
  const [[scale], [offset]] = [numbers("scale_factor"), numbers("add_offset")];
  const unpacked = (value: number): number => value * (scale || 1) + (offset || 0);
  // The range is of the stored numbers, though some writers give whole numbers a range of fractions.
  const isRangeUnpacked = type.kind !== "float" && [least, most].some((end) => end % 1);
  return (index) => {
    const value = stored(index);
    for (const gap of gaps) if (value === gap) return NaN;
    const judged = isRangeUnpacked ? unpacked(value) : value;
    return judged < least || judged > most ? NaN : unpacked(value);
  };
}

const unread = ({ name }: ReadContext, layout: string): InputError =>
  new InputError(
    `${name} holds its stations ${layout}, which is not read; save it as a CSV with a time, a station and a value in each row, or as a matrix of times by stations`,
  );

function namesOf(variable: Stored): string[] | undefined {
  return variable.texts()?.map((name) => {
    if (typeof name === "string") return name;
    // Python spells latin1 in more ways than the web does.
    const encoding =
      text(variable, "_Encoding")?.replace(/^latin.1$/i, "latin1") ?? (isUtf8(name) ? "utf-8" : "latin1");
    return decoderFor(encoding, false).decode(name, { stream: true }).split("\0")[0].trim();
  });
}

const isTime = (variable?: Stored): boolean =>
  / (since|as %Y)/.test(text(variable, "units") ?? "") || text(variable, "standard_name") === "time";

function labelsOf(variable: Stored, { name, warnings }: ReadContext): Omit<Dimension, "name"> {
  const { type, shape } = variable;
  if (!type) return { labels: namesOf(variable) };
  const values = valuesOf(variable);
  const [units = "", calendar = "standard"] = ["units", "calendar"].map((key) => text(variable, key));
  const toTime = timeReader(units, calendar);
  if (!toTime && isTime(variable)) {
    warnings.push(
      `the times in ${name}, ${quoted(units)} on the ${calendar} calendar, are not read as dates; \`start\` and \`interval\` give dates`,
    );
  }
  const bytes = type.size === 8 && type.kind !== "float" ? variable.bytes() : undefined;
  const digits = type.kind === "float" && type.size === 4 ? 7 : 17;
  const labels = Array.from({ length: shape[0] }, (_, at) => {
    if (toTime) return toTime(values(at));
    // An id may be too long for a double.
    if (bytes && Math.abs(values(at)) >= 2 ** 53) return String(wholeAt(bytes, type, at));
    return String(Number(values(at).toPrecision(digits)));
  });
  // Numbers in a unit of their own are no day numbers.
  return { labels, mayBeDates: units === "" || values(0) >= LEAST_UNIX_TIME };
}

/** Each dimension's labels: the ids that `cf_role` marks, its own variable, or one that `coordinates` names. */
function sourcesOf(variable: Stored, others: Stored[]): (Stored | undefined)[] {
  return variable.axes().map((axis) => {
    const along = others.filter((other) => axis && other.axes()[0]?.path === axis.path);
    const times = [axis?.variable, ...along].find((other) => isTime(other) && other!.shape.length === 1);
    const ids = along.find((other) => text(other, "cf_role"));
    return times ?? ids ?? axis?.variable ?? along.find(({ type }) => !type || axis!.path.endsWith("time"));
  });
}

/** The values of one shape within a larger one. */
function withGaps(at: NumericArray["at"], stored: readonly number[], shape: readonly number[]): typeof at {
  if (stored.join() === shape.join()) return at;
  return (index) => {
    let [place, stride] = [0, 1];
    for (let axis = shape.length - 1; axis >= 0; index = Math.floor(index / shape[axis--])) {
      if (index % shape[axis] >= stored[axis]) return NaN;
      [place, stride] = [place + (index % shape[axis]) * stride, stride * stored[axis]];
    }
    return at(place);
  };
}

/** Of a variable that holds numbers. `isScale` says that it is a dimension's own. */
export function netCdfVariable(variable: Stored, name: string, isScale: boolean): Variable {
  const { path } = variable;
  const axes = variable.axes();
  const others = variable.siblings(text(variable, "coordinates")?.trim().split(/\s+/) ?? []);
  const sources = sourcesOf(variable, others);
  const dimensions = axes.some(Boolean)
    ? axes.map((axis, at) => ({
        name: isTime(sources[at]) ? "time" : (axis?.path.replace(/.*\//, "") ?? ""),
      }))
    : undefined;
  // In NetCDF-4 a variable may stop short of a dimension that grows.
  const shape = variable.shape.map((length, at) => Math.max(length, axes[at]?.variable?.shape[0] ?? 0));
  const isCoordinate =
    isScale || isTime(variable) || /_(bnds|bounds)$/.test(path) || RAGGED.some((key) => text(variable, key));
  const load = (context: ReadContext): NumericArray => {
    const list = axes[0]?.path;
    const all = list ? variable.siblings() : [];
    const isIndex = (other: Stored): boolean => !!text(other, RAGGED[1]) && other.axes()[0]?.path === list;
    if (all.some((other) => isIndex(other) || text(other, RAGGED[0]) === list!.replace(/.*\//, "")))
      throw unread(context, "as a ragged array, all in one list");
    if (others.some((other) => isTime(other) && other.shape.length > 1) && !sources.some(isTime))
      throw unread(context, "with a list of times for each");
    const labels = sourcesOf(variable, [...others, ...all.filter((other) => text(other, "cf_role"))]);
    return {
      shape,
      isColumnMajor: false,
      at: withGaps(valuesOf(variable), variable.shape, shape),
      dimensions: dimensions?.map((dimension, at) => ({
        ...dimension,
        ...(labels[at]?.shape[0] === shape[at] && labelsOf(labels[at], context)),
      })),
    };
  };
  return { name, shape, dimensions, isCoordinate, load };
}
