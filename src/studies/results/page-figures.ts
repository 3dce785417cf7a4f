// The figures that a study's axes call for.
import type { Figure } from "../../figures/theme";
import { distinct, groupBy } from "../plan/axes";
import { pick, valueText } from "../plan/columns";
import { studyCurves } from "./curves";
import { keptBy } from "./figure-records";
import { studyHeatmap } from "./heatmap";
import { metricTitle, RULE } from "../plan/metrics";
import { SOURCE_KINDS } from "../plan/sources";
import { dataNames, describeData } from "./data-names";
import { acrossData, criticalDiagram } from "./rank-figures";
import { inSentence, leadingRanks, MOST_RANKED, overWhat } from "./rank-tables";
import type { StudyRecord, StudyResult, StudySummary } from "../types";

const MOST_LINES = 9;
/** Of curves, and again of heatmaps. */
export const MOST_FIGURES = 36;

export interface Drawing {
  title: string;
  caption: string;
  /** Called only if the figure is among those shown. */
  draw(): Figure;
}

function valuesOf(records: readonly StudyRecord[], column: string): unknown[] {
  return distinct(records.map((record) => record[column]).filter((value) => value !== null));
}

function axesOf({ axes }: StudyResult, records: readonly StudyRecord[]): string[] {
  return axes.filter((column) => valuesOf(records, column).length > 1);
}

/** Holds the `others` at their first values, the last of them first, until few enough lines are left. */
function hold(records: StudySummary[], others: string[]): StudyRecord {
  const where: StudyRecord = {};
  for (const column of others.toReversed()) {
    const left = records.filter(keptBy(where));
    if (groupBy(left, (record) => pick(record, ["model", "label", ...others])).length <= MOST_LINES) break;
    const values = valuesOf(left, column);
    if (values.length > 1) where[column] = values[0] as string | number;
  }
  return where;
}

function describe(
  result: StudyResult,
  title: string,
  where: StudyRecord,
  shown: string,
): Omit<Drawing, "draw"> {
  const held = Object.entries(where)
    .filter(([column, value]) => value !== null && !(column === "model" && value === where.label))
    .map(([column, value]) => (column === "label" ? `, for ${value}` : `, at ${column} ${valueText(value)}`));
  const seeds = result.seeds.length;
  const method = seeds === 1 ? "One seed" : `${shown} over ${seeds} seeds`;
  return { title, caption: `${title}${held.join("")}. ${method}, on ${describeData(result)}.` };
}

function curvesOf(result: StudyResult, metric: string, records: StudySummary[]): Drawing[] {
  const axes = axesOf(result, records);
  return (axes.length > 0 ? axes : ["model"]).map((x) => {
    const placed = records.filter((record) => record[x] !== null);
    const where = hold(
      placed,
      axes.filter((column) => column !== x),
    );
    return {
      ...describe(result, `${metricTitle(metric)} by ${x}`, where, "Mean and 95% confidence interval"),
      draw: () => studyCurves(result, { x, metric, where }),
    };
  });
}

/** For each model, each pair of its axes; where no model has two, the models against each axis. */
function heatmapsOf(result: StudyResult, metric: string, records: StudySummary[]): Drawing[] {
  const drawing = (x: string, y: string, summary: StudySummary[], where: StudyRecord): Drawing => ({
    ...describe(result, `${metricTitle(metric)} by ${x} and ${y}`, where, "Mean"),
    draw: () => studyHeatmap({ ...result, summary }, { x, y, metric }),
  });
  const pairs = groupBy(records, ({ model, label }) => [model, label]).flatMap((own) => {
    const axes = axesOf(result, own);
    return axes.flatMap((y, index) =>
      axes.slice(index + 1).flatMap((x) => {
        const others = ["label", "model", ...result.axes.filter((column) => column !== x && column !== y)];
        const placed = own.filter((record) => record[x] !== null && record[y] !== null);
        const [slice] = groupBy(placed, (record) => pick(record, others));
        return slice ? drawing(x, y, slice, pick(slice[0], others)) : [];
      }),
    );
  });
  return pairs.length > 0 ? pairs : axesOf(result, records).map((x) => drawing(x, "model", records, {}));
}

/** Each source of data has its own units, and so its own figures. */
function bySource(result: StudyResult): StudyResult[] {
  const sourceOf = (record: StudyRecord): StudyRecord =>
    pick(
      record,
      [...SOURCE_KINDS, "name"].map((kind) => `data.${kind}`),
    );
  const summaries = groupBy(result.summary, sourceOf);
  return groupBy(result.rows, sourceOf).map((rows, index) => {
    const summary = summaries[index];
    const axes = result.axes.filter((column) => distinct(summary.map((record) => record[column])).length > 1);
    return { ...result, rows, summary, axes };
  });
}

function rankDrawings(result: StudyResult): Drawing[] {
  const ranks = leadingRanks(result);
  if (ranks.length === 0 || ranks.length > MOST_RANKED) return [];
  const [{ metric }] = ranks;
  const caption =
    `Mean ranks by ${inSentence(metric)} over ${overWhat(result, ranks[0])}; 1 is the best. ` +
    "A bar joins models of which Wilcoxon's test with Holm's correction tells no two apart at 5%.";
  return [{ title: "Critical difference", caption, draw: () => criticalDiagram(result, ranks) }];
}

export function drawings(result: StudyResult): Record<"ranks" | "curves" | "heatmaps", Drawing[]> {
  // MAE tells the same story as RMSE, and is in the tables.
  const metrics = result.chosen ?? [
    ...result.metrics.filter((metric) => !metric.startsWith("mae_")),
    "iterations",
  ];
  const sources = bySource(result);
  const recordsOf = ({ summary }: StudyResult, metric: string): StudySummary[] =>
    summary.filter((record) => record.metric === metric && record.mean !== null);
  const all = (drawingsOf: typeof curvesOf, parts: StudyResult[]): Drawing[] =>
    metrics.flatMap((metric) =>
      parts.flatMap((part) => {
        const records = recordsOf(part, metric);
        return records.length > 0 ? drawingsOf(part, metric, records) : [];
      }),
    );
  const byData: typeof curvesOf = (_, metric, records) => {
    // Too many models or cases for one figure are left to the others.
    const fits = groupBy(records, dataNames(result).cellsOf).every(
      (same, _, cases) => Math.max(same.length, cases.length) <= MOST_RANKED,
    );
    const words = describe(
      result,
      `${metricTitle(metric)} by data set`,
      {},
      "Mean and 95% confidence interval",
    );
    return fits && metric !== RULE ? [{ ...words, draw: () => acrossData(result, metric) }] : [];
  };
  const across = sources.length > 1 ? all(byData, [result]) : [];
  // A source with no axis would only repeat its part of those.
  const parts = sources.filter(({ axes }) => across.length === 0 || axes.length > 0);
  return {
    ranks: rankDrawings(result),
    curves: [...across, ...all(curvesOf, parts)],
    heatmaps: all(heatmapsOf, parts),
  };
}
