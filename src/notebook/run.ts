import fs from "node:fs";
import path from "node:path";
import { requireWhole } from "../checks";
import { checkFolder } from "../io/write/check-folder";
import { writeFolder } from "../io/write/folder";
import { nameGiver } from "../report/file-names";
import { checkManuscript, MANUSCRIPT, manuscriptLatex } from "../report/latex/manuscript";
import { pageHtml } from "../report/page";
import { bookPage } from "./book";
import { type Chapter, titleOf } from "./chapter";
import { type CellProgress, executeNotebook } from "./execute";
import { exportOutputs } from "./exports";
import { readNotebook, readNotebookText } from "./ipynb";
import { requirePeers } from "./peer";
import { withOutputs } from "./save";
import { sideBySide } from "./side-by-side";

export const PAGE_NAME = "index.html";
/** In each notebook's folder: a copy with the outputs of this run. */
export const EXECUTED_NAME = "executed.ipynb";

export interface RunOptions {
  out: string;
  /** Also store the new outputs in the notebooks' own files. */
  save?: boolean;
  /** Of the page's first screen, which several notebooks get in any case. */
  title?: string;
  /** A sentence for the first screen. */
  about?: string;
  /** How many notebooks run at a time. With the default of 1, each may rely on the files of the one before. */
  jobs?: number;
  signal?: AbortSignal;
  onWarning?: (warning: string) => void;
  /** `index` counts the notebooks from 0. */
  onProgress?: (index: number, progress: CellProgress) => void;
  onDone?: (index: number, seconds: number) => void;
}

/** Runs the notebooks in order. Only if all succeed does it write the page, and their tables and figures. */
export async function runNotebooks(files: readonly string[], options: RunOptions): Promise<void> {
  const { out, save, about, jobs = 1, signal, onProgress, onDone, onWarning } = options;
  requireWhole("jobs", jobs, 1);
  const sources = files.map(readNotebook);
  const texts = files.map(readNotebookText);
  for (const file of files) checkFolder(out, [PAGE_NAME, MANUSCRIPT], file);
  checkManuscript(path.join(out, MANUSCRIPT));
  requirePeers();

  const begun = performance.now();
  const giveName = nameGiver(["show-code"]);
  const names = files.map((file) => giveName(path.parse(file).name));
  const chapters = await sideBySide(
    files,
    { jobs, signal },
    async (file, index, signal): Promise<Chapter> => {
      const start = performance.now();
      const notebook = await executeNotebook(file, sources[index], {
        signal,
        onProgress: (progress) => onProgress?.(index, progress),
      });
      const name = names[index];
      const exported = await exportOutputs(notebook, name);
      for (const { warnings } of exported.values()) for (const warning of warnings) onWarning?.(warning);
      onDone?.(index, (performance.now() - start) / 1000);
      return { file: path.resolve(file), name, notebook, exports: exported };
    },
  );

  const { title = files.length > 1 ? "htrpca notebooks" : undefined } = options;
  const front =
    title === undefined ? undefined : { title, about, seconds: (performance.now() - begun) / 1000 };
  const page = await bookPage(chapters, path.resolve(out), front);
  const sections = [];
  for (const [index, chapter] of chapters.entries()) {
    const exported = [...chapter.exports!.values()];
    const contents = Object.assign(
      { [EXECUTED_NAME]: withOutputs(texts[index], chapter.notebook) },
      ...exported.map(({ files }) => files),
    );
    const chunks = Object.entries<string | Uint8Array>(contents).map(([name, content]) => [name, [content]]);
    await writeFolder(path.join(out, chapter.name), Object.fromEntries(chunks), signal);
    sections.push({ title: titleOf(chapter), exhibits: exported.flatMap(({ exhibit }) => exhibit ?? []) });
  }
  await writeFolder(
    out,
    { [MANUSCRIPT]: [manuscriptLatex(page.title, sections)], [PAGE_NAME]: [pageHtml(page)] },
    signal,
  );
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
