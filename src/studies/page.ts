// A study's report: its tables, and the figures that its axes call for.
import { escapeHtml, figureHtml, type Page } from "../report/page";
import { type Table, tableHtml } from "../report/table";
import { distinct, groupBy } from "./axes";
import { pick } from "./columns";
import { studyCurves } from "./curves";
import { keptBy } from "./figure-records";
import { studyHeatmap } from "./heatmap";
import { metricTitle } from "./metrics";
import { counted, describeData, differenceTable, studyTable } from "./tables";
import type { StudyRecord, StudyResult, StudySummary } from "./types";

const MOST_LINES = 8;
const MOST_FIGURES = 24;
const MOST_TABLE_ROWS = 500;

/** Wider than other pages, for a column to each metric. Only a last column of text may wrap. */
const STYLE = `main { max-width: 1360px; }
main > p, figcaption { max-width: 900px; }
table { font-size: 0.85rem; }
td:not(:last-child) { white-space: nowrap; }`;

const paragraph = (text: string, kind = ""): string => `<p class="${kind}">${escapeHtml(text)}</p>`;
const section = (title: string, parts: string[]): string[] =>
  parts.length > 0 ? [`<h2>${title}</h2>`, ...parts] : [];
const valuesOf = (records: readonly StudyRecord[], column: string): unknown[] =>
  distinct(records.map((record) => record[column]).filter((value) => value !== null));

function shortTable(table: Table | undefined): string[] {
  if (!table) return [];
  const cut = table.rows.length > MOST_TABLE_ROWS;
  const note = cut
    ? [
        paragraph(
          `The first ${MOST_TABLE_ROWS} of ${table.rows.length} lines; the CSV files have all.`,
          "note",
        ),
      ]
    : [];
  return [tableHtml({ ...table, rows: table.rows.slice(0, MOST_TABLE_ROWS) }), ...note];
}

/** Holds the `others` at their first values, the last of them first, until few enough lines are left. */
function hold(records: StudySummary[], others: string[], mostLines: number): StudyRecord {
  const where: StudyRecord = {};
  for (const column of others.toReversed()) {
    const left = records.filter(keptBy(where));
    if (groupBy(left, (record) => pick(record, ["model", "label", ...others])).length <= mostLines) break;
    const values = valuesOf(left, column);
    if (values.length > 1) where[column] = values[0] as string | number;
  }
  return where;
}

function caption(result: StudyResult, lead: string, where: StudyRecord, bars: boolean): string {
  const held = Object.entries(where).map(([column, value]) =>
    column === "label" ? `, for ${value}` : `, at ${column} ${value}`,
  );
  const seeds = result.seeds.length;
  const method =
    seeds === 1 ? "One seed" : `Mean${bars ? " and 95% confidence interval" : ""} over ${seeds} seeds`;
  return `${lead}${held.join("")}. ${method}, on ${describeData(result)}.`;
}

/** Each figure is drawn only if it is among those shown. */
type Drawing = () => string;

function curves(result: StudyResult, metric: string, records: StudySummary[]): Drawing[] {
  const axes = result.axes.filter((column) => valuesOf(records, column).length > 1);
  return (axes.length > 0 ? axes : ["model"]).map((x) => () => {
    const where = hold(
      records.filter((record) => record[x] !== null),
      axes.filter((column) => column !== x),
      MOST_LINES,
    );
    return figureHtml(
      studyCurves(result, { x, metric, where }),
      caption(result, `${metricTitle(metric)} by ${x}`, where, true),
    );
  });
}

/** For each model, each pair of its axes; where no model has two, the models against each axis. */
function heatmaps(result: StudyResult, metric: string, records: StudySummary[]): Drawing[] {
  const axesOf = (among: StudySummary[]): string[] =>
    result.axes.filter((column) => valuesOf(among, column).length > 1);
  const draw = (x: string, y: string, where: StudyRecord): string =>
    figureHtml(
      studyHeatmap(result, { x, y, metric, where }),
      caption(result, `${metricTitle(metric)} by ${x} and ${y}`, where, false),
    );
  const pairs = groupBy(records, ({ model, label }) => [model, label]).flatMap((own) => {
    const axes = axesOf(own);
    return axes.flatMap((y, index) =>
      axes.slice(index + 1).map((x): Drawing => () => {
        const anchor = own.find((record) => record[x] !== null && record[y] !== null);
        if (!anchor) return "";
        const others = axes.filter((column) => column !== x && column !== y);
        return draw(
          x,
          y,
          pick(anchor, [
            "label",
            ...(valuesOf(
              records.filter(({ label }) => label === anchor.label),
              "model",
            ).length > 1
              ? ["model"]
              : []),
            ...others,
          ]),
        );
      }),
    );
  });
  return pairs.length > 0 ? pairs : axesOf(records).map((x) => () => draw(x, "model", {}));
}

function figures(result: StudyResult, kind: typeof curves): string[] {
  // MAE tells the same story as RMSE, and is in the tables.
  const drawings = [
    ...result.metrics.filter((metric) => !metric.startsWith("mae_")),
    ...(kind === curves ? ["iterations"] : []),
  ].flatMap((metric) => {
    const records = result.summary.filter((record) => record.metric === metric && record.mean !== null);
    return records.length > 0 ? kind(result, metric, records) : [];
  });
  const note =
    drawings.length > MOST_FIGURES
      ? [paragraph(`The first ${MOST_FIGURES} of ${drawings.length} figures.`, "note")]
      : [];
  return [...drawings.slice(0, MOST_FIGURES).map((draw) => draw()), ...note];
}

function troubles({ rows, axes }: StudyResult): Table | undefined {
  const troubled = rows.filter(({ status }) => status !== "converged");
  const columns = ["label", ...axes, "seed", "status", "message"];
  if (troubled.length === 0) return undefined;
  return {
    columns,
    rows: troubled.map((row) => columns.map((column) => (row[column] === null ? null : String(row[column])))),
  };
}

export function studyPage(result: StudyResult): Page {
  const { title, description, rows, failed, pending, settings, axes } = result;
  const fixed = settings.filter((column) => !axes.includes(column));
  const models = groupBy(rows, ({ model, label }) => [model, label]).map(([row]) => [
    row.label,
    ["model", ...fixed]
      .flatMap((column) => (row[column] === null ? [] : `${column} ${row[column]}`))
      .join(", "),
  ]);
  const body = [
    `<h1>${escapeHtml(title)}</h1>`,
    description ? paragraph(description) : "",
    paragraph(
      `${counted(rows.length, "run")} on ${describeData(result)}, with ${counted(result.seeds.length, "seed")}. S is the anomalies and L the regular part.`,
      "note",
    ),
    failed
      ? paragraph(
          `${counted(failed, "run")} failed. The means leave them out; they are listed at the end.`,
          "warning",
        )
      : "",
    pending
      ? paragraph(`${counted(pending, "run")} had not ended when this page was written.`, "warning")
      : "",
    ...section("Summary", shortTable(studyTable(result))),
    ...section("Paired differences", shortTable(differenceTable(result))),
    ...section("Curves", figures(result, curves)),
    ...section("Heatmaps", figures(result, heatmaps)),
    ...section("Fixed settings", shortTable({ columns: ["Model", "Settings"], rows: models })),
    ...section("Runs that did not converge", shortTable(troubles(result))),
  ];
  return { title, body: body.join("\n"), style: STYLE };
}
