// A study's figures and tables for a manuscript.
import fs from "node:fs";
import path from "node:path";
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
import { digest, drawingFingerprint } from "../plan/fingerprint";
import { readJson } from "../run/store";
import type { StudyOptions, StudyResult } from "../types";
import { drawings, MOST_FIGURES } from "./page-figures";
import { leaderboard, pairTable } from "./rank-tables";
import { differenceTable, studyTable } from "./tables";

/** Says what the folder's figures were drawn from. */
export const DRAWN = ".drawn.json";

interface Drawn {
  /** Of the figure and the code that draws it, and of the two files. */
  source: string;
  content: string;
  width: number;
  warnings: string[];
}

function contentOf(folder: string, names: string[]): string | undefined {
  try {
    return digest(...names.map((name) => fs.readFileSync(path.join(folder, name))));
  } catch {
    return undefined;
  }
}

/** The files to write, by name, and the figures in `folder` that can stay. The figures are those of the study's page. */
export async function printedFiles(
  result: StudyResult,
  folder: string,
  { signal, log }: StudyOptions,
): Promise<{ files: Record<string, string | Uint8Array>; kept: string[] }> {
  const files: Record<string, string | Uint8Array> = {};
  const exhibits: Exhibit[] = [];
  for (const [name, table] of Object.entries({
    summary: studyTable(result),
    ranks: leaderboard(result),
    "rank-tests": pairTable(result),
    differences: differenceTable(result),
  })) {
    if (!table) continue;
    const latex = tableLatex(table, name);
    files[`${name}.tex`] = latex;
    files[`${name}.tabular.tex`] = tabularLatex(table);
    exhibits.push(tableExhibit(`${name}.tex`, name, latex));
  }
  const giveName = nameGiver();
  const code = drawingFingerprint();
  const earlier = readJson<Record<string, Drawn>>(path.join(folder, DRAWN));
  const [drawn, kept]: [Record<string, Drawn>, string[]] = [{}, []];
  for (const { title, caption, draw } of Object.values(drawings(result)).flatMap((all) =>
    all.slice(0, MOST_FIGURES),
  )) {
    signal?.throwIfAborted();
    const name = giveName(title);
    const [figure, names] = [draw(), [`${name}.pdf`, `${name}.svg`]];
    const source = digest(code, JSON.stringify(figure));
    if (earlier?.[name]?.source === source && earlier[name].content === contentOf(folder, names)) {
      drawn[name] = earlier[name];
      kept.push(...names);
    } else {
      const { svg, pdf, width, warnings } = await printFigure(figure);
      drawn[name] = { source, content: digest(pdf, svg), width, warnings };
      Object.assign(files, { [names[0]]: pdf, [names[1]]: svg });
    }
    for (const warning of drawn[name].warnings) log?.(`${name}.pdf: ${warning}`);
    exhibits.push(figureExhibit(`${name}.pdf`, name, caption, drawn[name].width));
  }
  files[MANUSCRIPT] = manuscriptLatex(result.title, [{ title: "Tables and figures", exhibits }]);
  files[DRAWN] = JSON.stringify(drawn);
  return { files, kept };
}
