import path from "node:path";
import { requireKnown } from "../checks";
import { InputError } from "../errors";
import { writeFolder } from "../io/write/folder";
import { tableLatex, tabularLatex } from "./latex/table";
import { prepareTable, type TableOptions, type Tabular } from "./table-frame";

/** Latin letters end at U+017F; the others are dashes, quotes and the ellipsis. */
const BEYOND_LATIN = /[^ -\u017f\n—‘’“”…€]/gu;

/** Saves a table for LaTeX: a float with the label `tab:` and the file's name, or if `bare` the tabular alone. */
export async function saveTable(
  source: Tabular,
  file: string,
  options: TableOptions & { bare?: boolean } = {},
): Promise<void> {
  requireKnown("saveTable", options, ["caption", "decimals", "lowest", "highest", "tie", "bare"]);
  const { table } = prepareTable(source, options) ?? {};
  if (!table)
    throw new InputError(
      "saveTable takes a list of objects, a DataFrame or a study's table, and then a file's name",
    );
  const { dir, base, name, ext } = path.parse(String(file));
  if (ext.toLowerCase() !== ".tex")
    throw new InputError(`cannot save a table as ${file}; give a name that ends in .tex`);
  const latex = options.bare ? tabularLatex(table) : tableLatex(table, name);
  await writeFolder(dir || ".", { [base]: [latex] });
  const foreign = [...new Set(latex.match(BEYOND_LATIN))].slice(0, 12).join(" ");
  if (foreign)
    console.warn(
      `warning: ${file}: pdfLaTeX cannot set ${foreign}; compile with XeLaTeX and a font that has them`,
    );
}
