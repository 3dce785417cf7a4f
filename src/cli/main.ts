import fs from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError } from "../errors";
import { systemReason } from "../io/system-error";
import { VERSION } from "../io/version";
import { OutputError } from "../io/write/folder";
import { Interrupted, interruptSignal } from "./interrupt";
import { printError } from "./messages";
import { restartedForSmallSpace } from "./small-space";

/** Each is a file beside this one that exports `addCommand(program, signal)`. */
const COMMANDS = [
  "detect",
  "inspect",
  "forecast",
  "watch",
  "generate",
  "notebook",
  "sweep",
  "benchmark",
  "init",
];

const FAILURE = 1;
const BAD_INPUT = 2;

async function main(): Promise<void> {
  if (restartedForSmallSpace()) return;
  const program = new Command("htrpca")
    .description("Find anomalies in sensor networks' time series.")
    .version(VERSION)
    // A suggestion stays on its error's line.
    .configureOutput({ outputError: (message, write) => write(message.replace("\n(", " (")) })
    .exitOverride();
  const signal = interruptSignal();
  // Only the command asked for is loaded, to keep the start short.
  const asked = COMMANDS.filter((name) => name === process.argv[2]);
  for (const name of asked.length > 0 ? asked : COMMANDS) require(`./${name}`).addCommand(program, signal);
  await program.parseAsync();
}

/** Says what went wrong and gives the exit code. Only a bug shows a stack. */
function report(error: unknown): number {
  // Commander has printed its message, or the help, already.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof Interrupted) {
    process.stderr.write("Stopped; no results were written.\n");
    return error.exitCode;
  }
  if (error instanceof InputError || error instanceof OutputError) printError(error.message);
  else console.error(error);
  return error instanceof InputError ? BAD_INPUT : FAILURE;
}

process.stderr.on("error", () => {});
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader that leaves early, as `head` does, is no failure. Neither costs the run its results.
  if (error.code === "EPIPE") return;
  process.once("exit", () => {
    if (process.exitCode) return;
    printError(`cannot write to standard output: ${systemReason(error)}`);
    process.exitCode = FAILURE;
  });
});
// Node takes a short write to a file, as on a disk that fills, for a whole one.
if (fs.fstatSync(1).isFile()) {
  process.stdout._write = (chunk, _, done) => {
    try {
      fs.writeFileSync(1, chunk);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}

main().catch((error: unknown) => {
  process.exitCode = report(error);
});
