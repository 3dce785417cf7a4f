import fs from "node:fs";
import path from "node:path";
import { checkFolder } from "../io/check-folder";
import { writeFolder } from "../io/write-folder";
import { pageHtml } from "../report/page";
import { bookPage, type Chapter } from "./book";
import { type CellProgress, executeNotebook } from "./execute";
import { exportedFiles, nameGiver } from "./exports";
import { readNotebook, readNotebookText } from "./ipynb";
import { requirePeers } from "./peer";
import { withOutputs } from "./save";

export const PAGE_NAME = "index.html";

export interface RunOptions {
  out: string;
  /** Also store the new outputs in the notebooks' own files. */
  save?: boolean;
  signal?: AbortSignal;
  /** `index` counts the notebooks from 0. */
  onProgress?: (index: number, progress: CellProgress) => void;
  onDone?: (index: number, seconds: number) => void;
}

/** Runs the notebooks in order. Only if all succeed does it write the page, and their tables and figures. */
export async function runNotebooks(files: readonly string[], options: RunOptions): Promise<void> {
  const { out, save, signal, onProgress, onDone } = options;
  const sources = files.map(readNotebook);
  for (const file of files) checkFolder(out, [PAGE_NAME], file);
  requirePeers();

  const giveName = nameGiver(["show-code"]);
  const chapters: Chapter[] = [];
  for (const [index, file] of files.entries()) {
    const start = performance.now();
    const notebook = await executeNotebook(file, sources[index], {
      signal,
      onProgress: (progress) => onProgress?.(index, progress),
    });
    chapters.push({ file: path.resolve(file), name: giveName(path.parse(file).name), notebook });
    onDone?.(index, (performance.now() - start) / 1000);
  }

  const page = pageHtml(await bookPage(chapters, path.resolve(out)));
  for (const { name, notebook } of chapters) {
    const exported = [...exportedFiles(notebook).values()]
      .flatMap(Object.entries)
      .map(([saved, text]) => [saved, [text]]);
    if (exported.length > 0) await writeFolder(path.join(out, name), Object.fromEntries(exported), signal);
  }
  await writeFolder(out, { [PAGE_NAME]: [page] }, signal);
  for (const { file, notebook } of save ? chapters : []) {
    // It may have been broken or removed during the run.
    readNotebook(file);
    const text = withOutputs(readNotebookText(file), notebook);
    const { dir, base } = path.parse(fs.realpathSync(file));
    const { mode } = fs.statSync(file);
    await writeFolder(dir, { [base]: [text] }, signal);
    fs.chmodSync(file, mode);
  }
}
