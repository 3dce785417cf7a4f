import path from "node:path";
import { requireKnown } from "../../checks";
import { InputError } from "../../errors";
import { writeFolder } from "../../io/write/folder";
import type { Figure } from "../theme";
import { printFigure, type PrintOptions } from "./pdf";

/** Saves a figure for print, as PDF or SVG by the file's ending. Warnings are printed, and returned. */
export async function saveFigure(
  figure: Figure,
  file: string,
  options: PrintOptions = {},
): Promise<{ width: number; warnings: string[] }> {
  requireKnown("saveFigure", options, ["width", "font"]);
  if (!Array.isArray(figure?.data))
    throw new InputError("saveFigure takes a figure ({ data, layout }) and then a file's name");
  const format = path.extname(String(file)).toLowerCase().slice(1);
  if (format !== "pdf" && format !== "svg")
    throw new InputError(`cannot save a figure as ${file}; give a name that ends in .pdf or .svg`);
  const printed = await printFigure(figure, options);
  await writeFolder(path.dirname(file), { [path.basename(file)]: [printed[format]] });
  const warnings = format === "pdf" ? printed.warnings : [];
  for (const warning of warnings) console.warn(`warning: ${file}: ${warning}`);
  return { width: printed.width, warnings };
}
