// A study's report: its tables, and the figures that its axes call for.
import { counted } from "../../report/detect/wording";
import { escapeHtml, figureHtml, fileLink, type Page } from "../../report/page";
import { type Table, tableHtml } from "../../report/table";
import { groupBy } from "../plan/axes";
import { valueText } from "../plan/columns";
import { type Drawing, drawings, MOST_FIGURES } from "./page-figures";
import { describeData } from "./data-names";
import { leaderboard, pairTable } from "./rank-tables";
import { differenceTable, studyTable } from "./tables";
import type { StudyResult } from "../types";

const MOST_TABLE_ROWS = 500;

/** Wider than other pages, for a column to each metric. Only a last column of text may wrap. */
const STYLE = `main { max-width: 1360px; }
main > p, figcaption { max-width: 900px; }
table { font-size: 0.85rem; }
td:not(:last-child) { white-space: nowrap; }`;

const paragraph = (text: string, kind = ""): string => `<p class="${kind}">${escapeHtml(text)}</p>`;
const section = (title: string, parts: string[]): string[] =>
  parts.length > 0 ? [`<h2>${title}</h2>`, ...parts] : [];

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

/** The SVGs and bare tabulars repeat the PDFs and the tables. */
function fileLinks(files: readonly string[]): string {
  const groups = Object.entries({
    Results: /\.csv$/,
    "Tables for LaTeX": /(?<!\.tabular)\.tex$/,
    Figures: /\.pdf$/,
  });
  const lines = groups.flatMap(([heading, pattern]) => {
    const links = files.filter((file) => pattern.test(file)).map(fileLink);
    return links.length > 0 ? `<p class="note">${heading}: ${links.join(" · ")}</p>` : [];
  });
  return lines.join("");
}

function figures(all: Drawing[]): string[] {
  const shown = all.slice(0, MOST_FIGURES).map(({ draw, caption }) => figureHtml(draw(), caption));
  if (shown.length === all.length) return shown;
  return [...shown, paragraph(`The first ${shown.length} of ${all.length} figures.`, "note")];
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

/** `files` are those beside the page, by their paths from it. */
export function studyPage(result: StudyResult, files: readonly string[] = []): Page {
  const { title, description, rows, failed, pending, settings, axes } = result;
  const fixed = settings.filter((column) => !axes.includes(column));
  const models = groupBy(rows, ({ model, label }) => [model, label]).map(([row]) => [
    row.label,
    ["model", ...fixed]
      .flatMap((column) => (row[column] === null ? [] : `${column} ${valueText(row[column])}`))
      .join(", "),
  ]);
  const { ranks, curves, heatmaps } = drawings(result);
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
    fileLinks(files),
    ...section("Summary", shortTable(studyTable(result))),
    ...section("Ranks", [
      ...shortTable(leaderboard(result)),
      ...figures(ranks),
      ...shortTable(pairTable(result)),
    ]),
    ...section("Paired differences", shortTable(differenceTable(result))),
    ...section("Curves", figures(curves)),
    ...section("Heatmaps", figures(heatmaps)),
    ...section("Fixed settings", shortTable({ columns: ["Model", "Settings"], rows: models })),
    ...section("Runs that did not converge", shortTable(troubles(result))),
  ];
  return { title, body: body.join("\n"), style: STYLE };
}
