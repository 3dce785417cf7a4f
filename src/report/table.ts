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

export function tableHtml(table: Table): string {
  const numeric = numericColumns(table);
  const line = (tag: string, cells: readonly Cell[]): string => {
    const html = numeric.map((isNumeric, column) => {
      const text = escapeHtml(cellText(cells[column]));
      return `<${tag}${isNumeric ? ' class="number"' : ""}>${isBold(cells[column]) ? `<b>${text}</b>` : text}</${tag}>`;
    });
    return `<tr>${html.join("")}</tr>`;
  };
  const group = (title?: string): string =>
    title
      ? `<tr><th colspan="${numeric.length}" style="text-align:left"><i>${escapeHtml(title)}</i></th></tr>`
      : "";
  return [
    `<figure><div class="scroll"><table><thead>${line("th", table.columns)}</thead><tbody>`,
    ...table.rows.map((row, at) => group(table.groups?.[at]) + line("td", row)),
    `</tbody></table></div>${table.caption ? `<figcaption>${escapeHtml(table.caption)}</figcaption>` : ""}</figure>`,
  ].join("\n");
}
