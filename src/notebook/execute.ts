import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { stillSvg } from "./bundles";
import type { Inputs } from "./inputs";
import {
  type Cell,
  displaysOf,
  figureOf,
  hasTag,
  isRunnable,
  languageOf,
  type Notebook,
  type Output,
} from "./ipynb";
import { KernelError } from "./kernel";
import { OutputCollector } from "./outputs";
import { SpareKernels } from "./spare-kernels";

const QUOTED_LINES = 12;

/** A notebook did not run to its end. The message holds the cell and what it said. */
export class NotebookError extends Error {
  override name = "NotebookError";
}

export interface CellProgress {
  /** Code cells count from 1; 0 while the kernel starts. */
  cell: number;
  cells: number;
  /** What the cell last said of its own progress. */
  detail?: string;
}

export interface ExecuteOptions {
  signal?: AbortSignal;
  onProgress?: (progress: CellProgress) => void;
  /** By default the kernel has a process of its own. */
  kernels?: SpareKernels;
}

const printedErrors = (outputs: Output[]): string =>
  outputs
    .map((output) => (output.output_type === "stream" && output.name === "stderr" ? output.text : ""))
    .join("");

function describeFailure(file: string, cell: Cell | undefined, reason: string): string {
  if (!cell) return `${file} did not start: ${reason.trimEnd()}`;
  const quoted = cell.source
    .split("\n")
    .slice(0, QUOTED_LINES)
    .map((line) => `  | ${line}\n`);
  return `${file} failed at code cell ${cell.execution_count}:\n${quoted.join("")}${reason.trimEnd()}`;
}

/** Draws the figures that `show` left to the runner. Returns the cell and the reason if one cannot be drawn. */
async function drawFigures(notebook: Notebook, signal?: AbortSignal): Promise<[Cell, string] | undefined> {
  for (const cell of notebook.cells) {
    for (const { data } of displaysOf({ ...notebook, cells: [cell] })) {
      const figure = data["image/svg+xml"] === "" && figureOf(data);
      if (!figure) continue;
      // Other kernels wait on this thread for their next cell.
      await setImmediate();
      signal?.throwIfAborted();
      try {
        data["image/svg+xml"] = stillSvg(figure);
      } catch (error) {
        if (!hasTag(cell, "raises-exception")) return [cell, (error as Error).message];
        cell.outputs = [{ output_type: "stream", name: "stderr", text: (error as Error).message }];
      }
    }
  }
  return undefined;
}

/**
 * Runs the cells in order in a fresh kernel, in the notebook's folder. Returns a copy with the new outputs, and
 * what they depend on where that is known.
 */
export async function executeNotebook(
  file: string,
  source: Notebook,
  { signal, onProgress, kernels = new SpareKernels(() => false) }: ExecuteOptions = {},
): Promise<{ notebook: Notebook; inputs?: Inputs }> {
  const notebook = structuredClone(source);
  const cells = notebook.cells.filter(isRunnable);
  if (cells.length === 0) return { notebook };

  let current: Cell | undefined;
  const tell = (detail?: string): void =>
    onProgress?.({ cell: current?.execution_count ?? 0, cells: cells.length, detail });
  const collector = new OutputCollector(tell);
  const kernel = await kernels.take({
    folder: path.dirname(path.resolve(file)),
    javascript: languageOf(notebook) === "javascript",
    signal,
    onMessage: (message) => collector.add(message),
  });
  let isSpare = false;
  try {
    tell();
    await kernel.ready();
    for (const [index, cell] of cells.entries()) {
      current = Object.assign(cell, { execution_count: index + 1, outputs: collector.nextCell() });
      tell();
      const succeeded = await kernel.execute(cell.source);
      if (!succeeded && !hasTag(cell, "raises-exception"))
        throw new KernelError(printedErrors(cell.outputs!));
    }
    const { inputs, restarts } = await kernel.finish(kernels.areWanted());
    isSpare = restarts;
    const fault = await drawFigures(notebook, signal);
    if (fault) throw new NotebookError(describeFailure(file, ...fault));
    return { notebook, inputs };
  } catch (error) {
    throw error instanceof KernelError
      ? new NotebookError(describeFailure(file, current, error.message))
      : error;
  } finally {
    await (isSpare ? kernels.giveBack(kernel) : kernel.close());
  }
}
