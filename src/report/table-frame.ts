// A DataFrame, or a list of records, as a table to read.
import { InputError } from "../errors";
import { type Cell, cellText, type Table } from "./table";

/** A danfojs DataFrame is one. */
export interface Frame {
  readonly columns: readonly string[];
  readonly values: readonly unknown[];
}

/** A DataFrame, a `studyTable`, or objects whose keys are the columns. */
export type Tabular = Frame | Table | readonly object[];

export interface TableOptions {
  caption?: string;
  /** Decimal places: the most for any column, or by column. The CSV keeps every digit. */
  decimals?: number | Record<string, number>;
  /** Columns whose smallest value is set in bold, and whose largest. */
  lowest?: readonly string[];
  highest?: readonly string[];
  /** Values within this share of the best are bold too, as suits results of one seed. */
  tie?: number;
}

type Value = string | number | null;

/** A table as it is shown, and as its CSV has it. */
export interface Prepared {
  table: Table;
  columns: readonly string[];
  values: Value[][];
}

const asValue = (value: unknown): Value =>
  typeof value === "number" ? value : value === undefined || value === null ? null : String(value);

const fixed = (value: number, places: number): string => value.toFixed(places).replace(/^-(?=[0.]+$)/, "");

/** Fewer than `most` where they show every number exactly, as for counts and for settings such as 0.5. */
function placesNeeded(numbers: number[], most: number): number {
  let places = 0;
  while (places < most && numbers.some((value) => Number(value.toFixed(places)) !== value)) places++;
  return places;
}

function formatColumn(
  name: string,
  values: Value[],
  sds: Value[],
  { decimals, lowest, highest, tie = 0 }: TableOptions,
): Cell[] {
  const numbers = values.filter((value): value is number => Number.isFinite(value));
  const places = typeof decimals === "object" ? decimals[name] : decimals && placesNeeded(numbers, decimals);
  const shown = (value: Value): Value =>
    places !== undefined && Number.isFinite(value) ? fixed(value as number, places) : value;
  const best = lowest?.includes(name)
    ? Math.min(...numbers)
    : highest?.includes(name)
      ? Math.max(...numbers)
      : undefined;
  return values.map((value, row) => ({
    value: Number.isFinite(sds[row])
      ? `${cellText(shown(value))} ± ${cellText(shown(sds[row]))}`
      : shown(value),
    // What reads the same as the best is as good.
    bold:
      best !== undefined &&
      (cellText(shown(value)) === cellText(shown(best)) ||
        (typeof value === "number" && Math.abs(value - best) <= tie * Math.abs(best))),
  }));
}

function fromFrame(frame: Frame, options: TableOptions): Prepared {
  const { caption, decimals, lowest = [], highest = [] } = options;
  const columns = frame.columns.map(String);
  const named = [...lowest, ...highest, ...(typeof decimals === "object" ? Object.keys(decimals) : [])];
  const unknown = named.find((name) => !columns.includes(name));
  if (unknown !== undefined)
    throw new InputError(`the table has no column "${unknown}"; its columns are ${columns.join(", ")}`);
  // A danfojs Series has one value a row.
  const values = frame.values.map((row) => [row].flat().map(asValue));
  const along = (at: number): Value[] => values.map((row) => row[at]);
  const isSpread = (at: number): boolean => at > 0 && columns[at] === `${columns[at - 1]} sd`;
  const shown = [...columns.keys()].filter((at) => !isSpread(at));
  const cells = shown.map((at) =>
    formatColumn(columns[at], along(at), isSpread(at + 1) ? along(at + 1) : [], options),
  );
  const rows = values.map((_, row) => cells.map((column) => column[row]));
  return { table: { columns: shown.map((at) => columns[at]), rows, caption }, columns, values };
}

/** Undefined for what is no table. */
export function prepareTable(source: unknown, options: TableOptions = {}): Prepared | undefined {
  if (Array.isArray(source)) {
    if (!source.every((record) => typeof record === "object" && record && !Array.isArray(record)))
      return undefined;
    const columns = [...new Set(source.flatMap(Object.keys))];
    if (columns.length === 0)
      return fromFrame({ columns: ["No rows"], values: [] }, { caption: options.caption });
    return fromFrame(
      { columns, values: source.map((record) => columns.map((name) => asValue(record[name]))) },
      options,
    );
  }
  const has = (key: string): boolean => Array.isArray(Object(source)[key]);
  if (has("columns") && has("values")) return fromFrame(source as Frame, options);
  if (!has("columns") || !has("rows")) return undefined;
  const table = { ...(source as Table), ...(options.caption && { caption: options.caption }) };
  const values = table.rows.map((row) =>
    row.map((cell) => (typeof cell === "object" ? cell?.value : cell) ?? null),
  );
  return { table, columns: table.columns, values };
}
