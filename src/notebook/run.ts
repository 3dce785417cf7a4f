import fs from "node:fs";
import path from "node:path";
import { requireWhole } from "../checks";
import { checkFolder } from "../io/write/check-folder";
import { writeFolder } from "../io/write/folder";
import { nameGiver } from "../report/file-names";
import { checkManuscript, MANUSCRIPT } from "../report/latex/manuscript";
import { LINKED_FOLDER } from "./linked-files";
import { BookFolder, PAGE_NAME } from "./book-folder";
import type { Chapter } from "./chapter";
import { type CellProgress, executeNotebook } from "./execute";
import { exportOutputs } from "./exports";
import type { Front } from "./first-screen";
import { readNotebook, readNotebookText } from "./ipynb";
import { KeptChapters } from "./kept";
import { requirePeers } from "../peers";
import { withOutputs } from "./save";
import { sideBySide } from "./side-by-side";
import { SpareKernels } from "./spare-kernels";
import { secondsLeft, type Timed } from "./time-left";

export interface RunOptions {
  out: string;
  /** Also store the new outputs in the notebooks' own files. */
  save?: boolean;
  /** Run even the notebooks that have not changed. */
  rerun?: boolean;
  /** Of the page's first screen, which several notebooks get in any case. */
  title?: string;
  /** A sentence for the first screen. */
  about?: string;
  /** How many notebooks run at a time. With the default of 1, each may rely on the files of the one before. */
  jobs?: number;
  /** Start a kernel in the process of one that is done, where that can be. */
  reuseProcesses?: boolean;
  signal?: AbortSignal;
  onWarning?: (warning: string) => void;
  /** `index` counts the notebooks from 0. `left` is an estimate for the whole run, in seconds. */
  onProgress?: (index: number, progress: CellProgress, left?: number) => void;
  /** `seconds` is undefined for a notebook that had not changed. */
  onDone?: (index: number, seconds?: number, left?: number) => void;
  /** The page was written with so many chapters, and more are to come. */
  onEarlyPage?: (chapters: number) => void;
  /** The run stopped short, and has left a page of its first chapters. */
  onUnfinishedPage?: () => void;
}

async function saveOutputs({ file, notebook }: Chapter, signal?: AbortSignal): Promise<void> {
  // It may have been broken or removed during the run.
  readNotebook(file);
  const text = withOutputs(readNotebookText(file), notebook);
  const { dir, base } = path.parse(fs.realpathSync(file));
  const { mode } = fs.statSync(file);
  await writeFolder(dir, { [base]: [text] }, signal);
  fs.chmodSync(file, mode);
}

/** Runs the notebooks that have changed, in order, and writes the page again as each ends. */
export async function runNotebooks(files: readonly string[], options: RunOptions): Promise<void> {
  const { out, save, rerun, about, jobs = 1, signal, onProgress, onDone, onWarning } = options;
  requireWhole("jobs", jobs, 1);
  const giveName = nameGiver(["show-code", LINKED_FOLDER]);
  const chapters = files.map((file): Chapter => ({
    file: path.resolve(file),
    name: giveName(path.parse(file).name),
    notebook: readNotebook(file),
    unfinished: "running",
  }));
  const texts = files.map(readNotebookText);
  for (const file of files) checkFolder(out, [PAGE_NAME, MANUSCRIPT], file);
  checkManuscript(path.join(out, MANUSCRIPT));
  requirePeers();

  const [folder, kept] = [new BookFolder(out, texts), new KeptChapters(out)];
  const begun = performance.now();
  const clock = (): number => (performance.now() - begun) / 1000;
  const { title = files.length > 1 ? "htrpca notebooks" : undefined } = options;
  const times = chapters.map(({ notebook }): Timed & { start?: number } => ({
    usualSeconds: notebook.metadata?.htrpca?.seconds,
    state: "waiting",
  }));
  const kernels = new SpareKernels(
    () => options.reuseProcesses === true && times.some(({ state }) => state === "waiting"),
  );
  function left(): number | undefined {
    for (const time of times) if (time.state === "running") time.seconds = clock() - time.start!;
    return secondsLeft(times, jobs);
  }
  function front(): Front | undefined {
    const reused = times.filter(({ state }) => state === "reused").length;
    return title === undefined ? undefined : { title, about, seconds: clock(), reused };
  }

  async function execute(index: number, signal: AbortSignal): Promise<Chapter> {
    const { file, name, notebook: source } = chapters[index];
    const time = Object.assign(times[index], { state: "running", start: clock() });
    const { notebook, inputs } = await executeNotebook(files[index], source, {
      signal,
      kernels,
      onProgress: (progress) => onProgress?.(index, progress, left()),
    });
    const chapter = { file, name, notebook, exports: await exportOutputs(notebook, name) };
    await kept.keep(chapter, inputs);
    Object.assign(time, { state: "ran", seconds: clock() - time.start });
    return chapter;
  }

  try {
    await sideBySide(files, { jobs, signal }, async (_, index, signal) => {
      const earlier = rerun ? undefined : await kept.find(chapters[index], signal);
      if (earlier) {
        times[index].state = "reused";
        await kernels.closeUnwanted();
      }
      chapters[index] = earlier ?? (await execute(index, signal));
      for (const { warnings } of chapters[index].exports!.values())
        warnings.forEach((text) => onWarning?.(text));
      onDone?.(index, times[index].seconds, left());
      const finished = chapters.filter(({ unfinished }) => !unfinished).length;
      if (earlier || finished === chapters.length) return;
      await folder.write(chapters, front(), signal);
      options.onEarlyPage?.(finished);
    });
    await folder.write(chapters, front(), signal);
  } catch (error) {
    // The first error is the one to report.
    await folder.abandon(chapters, front()).catch(() => {});
    if (folder.keepsUnfinishedPage) options.onUnfinishedPage?.();
    throw error;
  } finally {
    await kernels.close();
  }
  for (const chapter of save ? chapters : []) await saveOutputs(chapter, signal);
}
