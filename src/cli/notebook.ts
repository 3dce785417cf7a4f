import fs from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { InputError } from "../errors";
import { PAGE_NAME } from "../notebook/book-folder";
import { type CellProgress, NotebookError } from "../notebook/execute";
import { KERNEL_TITLE, registerKernel } from "../notebook/launch";
import { runNotebooks } from "../notebook/run";
import { numberParser } from "./flags";
import { Interrupted } from "./interrupt";
import { StatusLine, timeLeft } from "./progress";

interface NotebookFlags {
  out?: string;
  save?: boolean;
  rerun?: boolean;
  register?: boolean;
  title?: string;
  about?: string;
  jobs?: number;
  reuseProcesses?: boolean;
}

export function addCommand(program: Command, signal: AbortSignal): void {
  program
    .command("notebook")
    .description("run notebooks through the tslab kernel into one offline page")
    .argument("[FILE...]", "TypeScript or JavaScript notebooks (.ipynb), run in this order")
    .option("--out <DIR>", `folder for ${PAGE_NAME}, manuscript.tex, and the tables and figures as files`)
    .option("--save", "also store the new outputs in the notebooks themselves")
    .option("--rerun", "run even the notebooks that have not changed since the last run")
    .option("--title <TEXT>", "open the page with this title and a summary of the notebooks")
    .option("--about <TEXT>", "a sentence under the title, such as the seeds that were used")
    .option(
      "--jobs <N>",
      "notebooks to run at a time (default: 1)",
      numberParser("jobs", "a whole number, such as 2"),
    )
    .option("--reuse-processes", "start a kernel in the process of one that is done, which saves seconds")
    .option("--register", "register the kernel with Jupyter and VS Code, for this user")
    .action((files: string[], flags: NotebookFlags) => notebook(files, flags, signal));
}

const describeProgress = ({ cell, cells, detail }: CellProgress): string =>
  cell === 0 ? "starting the kernel" : `cell ${cell} of ${cells}${detail ? `, ${detail}` : ""}`;

const describeLeft = (seconds = 0): string => (seconds > 0 ? `; ${timeLeft(seconds)}` : "");

async function notebook(
  files: string[],
  { out, register, ...flags }: NotebookFlags,
  signal: AbortSignal,
): Promise<void> {
  if (register) {
    process.stdout.write(`Registered the kernel "${KERNEL_TITLE}" in ${registerKernel()}\n`);
    if (files.length === 0) return;
  }
  if (files.length === 0)
    throw new InputError("no notebook is named; give one or more .ipynb files, or --register");
  if (out === undefined) throw new InputError("`out` is missing; give a folder for the page");

  const status = new StatusLine(process.stderr);
  const heading = (index: number): string => `[${index + 1}/${files.length}] ${path.basename(files[index])}`;
  const page = path.join(out, PAGE_NAME);
  let outcome = fs.existsSync(page) ? "The earlier page is as it was." : "No page was written.";
  try {
    await runNotebooks(files, {
      out,
      ...flags,
      signal,
      onWarning: (warning) => status.log(`warning: ${warning}`),
      onProgress: (index, progress, left) =>
        status.show(
          `${heading(index)}: ${describeProgress(progress)}${describeLeft(left)}`,
          progress.cell === 0,
        ),
      onDone: (index, seconds, left) =>
        status.log(
          `${heading(index)}: ${seconds === undefined ? "unchanged" : `done in ${seconds.toFixed(1)} s${describeLeft(left)}`}`,
        ),
      onEarlyPage: (chapters) => status.log(`${page} has ${chapters} of ${files.length} chapters`),
      onUnfinishedPage: () => (outcome = `${page} has the chapters that were done.`),
    });
    status.clear();
    process.stdout.write(`Wrote ${page}\n`);
  } catch (error) {
    status.clear();
    if (!(error instanceof NotebookError || error instanceof Interrupted)) throw error;
    // Not through printError, which would respell the backticks in the cell's code.
    const isStopped = error instanceof Interrupted;
    process.stderr.write(`${isStopped ? "Stopped. " : `error: ${error.message}\n`}${outcome}\n`);
    process.exitCode = isStopped ? error.exitCode : 1;
  }
}
