// A table as HTML and as LaTeX. Every string in it is plain text.
import { escapeHtml } from "./page-text";
import { escapeLatex } from "./table-latex";

export { escapeLatex };

type Value = string | number | null | undefined;

/** A number is shown to 4 digits (a whole one in full); pass a string to choose. Null and NaN are a dash. */
export type Cell = Value | { value: Value; bold?: boolean };

export interface Table {
  columns: readonly string[];
  rows: readonly (readonly Cell[])[];
  caption?: string;
}

/** About what a line of a manuscript holds. */
const PAGE_CHARACTERS = 85;
const ABSENT = "–";
/** Such as "-1.5", "3e-4", "12%", "0.31 ± 0.02" and "[0.1, 0.4]". */
const NUMERIC = /^[[(]?[-+−]?\.?\d[-+−–±\d\s.,e%×()[\]]*$/;

const isBold = (cell: Cell): boolean => typeof cell === "object" && cell?.bold === true;

export function cellText(cell: Cell): string {
  const value = typeof cell === "object" ? cell?.value : cell;
  if (value === undefined || value === null || Number.isNaN(value)) return ABSENT;
  if (typeof value !== "number") return String(value);
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

function numericColumns({ columns, rows }: Table): boolean[] {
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
  return [
    `<figure><div class="scroll"><table><thead>${line("th", table.columns)}</thead><tbody>`,
    ...table.rows.map((row) => line("td", row)),
    `</tbody></table></div>${table.caption ? `<figcaption>${escapeHtml(table.caption)}</figcaption>` : ""}</figure>`,
  ].join("\n");
}

/** In characters, with two between columns. */
function widthOf({ columns, rows }: Table): number {
  const widest = (column: number): number =>
    rows.reduce((most, row) => Math.max(most, cellText(row[column]).length), columns[column].length);
  return columns.reduce((width, _, column) => width + widest(column) + 2, 0);
}

/**
 * A `table` float to `\input`. It needs no package, takes booktabs' rules where that is loaded,
 * and where graphicx is, shrinks to the line if it is wide.
 */
export function tableLatex(table: Table): string {
  const numeric = numericColumns(table);
  const line = (cells: readonly Cell[]): string => {
    const latex = numeric.map((isNumeric, column) => {
      const plain = cellText(cells[column]);
      const text = escapeLatex(isNumeric ? plain.replace(/(?<![\de])-(?=[\d.])/g, "−") : plain);
      return isBold(cells[column]) ? `\\textbf{${text}}` : text;
    });
    // The line break or rule before this row would take a leading [ or * for its own argument.
    return `    ${latex.join(" & ").replace(/^\s*([[*])/, "{$1}")} \\\\`;
  };
  const wide = widthOf(table) > PAGE_CHARACTERS;
  return [
    "\\begin{table}",
    "  \\centering",
    `  ${["top", "mid", "bottom"].map((rule) => `\\providecommand{\\${rule}rule}{\\hline}`).join("")}`,
    ...(table.caption ? [`  \\caption{${escapeLatex(table.caption)}}`] : []),
    ...(wide ? ["  \\providecommand{\\resizebox}[3]{#3}\\resizebox{\\linewidth}{!}{%"] : []),
    `  \\begin{tabular}{${numeric.map((isNumeric) => (isNumeric ? "r" : "l")).join("")}}`,
    "    \\toprule",
    line(table.columns),
    "    \\midrule",
    ...table.rows.map(line),
    "    \\bottomrule",
    `  \\end{tabular}${wide ? "}" : ""}`,
    "\\end{table}\n",
  ].join("\n");
}
