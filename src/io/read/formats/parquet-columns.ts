// What a Parquet file's columns are called, and what their stored values mean.
import type { FileMetaData, SchemaElement, SchemaTree } from "hyparquet" with { "resolution-mode": "import" };
import { InputError } from "../../../errors";
import { roleOf } from "../table/headings";
import type { ReadContext } from "../options";
import type { Cell } from "../table/table";
import { clockText } from "../../time/parse-time";
import { periodStart, toMilliseconds, toSeconds } from "../../time/ticks";
import { timeTexts, zoneNamed } from "../../time/zone";
import { listed, quoted } from "../../../words";
import { type ArrowType, arrowTypes } from "./arrow-schema";

/** Between the file and the table every value waits as a number, and a text as its place in a list. */
export interface ParquetColumn {
  /** Absent for pandas' RangeIndex and a folder's keys, which are not stored: they unpack the rows' numbers. */
  readonly name?: string;
  readonly heading: string;
  /** Whether the stored values are the numbers meant. */
  readonly isPlain?: boolean;
  pack?(value: unknown): number;
  unpack?(packed: number): Cell;
}

interface PandasNotes {
  index_columns?: (string | { name: unknown; start: number; step: number })[];
  column_indexes?: unknown[];
  columns?: { field_name?: string; numpy_type?: string; metadata?: { timezone?: string } }[];
}

type Coding = Pick<ParquetColumn, "isPlain" | "pack" | "unpack">;

const UNITS: Record<string, string> = { MILLIS: "ms", MICROS: "us", NANOS: "ns" };

function textCoding(): Coding {
  const codes = new Map<unknown, number>();
  const texts: string[] = [];
  return {
    pack(value) {
      if (!codes.has(value)) codes.set(value, texts.push(String(value)) - 1);
      return codes.get(value)!;
    },
    unpack: (code) => texts[code],
  };
}

/** An id may be too long for a double. So may a Unix time in nanoseconds, which loses nothing as text. */
function wholeCoding(): Coding {
  const { pack, unpack } = textCoding();
  return {
    isPlain: true,
    pack: (value) => (Number.isSafeInteger(Number(value)) ? Number(value) : pack!(value) + 0.5),
    unpack: (packed) => (Number.isInteger(packed) ? packed : unpack!(packed - 0.5)),
  };
}

function codingOf(
  element: SchemaElement,
  { zone, durationUnit }: ArrowType,
  numpyType: string,
  file: string,
): Coding {
  const { type, converted_type: older = "", logical_type: logical } = element;
  const kind = logical?.type ?? older.replace(/_(MILLIS|MICROS)$/, "");
  const utc = logical?.type === "TIMESTAMP" && logical.isAdjustedToUTC ? 0 : undefined;
  if (kind === "TIMESTAMP" || kind === "DATE" || type === "INT96")
    return { unpack: timeTexts(zone ? zoneNamed(zone, file) : utc) };
  if (kind === "TIME") {
    const unit = UNITS[logical?.type === "TIME" ? logical.unit : older.slice(5)];
    // fastparquet stores a duration as a time of day.
    if (numpyType.startsWith("timedelta")) return { pack: (ticks) => toSeconds(Number(ticks), unit) };
    return { unpack: (ticks) => clockText(toMilliseconds(ticks, unit)) };
  }
  if (durationUnit) return { pack: (ticks) => toSeconds(Number(ticks), durationUnit) };
  const [, frequency] = /^period\[(.*)\]$/.exec(numpyType) ?? [];
  if (frequency) {
    const start = periodStart(frequency, file);
    return { pack: (ordinal) => start(Number(ordinal)), unpack: timeTexts() };
  }
  if (kind === "DECIMAL" || kind === "FLOAT16") return { isPlain: true };
  return type?.endsWith("BYTE_ARRAY") ? textCoding() : type === "INT64" ? wholeCoding() : { isPlain: true };
}

/** pandas writes the levels of a name as Python would print them: "('North', 'in')". */
function joinLevels(name: string): string {
  const levels = Array.from(
    name.matchAll(/'([^']*)'|"([^"]*)"|([^\s(),]+)/g),
    (match) => match[1] ?? match[2] ?? match[3],
  );
  return /^\(.*\)$/.test(name) ? levels.join(" ").trim() : name;
}

/** With pandas' index first. */
export function parquetColumns(
  metadata: FileMetaData,
  schema: SchemaTree,
  { name: file, notes }: ReadContext,
): ParquetColumn[] {
  const noted = (wanted: string): string | undefined =>
    metadata.key_value_metadata?.find(({ key }) => key === wanted)?.value;
  const arrow = noted("ARROW:schema") ? arrowTypes(noted("ARROW:schema")!) : undefined;
  // Python writes NaN and Infinity, which JSON lacks.
  const asJson = (token: string): string => (token.startsWith('"') ? token : "null");
  const pandas: PandasNotes = JSON.parse(
    noted("pandas")?.replace(/"(\\.|[^"\\])*"|NaN|-?Infinity/g, asJson) ?? "{}",
  );
  const { index_columns: index = [], column_indexes: levels = [] } = pandas;
  const described = new Map(pandas.columns?.map((column) => [column.field_name, column]));

  const isNested = ({ children, element }: SchemaTree): boolean =>
    children.length > 0 || element.repetition_type === "REPEATED" || element.converted_type === "INTERVAL";
  const nested = schema.children.filter(isNested).map(({ element }) => quoted(element.name));
  if (nested.length > 0) notes.push(`Left out, as lists, records or intervals: ${listed(nested)}.`);
  const columns = schema.children
    .filter((child) => !isNested(child))
    .map(({ element }) => {
      const { name } = element;
      const heading = /^__index_level_\d+__$/.test(name) ? "" : levels.length > 1 ? joinLevels(name) : name;
      const { numpy_type = "", metadata } = described.get(name) ?? {};
      return {
        name,
        heading,
        ...codingOf(element, { zone: metadata?.timezone, ...arrow?.get(name) }, numpy_type, file),
      };
    });
  const names = new Set<string>();
  const twin = columns.find(({ name }) => names.size === names.add(name).size);
  if (twin)
    throw new InputError(`${file} has two columns named ${quoted(twin.name)}; rename one, and save it again`);
  const labels = index.flatMap((level): ParquetColumn[] => {
    if (typeof level === "string")
      return columns.filter(({ name }) => name === level).map((column) => ({ ...column, isPlain: false }));
    const { name, start, step } = level;
    // Under a name of no known role, the rows' numbers would pass for a sensor.
    const heading = roleOf(String(name ?? "")) ? String(name ?? "") : "";
    return heading === "" && start === 0 && step === 1
      ? []
      : [{ heading, unpack: (row) => start + row * step }];
  });
  return [...labels, ...columns.filter(({ name }) => !index.includes(name))];
}
