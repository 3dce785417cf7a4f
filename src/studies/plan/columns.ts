// The names of the columns in a study's tables, and of its models in legends.
import { distinct, groupBy, type Settings } from "./axes";
import { METRICS } from "./metrics";
import type { StudyRecord } from "../types";

/** The parts of a study that shape its data, in the order in which they are applied. */
export const SECTIONS = ["data", "anomalies", "gaps"] as const;

/** The column of a model's own seed, whose values are repeats and not settings to compare. */
export const REPEAT = "model.seed";

export const COMPARISON = [
  "versus",
  "pairs",
  "difference",
  "difference_ci_low",
  "difference_ci_high",
  "p_value",
  "p_holm",
] as const;

const TAKEN = new Set([
  ...Object.keys(METRICS),
  ..."seed status iterations seconds message metric n failed mean sd ci_low ci_high".split(" "),
  ...COMPARISON,
]);

/** Whether a column describes the data, as "gaps.share" does, and not the model. */
export function isDataColumn(name: string): boolean {
  return SECTIONS.some((section) => name.startsWith(`${section}.`));
}

/** A model's options keep their names, unless another column could have that name. */
export function cellsOf(section: string, settings: Settings = {}): Settings {
  const isFree = (name: string): boolean => section === "model" && !TAKEN.has(name) && !name.includes(".");
  return Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [isFree(name) ? name : `${section}.${name}`, value]),
  );
}

/** The columns of settings among these rows: the data's first, section by section. */
export function settingColumns(rows: readonly Settings[]): string[] {
  const columns = distinct(rows.flatMap(Object.keys));
  return distinct([
    ...SECTIONS.flatMap((section) => columns.filter((name) => name.startsWith(`${section}.`))),
    ...columns.filter((name) => !["model", "label", "seed", REPEAT].includes(name)),
  ]);
}

export function pick(record: Partial<StudyRecord>, columns: readonly string[]): StudyRecord {
  return Object.fromEntries(columns.map((column) => [column, record[column] ?? null]));
}

/** As people write settings: 5e-6 and not 0.000005. */
export function valueText(value: unknown): string {
  const isSmall = typeof value === "number" && value !== 0 && Math.abs(value) < 1e-3;
  return isSmall ? value.toExponential() : String(value);
}

const isWhole = (record: StudyRecord, column: string): boolean =>
  column === "without" && record[column] === "nothing";

/** Names a record by its label and those of `columns` in which records of that label differ: "ht-rmc, tau 40". */
export function namer(
  records: readonly StudyRecord[],
  columns: readonly string[],
): (record: StudyRecord) => string {
  const varied = new Map(
    groupBy(records, ({ label }) => label).map((same) => [
      same[0].label,
      ["model", ...columns].filter((column) => same.some((record) => record[column] !== same[0][column])),
    ]),
  );
  return (record) => {
    const shown = varied
      .get(record.label)!
      .filter((column) => record[column] !== null && !isWhole(record, column));
    const parts = shown.map((column) =>
      column === "model" ? record.model : `${column} ${valueText(record[column])}`,
    );
    return [record.label, ...parts].join(", ");
  };
}
