// A table and its HTML. Every string in it is plain text.
import { escapeHtml } from "./page-text";

type Value = string | number | null | undefined;

/** A number is shown to 4 digits (a whole one in full); pass a string to choose. Null and NaN are a dash. */
export type Cell = Value | { value: Value; bold?: boolean };

export interface Table {
  columns: readonly string[];
  rows: readonly (readonly Cell[])[];
  caption?: string;
  /** Headings within the table, by the row that each stands above. */
  groups?: Record<number, string>;
}

const ABSENT = "–";
/** Such as "-1.5", "3e-4", "12%", "0.31 ± 0.02" and "[0.1, 0.4]". */
const NUMERIC = /^[[(]?[-+−]?\.?\d[-+−–±\d\s.,e%×()[\]]*$/;

export const isBold = (cell: Cell): boolean => typeof cell === "object" && cell?.bold === true;

export function cellText(cell: Cell): string {
  const value = typeof cell === "object" ? cell?.value : cell;
  if (value === undefined || value === null || Number.isNaN(value)) return ABSENT;
  if (typeof value !== "number") return String(value);
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

export function numericColumns({ columns, rows }: Table): boolean[] {
  return columns.map((_, column) =>
    rows.map((row) => cellText(row[column])).every((text) => !text || text === ABSENT || NUMERIC.test(text)),
  );
}

function rowHtml(tag: string, cells: readonly Cell[], numeric: readonly boolean[]): string {
  const html = numeric.map((isNumeric, column) => {
    const text = escapeHtml(cellText(cells[column]));
    return `<${tag}${isNumeric ? ' class="number"' : ""}>${isBold(cells[column]) ? `<b>${text}</b>` : text}</${tag}>`;
  });
  return `<tr>${html.join("")}</tr>`;
}

/** The element alone. A table that a page's script fills has no rows to show which columns are `numeric`. */
export function tableElement(table: Table, numeric = numericColumns(table)): string {
  const group = (title?: string): string =>
    title
      ? `<tr><th colspan="${numeric.length}" style="text-align:left"><i>${escapeHtml(title)}</i></th></tr>`
      : "";
  const rows = table.rows.map((row, at) => `\n${group(table.groups?.[at])}${rowHtml("td", row, numeric)}`);
  return `<table><thead>${rowHtml("th", table.columns, numeric)}</thead><tbody>${rows.join("")}</tbody></table>`;
}

export function tableHtml(table: Table): string {
  const caption = table.caption ? `<figcaption>${escapeHtml(table.caption)}</figcaption>` : "";
  return `<figure><div class="scroll">${tableElement(table)}</div>${caption}</figure>`;
}

/** For a terminal, where a star stands for bold. */
export function tableLines(table: Table): string[] {
  const numeric = numericColumns(table);
  const lines = [table.columns, ...table.rows].map((row) =>
    row.map((cell, at) => cellText(cell) + (isBold(cell) ? "*" : numeric[at] ? " " : "")),
  );
  const widths = numeric.map((_, at) => lines.reduce((most, line) => Math.max(most, line[at].length), 0));
  const padded = (text: string, at: number): string =>
    numeric[at] ? text.padStart(widths[at]) : text.padEnd(widths[at]);
  return lines.flatMap((line, at) => {
    const [group, text] = [table.groups?.[at - 1], line.map(padded).join(" ").trimEnd()];
    return group ? [`${group}:`, text] : text;
  });
}
