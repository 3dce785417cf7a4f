// Results in every form at once: each front end picks the richest that it can draw.
import { InputError } from "../errors";
import { figureSvg } from "../figures/static/svg";
import type { Figure } from "../figures/theme";
import { csvTable } from "../io/write-table";
import { embedJson } from "../report/page-text";
import { type Cell, cellText, type Table, tableHtml, tableLatex } from "../report/table";
import { type Bundle, PLOTLY_TYPE } from "./ipynb";

/** A danfojs DataFrame is one. */
export interface Frame {
  readonly columns: readonly string[];
  readonly values: readonly unknown[];
}

export interface TableOptions {
  caption?: string;
  /** Decimal places: the most for any column, or by column. The CSV keeps every digit. */
  decimals?: number | Record<string, number>;
  /** Columns whose smallest value is set in bold, and whose largest. */
  lowest?: readonly string[];
  highest?: readonly string[];
}

type Value = string | number | null;

const asValue = (value: unknown): Value =>
  typeof value === "number" ? value : value === undefined || value === null ? null : String(value);

const fixed = (value: number, places: number): string => value.toFixed(places).replace(/^-(?=[0.]+$)/, "");

/** Fewer than `most` where they show every number exactly, as for counts and for settings such as 0.5. */
function placesNeeded(numbers: number[], most: number): number {
  let places = 0;
  while (places < most && numbers.some((value) => Number(value.toFixed(places)) !== value)) places++;
  return places;
}

function formatColumn(name: string, values: Value[], { decimals, lowest, highest }: TableOptions): Cell[] {
  const numbers = values.filter((value): value is number => Number.isFinite(value));
  const places = typeof decimals === "object" ? decimals[name] : decimals && placesNeeded(numbers, decimals);
  const best = lowest?.includes(name)
    ? Math.min(...numbers)
    : highest?.includes(name)
      ? Math.max(...numbers)
      : NaN;
  return values.map((value) => ({
    value: places !== undefined && Number.isFinite(value) ? fixed(value as number, places) : value,
    bold: value === best,
  }));
}

function alignedText(lines: (readonly string[])[]): string {
  const widths = lines[0].map((_, column) =>
    lines.reduce((most, line) => Math.max(most, line[column].length), 0),
  );
  return lines
    .map((line) =>
      line
        .map((text, column) => text.padEnd(widths[column]))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

const valueOf = (cell: Cell): Value => (typeof cell === "object" ? cell?.value : cell) ?? null;

/** `values` go into the CSV: by default the cells as they are shown. */
export function tableBundle(table: Table, values = table.rows.map((row) => row.map(valueOf))): Bundle {
  return {
    "text/csv": csvTable(table.columns, values),
    "text/html": tableHtml(table),
    "text/latex": tableLatex(table),
    "text/plain": alignedText([table.columns, ...table.rows.map((row) => row.map(cellText))]),
  };
}

export function frameBundle(frame: Frame, options: TableOptions = {}): Bundle {
  const { caption, decimals, lowest = [], highest = [] } = options;
  const columns = frame.columns.map(String);
  const named = [...lowest, ...highest, ...(typeof decimals === "object" ? Object.keys(decimals) : [])];
  const unknown = named.find((name) => !columns.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`the table has no column "${unknown}"; its columns are ${columns.join(", ")}`);
  }
  // A danfojs Series has one value a row.
  const values = frame.values.map((row) => [row].flat().map(asValue));
  const cells = columns.map((name, column) =>
    formatColumn(
      name,
      values.map((row) => row[column]),
      options,
    ),
  );
  const rows = values.map((_, row) => cells.map((column) => column[row]));
  return tableBundle({ columns, rows, caption }, values);
}

/** Plotly's JSON for JupyterLab, VS Code and the report; an SVG for GitHub, nbconvert and manuscripts. */
export function figureBundle(figure: Figure, description = "A figure"): Bundle {
  const plain: Figure = JSON.parse(embedJson({ ...figure, layout: figure.layout ?? {} }));
  return { [PLOTLY_TYPE]: plain, "image/svg+xml": figureSvg(plain), "text/plain": description };
}
