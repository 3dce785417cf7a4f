import path from "node:path";
import type { Command } from "commander";
import { InputError } from "../errors";
import { type CellProgress, NotebookError } from "../notebook/execute";
import { KERNEL_TITLE, registerKernel } from "../notebook/launch";
import { PAGE_NAME, runNotebooks } from "../notebook/run";
import { numberParser } from "./flags";

/** In a log, where a line cannot be redrawn, a long notebook reports this often. */
const LOG_MILLISECONDS = 10_000;

interface NotebookFlags {
  out?: string;
  save?: boolean;
  register?: boolean;
  title?: string;
  about?: string;
  jobs?: number;
}

export function addCommand(program: Command, signal: AbortSignal): void {
  program
    .command("notebook")
    .description("run notebooks through the tslab kernel into one offline page")
    .argument("[FILE...]", "TypeScript or JavaScript notebooks (.ipynb), run in this order")
    .option("--out <DIR>", `folder for ${PAGE_NAME}, manuscript.tex, and the tables and figures as files`)
    .option("--save", "also store the new outputs in the notebooks themselves")
    .option("--title <TEXT>", "open the page with this title and a summary of the notebooks")
    .option("--about <TEXT>", "a sentence under the title, such as the seeds that were used")
    .option(
      "--jobs <N>",
      "notebooks to run at a time (default: 1)",
      numberParser("jobs", "a whole number, such as 2"),
    )
    .option("--register", "register the kernel with Jupyter and VS Code, for this user")
    .action((files: string[], flags: NotebookFlags) => notebook(files, flags, signal));
}

/** Redraws one line on a terminal. Elsewhere it writes a line now and then. */
function statusLine(stream: NodeJS.WriteStream): { update(text: string): void; end(text?: string): void } {
  const clear = stream.isTTY ? "\r\x1b[K" : "";
  let writtenAt = -Infinity;
  return {
    update(text) {
      if (stream.isTTY) return void stream.write(clear + text.slice(0, (stream.columns || 80) - 1));
      if (performance.now() - writtenAt >= LOG_MILLISECONDS) this.end(text);
    },
    end(text) {
      stream.write(clear + (text ? `${text}\n` : ""));
      writtenAt = performance.now();
    },
  };
}

const describeProgress = ({ cell, cells, detail }: CellProgress): string =>
  cell === 0 ? "starting the kernel" : `cell ${cell} of ${cells}${detail ? `, ${detail}` : ""}`;

async function notebook(
  files: string[],
  { out, save, register, title, about, jobs }: NotebookFlags,
  signal: AbortSignal,
): Promise<void> {
  if (register) {
    process.stdout.write(`Registered the kernel "${KERNEL_TITLE}" in ${registerKernel()}\n`);
    if (files.length === 0) return;
  }
  if (files.length === 0)
    throw new InputError("no notebook is named; give one or more .ipynb files, or --register");
  if (out === undefined) throw new InputError("`out` is missing; give a folder for the page");

  const status = statusLine(process.stderr);
  const heading = (index: number): string => `[${index + 1}/${files.length}] ${path.basename(files[index])}`;
  try {
    await runNotebooks(files, {
      out,
      save,
      title,
      about,
      jobs,
      signal,
      onWarning: (warning) => status.end(`warning: ${warning}`),
      onProgress: (index, progress) => status.update(`${heading(index)}: ${describeProgress(progress)}`),
      onDone: (index, seconds) => status.end(`${heading(index)}: done in ${seconds.toFixed(1)} s`),
    });
    process.stdout.write(`Wrote ${path.join(out, PAGE_NAME)}\n`);
  } catch (error) {
    status.end();
    if (!(error instanceof NotebookError)) throw error;
    // Not through printError, which would respell the backticks in the cell's code.
    process.stderr.write(`error: ${error.message}\nNo page was written.\n`);
    process.exitCode = 1;
  }
}
