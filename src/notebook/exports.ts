// The files that a notebook's tables and figures become, ready for a manuscript.
import { setImmediate } from "node:timers/promises";
import { fitFigure } from "../figures/print/fit";
import { printFigure } from "../figures/print/pdf";
import { figureSvg } from "../figures/static/svg";
import type { Figure } from "../figures/theme";
import { nameGiver } from "../report/file-names";
import { type Exhibit, figureExhibit, tableExhibit } from "../report/latex/manuscript";
import { tableLatex, tabularLatex } from "../report/latex/table";
import type { Table } from "../report/table";
import { sizedSvg } from "./bundles";
import { type Display, displaysOf, figureOf, joinLines, type Notebook, TABLE_TYPE } from "./ipynb";

/** In pixels, that of the first screen's right-hand column. */
const PREVIEW_WIDTH = 640;

/** What one table or figure becomes. */
export interface Export {
  /** Of its files, and of its anchor in the page. */
  name: string;
  /** A featured figure, as an SVG for the first screen. */
  preview?: string;
  /** Contents by name. */
  files: Record<string, string | Uint8Array>;
  /** Its entry in the manuscript. */
  exhibit?: Exhibit;
  warnings: string[];
}

type Files = Omit<Export, "name">;

function tableExport({ data }: Display, folder: string, name: string): Files {
  const table = data[TABLE_TYPE] as Table | undefined;
  const files = { [`${name}.csv`]: joinLines(data["text/csv"]) };
  if (!table) {
    if ("text/latex" in data) files[`${name}.tex`] = joinLines(data["text/latex"]);
    return { files, warnings: [] };
  }
  const label = `${folder}:${name}`;
  files[`${name}.tex`] = tableLatex({ caption: name, ...table }, label);
  files[`${name}.tabular.tex`] = tabularLatex(table);
  return { files, exhibit: tableExhibit(`${folder}/${name}.tex`, label, files[`${name}.tex`]), warnings: [] };
}

/** Print leaves a figure's title out, so it stands in for a missing caption. */
function titleOf({ layout }: Figure): string | undefined {
  const text: unknown = Object(layout.title).text;
  return typeof text === "string"
    ? text.replace(/&#(\d\d);/g, (_, code) => String.fromCharCode(Number(code)))
    : undefined;
}

async function figureExport({ data, metadata }: Display, folder: string, name: string): Promise<Files> {
  const figure: Figure | undefined = figureOf(data);
  const svg = joinLines(data["image/svg+xml"]);
  const files = { [`${name}.svg`]: figure ? sizedSvg(svg, figure) : svg };
  if (!figure || figure.frames?.length) return { files, warnings: [] };
  const { caption = titleOf(figure) ?? name, width: wanted } = metadata.htrpca ?? {};
  try {
    const { pdf, width, warnings } = await printFigure(figure, { width: wanted });
    const exhibit = figureExhibit(`${folder}/${name}.pdf`, `${folder}:${name}`, caption, width);
    return {
      files: { ...files, [`${name}.pdf`]: pdf },
      exhibit,
      warnings: warnings.map((text) => `${exhibit.file}: ${text}`),
    };
  } catch (error) {
    // A long run is worth more than one of its pictures.
    return { files, warnings: [`${folder}/${name}.svg has no PDF: ${(error as Error).message}`] };
  }
}

/** For each table and figure, what it becomes in the notebook's `folder`. */
export async function exportOutputs(notebook: Notebook, folder: string): Promise<Map<Display, Export>> {
  const giveName = nameGiver();
  const counts = { table: 0, figure: 0 };
  const exported = new Map<Display, Export>();
  for (const output of displaysOf(notebook)) {
    const kind = "text/csv" in output.data ? "table" : "image/svg+xml" in output.data ? "figure" : undefined;
    if (!kind) continue;
    // Other kernels wait on this thread for their next cell.
    await setImmediate();
    const number = ++counts[kind];
    const name = giveName(String(output.metadata.htrpca?.name ?? `${kind}-${number}`));
    const featured = output.metadata.htrpca?.featured && figureOf(output.data);
    exported.set(output, {
      name,
      ...(featured && { preview: figureSvg(fitFigure(featured, PREVIEW_WIDTH)) }),
      ...(await (kind === "table" ? tableExport : figureExport)(output, folder, name)),
    });
  }
  return exported;
}
