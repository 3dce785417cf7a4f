// A study's figures and tables for a manuscript.
import { printFigure } from "../../figures/print/pdf";
import { nameGiver } from "../../report/file-names";
import {
  type Exhibit,
  figureExhibit,
  MANUSCRIPT,
  manuscriptLatex,
  tableExhibit,
} from "../../report/latex/manuscript";
import { tableLatex, tabularLatex } from "../../report/latex/table";
import type { StudyOptions, StudyResult } from "../types";
import { drawings, MOST_FIGURES } from "./page-figures";
import { differenceTable, studyTable } from "./tables";

export const PRINT_FOLDER = "print";

/** By name. The figures are those of the study's page. */
export async function printedFiles(
  result: StudyResult,
  { signal, log }: StudyOptions,
): Promise<Record<string, string | Uint8Array>> {
  const files: Record<string, string | Uint8Array> = {};
  const exhibits: Exhibit[] = [];
  for (const [name, table] of Object.entries({
    summary: studyTable(result),
    differences: differenceTable(result),
  })) {
    if (!table) continue;
    const latex = tableLatex(table, name);
    files[`${name}.tex`] = latex;
    files[`${name}.tabular.tex`] = tabularLatex(table);
    exhibits.push(tableExhibit(`${name}.tex`, name, latex));
  }
  const giveName = nameGiver();
  for (const { title, caption, draw } of Object.values(drawings(result)).flatMap((all) =>
    all.slice(0, MOST_FIGURES),
  )) {
    signal?.throwIfAborted();
    const name = giveName(title);
    const { svg, pdf, width, warnings } = await printFigure(draw());
    for (const warning of warnings) log?.(`${name}.pdf: ${warning}`);
    Object.assign(files, { [`${name}.pdf`]: pdf, [`${name}.svg`]: svg });
    exhibits.push(figureExhibit(`${name}.pdf`, name, caption, width));
  }
  return {
    ...files,
    [MANUSCRIPT]: manuscriptLatex(result.title, [{ title: "Tables and figures", exhibits }]),
  };
}
