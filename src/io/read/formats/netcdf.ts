// NetCDF's conventions, in either of its file formats: https://cfconventions.org/cf-conventions/cf-conventions.html
import type { ReadContext } from "../options";
import { parseInterval } from "../../time/interval";
import { DAY, HOUR, MINUTE, SECOND } from "../../time/parse-time";
import { zonedText } from "../../time/zone";
import { quoted } from "../../words";
import { elements, type ElementType } from "./elements";
import type { Dimension } from "./axes";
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
  /** One for each index of its first axis, if it holds text. */
  texts(): string[] | undefined;
  /** By axis: its dimension, and the variable of that name. Undefined for an axis of plain HDF5. */
  axes(): ({ path: string; variable?: Stored } | undefined)[];
  sibling(name: string): Stored | undefined;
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
const SMALL_UNITS: Record<string, number> = { microseconds: 1e-3, nanoseconds: 1e-6 };
const FIRST_GREGORIAN_DAY = Date.UTC(1582, 9, 15);

/** Reads "hours since 2024-03-04 00:00 +08:00". Undefined for months, years and a model's own calendar. */
function timeReader(units: string, calendar: string): ((value: number) => string) | undefined {
  const [
    ,
    unit = "",
    year,
    month,
    day,
    hours = 0,
    minutes = 0,
    seconds = 0,
    sign,
    zoneHours,
    zoneMinutes = 0,
  ] = TIME_UNITS.exec(units) ?? [];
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
  const numbers = (key: string): number[] => variable.attribute(key).map(Number);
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
  const [least = numbers("valid_min")[0], most = numbers("valid_max")[0]] =
    numbers("valid_range").map(asStored);
  const [[scale], [offset]] = [numbers("scale_factor"), numbers("add_offset")];
  const isPacked = scale !== undefined || offset !== undefined;
  return (index) => {
    const value = stored(index);
    for (const gap of gaps) if (value === gap) return NaN;
    // Writers differ on whether a packed variable's range is packed too.
    if (isPacked) return value * (scale || 1) + (offset || 0);
    return value < least || value > most ? NaN : value;
  };
}

function labelsOf(variable: Stored, { name, warnings }: ReadContext): string[] | undefined {
  const { type, shape } = variable;
  if (!type) return variable.texts();
  const values = valuesOf(variable);
  const [units = "", calendar = "standard"] = ["units", "calendar"].map((key) => text(variable, key));
  const toTime = timeReader(units, calendar);
  if (!toTime && / since /.test(units)) {
    warnings.push(
      `the times in ${name}, ${quoted(units)} on the ${calendar} calendar, are not read as dates; \`start\` and \`interval\` give dates`,
    );
    return undefined;
  }
  const digits = type.kind === "float" && type.size === 4 ? 7 : 17;
  return Array.from(
    { length: shape[0] },
    (_, at) => toTime?.(values(at)) ?? String(Number(values(at).toPrecision(digits))),
  );
}

/** Each dimension's labels come from its own variable, or from one that `coordinates` names. */
function withLabels(variable: Stored, dimensions: Dimension[], context: ReadContext): Dimension[] {
  const others = (text(variable, "coordinates")?.trim().split(/\s+/) ?? []).flatMap(
    (name) => variable.sibling(name) ?? [],
  );
  return variable.axes().map((axis, at) => {
    const { name } = dimensions[at];
    const namesAxis = (other: Stored): boolean =>
      other.axes()[0]?.path === axis?.path && (!other.type || !!text(other, "cf_role") || name === "time");
    const source = axis && (axis.variable ?? others.find(namesAxis));
    return { name, labels: source?.shape[0] === variable.shape[at] ? labelsOf(source, context) : undefined };
  });
}

/** Of a variable that holds numbers. `isScale` says that it is a dimension's own. */
export function netCdfVariable(variable: Stored, name: string, isScale: boolean): Variable {
  const { shape, path } = variable;
  const axes = variable.axes();
  const dimensions = axes.some(Boolean)
    ? axes.map((axis) => ({
        name: / since /.test(text(axis?.variable, "units") ?? "")
          ? "time"
          : (axis?.path.replace(/.*\//, "") ?? ""),
      }))
    : undefined;
  return {
    name,
    shape,
    dimensions,
    isCoordinate: isScale || /_(bnds|bounds)$/.test(path),
    load: (context) => ({
      shape,
      isColumnMajor: false,
      at: valuesOf(variable),
      dimensions: dimensions && withLabels(variable, dimensions, context),
    }),
  };
}
