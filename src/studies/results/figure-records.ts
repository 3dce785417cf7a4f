// What the figures of a study share: choosing records, and showing their values.
import { refuse, requireKnown } from "../../checks";
import { InputError } from "../../errors";
import { plotlyText } from "../../figures/theme";
import { valueText } from "../plan/columns";
import type { StudyRecord, StudyResult, StudySummary } from "../types";

export interface StudyFigureOptions {
  /** A setting, such as "tau" or "gaps.share"; or "model", for each model with its options. */
  x: string;
  metric: string;
  /** Keeps the records with these values, such as { label: "ht-rmc", "gaps.share": 0.5 }. */
  where?: StudyRecord;
  title?: string;
  xTitle?: string;
  yTitle?: string;
}

/** Positive values whose largest is this many times the least get a logarithmic scale. */
const WIDE_RANGE = 30;

export const text = (value: unknown): string => plotlyText(valueText(value));
export const rounded = (value: number): number => Number(value.toPrecision(5));

export function spansDecades(values: readonly number[]): boolean {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[0] > 0 && sorted.at(-1)! >= WIDE_RANGE * sorted[0];
}

/** Round numbers around these, for a logarithmic scale: Plotly's own would read "2x10". */
export function logTicks(values: readonly number[]): number[] {
  const powers = values
    .filter((value) => value > 0)
    .map(Math.log10)
    .sort((a, b) => a - b);
  const [least, most] = [Math.floor(powers[0]) - 1, Math.ceil(powers.at(-1)!)];
  const decades = powers.at(-1)! - powers[0];
  const digits = decades > 3.5 ? [1] : decades > 2.5 ? [1, 3] : [1, 2, 5];
  return Array.from({ length: most - least + 1 }, (_, index) => least + index)
    .filter((power) => power % Math.ceil(decades / 8 || 1) === 0)
    .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)));
}

/** A model without a setting is the same at each of its values, so it is kept. */
export function keptBy(where: StudyRecord): (record: StudyRecord) => boolean {
  const wanted = Object.entries(where);
  return (record) => wanted.every(([column, value]) => record[column] === value || record[column] === null);
}

export function select(
  result: StudyResult,
  { metric, where = {} }: StudyFigureOptions,
  axes: Record<string, string>,
): StudySummary[] {
  const metrics = [...result.metrics, "iterations"];
  const columns = ["model", "label", ...result.settings];
  if (!metrics.includes(metric)) refuse("metric", metric, `one of ${metrics.join(", ")}`);
  for (const [name, column] of Object.entries(axes))
    if (!columns.includes(column)) refuse(name, column, `one of ${columns.join(", ")}`);
  requireKnown("`where`", where, columns);
  const records = result.summary
    .filter((record) => record.metric === metric && record.mean !== null)
    .filter(keptBy(where));
  if (records.length > 0) return records;
  throw new InputError(
    `no finished run has ${metric} at ${JSON.stringify(where)}; change \`where\` or \`metric\``,
  );
}
