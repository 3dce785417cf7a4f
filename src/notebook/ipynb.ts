// Jupyter's notebook format, version 4: https://nbformat.readthedocs.io/en/latest/format_description.html
import fs from "node:fs";
import { InputError } from "../errors";
import type { Figure } from "../figures/theme";
import { systemReason } from "../io/system-error";
import type { Claim } from "./claims";

/** The same content in several forms, by MIME type. */
export type Bundle = Record<string, unknown>;

export interface Display {
  output_type: "display_data";
  data: Bundle;
  metadata: {
    htrpca?: {
      name?: string;
      /** A figure's. Other viewers get it from the next output, which has `repeatsCaption`. */
      caption?: string;
      repeatsCaption?: boolean;
      progress?: boolean;
      width?: number;
      featured?: string;
      /** The `featured` of a sentence, which the first screen shows alone. */
      notice?: string;
      claims?: readonly Claim[];
    };
  };
}

export type Output = Display | { output_type: "stream"; name: string; text: string };

export interface Cell {
  cell_type: string;
  source: string;
  metadata?: { tags?: string[] };
  attachments?: Record<string, Bundle>;
  execution_count?: number | null;
  outputs?: Output[];
}

export interface Notebook {
  cells: Cell[];
  metadata?: {
    kernelspec?: { language?: string };
    language_info?: { name?: string };
    /** For the first screen: whether the notebook reproduces the paper, and else what it adds. `seconds` is about what it takes. */
    htrpca?: { paper?: boolean; summary?: string; seconds?: number };
  };
  nbformat: number;
}

export const PLOTLY_TYPE = "application/vnd.plotly.v1+json";
/** A table's cells, from which the runner sets it for LaTeX. */
export const TABLE_TYPE = "application/vnd.htrpca.table+json";

export const displaysOf = ({ cells }: Notebook): Display[] =>
  cells.flatMap((cell) => cell.outputs ?? []).filter((output) => output.output_type === "display_data");

export function figureOf({ [PLOTLY_TYPE]: sent }: Bundle): Figure | undefined {
  return sent === undefined
    ? undefined
    : { layout: {}, ...(typeof sent === "string" ? JSON.parse(sent) : sent) };
}

/** The format stores text whole or as a list of lines. */
export const joinLines = (text: unknown): string =>
  Array.isArray(text) ? text.join("") : String(text ?? "");

export const hasTag = (cell: Cell, tag: string): boolean => cell.metadata?.tags?.includes(tag) ?? false;

export const isRunnable = (cell: Cell): boolean =>
  cell.cell_type === "code" && joinLines(cell.source).trim() !== "" && !hasTag(cell, "skip-execution");

export function languageOf({ metadata }: Notebook): string {
  return String(
    metadata?.kernelspec?.language ?? metadata?.language_info?.name ?? "typescript",
  ).toLowerCase();
}

/** An output as a file may hold it, in one of the two forms that a run gives. */
function readOutput(stored: Record<string, unknown>): Output {
  const { output_type, name, text, traceback, data = {}, metadata = {} } = stored;
  if (output_type === "stream") return { output_type, name: String(name), text: joinLines(text) };
  if (output_type === "error")
    return { output_type: "stream", name: "stderr", text: [traceback].flat().join("\n") };
  return { output_type: "display_data", data, metadata } as Display;
}

export function readNotebookText(file: string): string {
  try {
    return fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "");
  } catch (error) {
    throw new InputError(`cannot read ${file}: ${systemReason(error)}`);
  }
}

export function readNotebook(file: string): Notebook {
  let notebook: Notebook;
  try {
    notebook = JSON.parse(readNotebookText(file));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new InputError(`${file} is not JSON (${error.message}); give a Jupyter notebook, a .ipynb file`);
  }
  const cells = notebook?.cells;
  if (notebook?.nbformat !== 4 || !Array.isArray(cells) || !cells.every((cell) => cell?.cell_type)) {
    throw new InputError(`${file} is not a notebook in Jupyter's format 4; save it again from Jupyter`);
  }
  const language = languageOf(notebook);
  if (language !== "typescript" && language !== "javascript") {
    throw new InputError(`${file} is a ${language} notebook; give one in TypeScript or JavaScript`);
  }
  for (const cell of cells) {
    cell.source = joinLines(cell.source);
    cell.outputs &&= cell.outputs.map((output) => readOutput({ ...output }));
  }
  return notebook;
}
