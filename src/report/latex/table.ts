// A table for a manuscript. It needs no package, and takes booktabs' rules where that is loaded.
import { withPaperNames } from "../../figures/paper-names";
import { type Cell, cellText, isBold, type Table } from "../table";
import { breakLines, type Column, fitColumns } from "./columns";
import { captionLatex, escapeLatex, labelLatex } from "./text";

/** About what a page holds. A longer table goes on in a further float. */
const MOST_LINES = 52;
const RULES = ["top", "mid", "bottom"].map((rule) => `\\providecommand{\\${rule}rule}{\\hline}`).join("");

function inPaperStyle(table: Table): Table {
  const rename = (cell: Cell): Cell => ({ value: withPaperNames(cellText(cell)), bold: isBold(cell) });
  return {
    ...table,
    columns: table.columns.map(withPaperNames),
    rows: table.rows.map((row) => row.map(rename)),
  };
}

function columnType({ isNumeric, share }: Column, all: Column[]): string {
  if (!share) return isNumeric ? "r" : "l";
  const fixed = all.reduce((sum, other) => sum + (other.share ? 0 : other.width), 0).toFixed(1);
  const left = `\\linewidth-${fixed}em-${2 * (all.length - 1)}\\tabcolsep`;
  return `p{\\dimexpr(${left})*${Math.floor(100 * share)}/100\\relax}`;
}

function cellLatex(cell: Cell, { isNumeric, share }: Column): string {
  const plain = cellText(cell);
  const signed = isNumeric ? plain.replace(/(?<![\de])-(?=[\d.])/g, "−") : plain;
  const text = escapeLatex(signed, Boolean(share));
  return (share ? "\\raggedright " : "") + (isBold(cell) ? `\\textbf{${text}}` : text);
}

/** The line break or rule before a line would take a leading [ or * for its own argument. */
const guarded = (line: string): string => line.replace(/^\s*([[*])/, "{$1}");

function headingLatex(column: Column): string {
  const { heading, isNumeric, share } = column;
  if (share || heading.length === 1) return cellLatex(heading.join(" "), { ...column, isNumeric: false });
  const lines = heading.map((line) => guarded(escapeLatex(line))).join("\\\\");
  return `\\begin{tabular}[b]{@{}${isNumeric ? "r" : "l"}@{}}${lines}\\end{tabular}`;
}

function tabular({ rows, groups = {} }: Table, columns: Column[], first = 0, end = rows.length): string {
  // \raggedright gives \\ another meaning.
  const ending = columns.at(-1)?.share ? "\\tabularnewline" : "\\\\";
  const line = (cells: string[]): string => `    ${guarded(cells.join(" & "))} ${ending}`;
  const body = rows.slice(first, end).flatMap((row, offset) => {
    const group = groups[first + offset];
    const title = group && `\\multicolumn{${columns.length}}{@{}l}{\\emph{${escapeLatex(group)}}}`;
    return [
      ...(title ? [...(offset > 0 ? ["    \\midrule"] : []), line([title])] : []),
      line(columns.map((column) => cellLatex(row[column.index], column))),
    ];
  });
  return [
    `  \\begin{tabular}{@{}${columns.map((column) => columnType(column, columns)).join("")}@{}}`,
    ...["    \\toprule", line(columns.map(headingLatex)), "    \\midrule", ...body, "    \\bottomrule"],
    "  \\end{tabular}",
  ].join("\n");
}

/** The first row and the one after the last, for each float. */
function pages({ rows }: Table, columns: Column[]): [number, number][] {
  const starts = [0];
  let lines = 0;
  rows.forEach((row, at) => {
    const own = Math.max(
      ...columns.map(({ index, share, width }) =>
        share ? breakLines(cellText(row[index]), width).length : 1,
      ),
    );
    if (lines > 0 && lines + own > MOST_LINES) {
      starts.push(at);
      lines = 0;
    }
    lines += own;
  });
  return starts.map((start, at) => [start, starts[at + 1] ?? rows.length]);
}

/** The `tabular` alone, for a float of one's own. */
export function tabularLatex(source: Table): string {
  const table = inPaperStyle(source);
  const parts = fitColumns(table).parts.map((columns) => tabular(table, columns));
  return `${RULES}%\n${parts.join("\\par\\medskip\n")}%\n`;
}

/** A float to `\input`, with the label `tab:NAME`. It spans both columns of a page if it needs them. */
export function tableLatex(source: Table, name = "table"): string {
  const table = inPaperStyle(source);
  const { parts, isWide } = fitColumns(table);
  const float = isWide ? "table*" : "table";
  const label = labelLatex("tab", name);
  const tabulars = parts.flatMap((columns) =>
    pages(table, columns).map((range) => tabular(table, columns, ...range)),
  );
  const floats = tabulars.map((body, at) => [
    `\\begin{${float}}[tp]`,
    "  \\centering",
    at === 0
      ? `  \\caption{${captionLatex(table.caption ?? name)}}\\label{${label}}`
      : `  Table~\\ref{${label}}, continued\\par`,
    `  \\smallskip\\footnotesize\\setlength{\\tabcolsep}{4pt}${RULES}`,
    body,
    `\\end{${float}}\n`,
  ]);
  return floats.flat().join("\n");
}
