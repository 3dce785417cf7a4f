// NetCDF-4 is HDF5 with conventions: https://cfconventions.org/cf-conventions/cf-conventions.html
import type { ReadContext } from "../read-options";
import { parseInterval } from "../time/interval";
import { DAY, HOUR, MINUTE, SECOND } from "../time/parse-time";
import { zonedText } from "../time/zone";
import { quoted } from "../words";
import { elements } from "./elements";
import {
  attribute,
  attributeValues,
  cellReader,
  type Dataset,
  datasetBytes,
  type Group,
  type Library,
  numberType,
  TYPE,
} from "./hdf5-data";
import type { Dimension } from "./variables";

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

export class NetCdf {
  constructor(
    private readonly library: Library,
    private readonly root: Group,
    private readonly file: string,
  ) {}

  /** A coordinate or its bounds, and so not the data. */
  isCoordinate(dataset: Dataset): boolean {
    return (
      attribute(this.library, dataset, "CLASS") === "DIMENSION_SCALE" || /_(bnds|bounds)$/.test(dataset.path)
    );
  }

  /** With gaps for fill values, and packed numbers unpacked. */
  values(dataset: Dataset): (index: number) => number {
    const type = numberType(dataset.metadata)!;
    const isUnsigned =
      type.kind === "int" && /^true$/i.test(attribute(this.library, dataset, "_Unsigned") ?? "");
    const stored = elements(
      datasetBytes(this.library, dataset, this.file),
      isUnsigned ? { ...type, kind: "uint" } : type,
    );
    const numbers = (key: string): number[] => attributeValues(this.library, dataset, key).map(Number);
    const asStored = (value: number): number =>
      type.kind === "float" && type.size === 4
        ? Math.fround(value)
        : isUnsigned && value < 0
          ? value + 256 ** type.size
          : value;
    const own = numbers("_FillValue");
    // In plain HDF5, 65535 may be a reading.
    const hasDefault = own.length === 0 && (type.kind === "float" || this.scales(dataset).some(Boolean));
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

  /** Their names alone, which take no reading. */
  dimensions(dataset: Dataset): Dimension[] | undefined {
    const scales = this.scales(dataset);
    if (!scales.some(Boolean)) return undefined;
    return scales.map((scale) => ({
      name:
        scale && / since /.test(attribute(this.library, scale, "units") ?? "")
          ? "time"
          : (scale?.path.replace(/.*\//, "") ?? ""),
    }));
  }

  /** With the labels of each, from its own variable or one that `coordinates` names. */
  labelledDimensions(dataset: Dataset, context: ReadContext): Dimension[] | undefined {
    const others = (attribute(this.library, dataset, "coordinates")?.trim().split(/\s+/) ?? [])
      .map((name) => this.root.get(dataset.path.replace(/[^/]*$/, () => name)) as Dataset | null)
      .filter((other): other is Dataset => other?.type === "Dataset");
    const scales = this.scales(dataset);
    return this.dimensions(dataset)?.map(({ name }, axis) => {
      const scale = scales[axis];
      if (!scale) return { name };
      const isVariable = !attribute(this.library, scale, "NAME")?.startsWith("This is a netCDF dimension");
      const names = others.filter(
        (other) =>
          this.scales(other)[0]?.path === scale.path &&
          (!numberType(other.metadata) || attribute(this.library, other, "cf_role") || name === "time"),
      );
      const source = isVariable ? scale : names[0];
      return {
        name,
        labels: source?.shape?.[0] === dataset.shape![axis] ? this.labels(source, context) : undefined,
      };
    });
  }

  private scales(dataset: Dataset): (Dataset | undefined)[] {
    const isAttached = this.library
      .get_attribute_names(dataset.file_id, dataset.path)
      .includes("DIMENSION_LIST");
    return (dataset.shape ?? []).map((_, axis) => {
      const [path] = isAttached ? dataset.get_attached_scales(axis) : [];
      return path ? (this.root.get(path) as Dataset) : undefined;
    });
  }

  private labels(dataset: Dataset, { warnings }: ReadContext): string[] | undefined {
    const { metadata } = dataset;
    const [length, characters = 1] = dataset.shape!;
    if (metadata.type === TYPE.string && metadata.vlen) return dataset.value as string[];
    if (metadata.type === TYPE.string) {
      const size = metadata.size * characters;
      const read = cellReader(datasetBytes(this.library, dataset, this.file), { ...metadata, size })!;
      return Array.from({ length }, (_, at) => String(read(at * size)).trim());
    }
    if (!numberType(metadata)) return undefined;
    const values = this.values(dataset);
    const [units = "", calendar = "standard"] = ["units", "calendar"].map((key) =>
      attribute(this.library, dataset, key),
    );
    const toTime = timeReader(units, calendar);
    if (!toTime && / since /.test(units)) {
      warnings.push(
        `the times in ${this.file}, ${quoted(units)} on the ${calendar} calendar, are not read as dates; \`start\` and \`interval\` give dates`,
      );
      return undefined;
    }
    const digits = metadata.type === TYPE.float && metadata.size === 4 ? 7 : 17;
    return Array.from(
      { length },
      (_, at) => toTime?.(values(at)) ?? String(Number(values(at).toPrecision(digits))),
    );
  }
}
