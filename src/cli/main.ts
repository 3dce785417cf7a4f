import { Command, CommanderError } from "commander";
import { InputError } from "../errors";
import { VERSION } from "../io/version";
import { OutputError } from "../io/write/folder";
import { Interrupted, interruptSignal } from "./interrupt";
import { printError } from "./messages";
import { restartedForSmallSpace } from "./small-space";

/** Each is a file beside this one that exports `addCommand(program, signal)`. */
const COMMANDS = ["detect", "inspect", "forecast", "watch", "generate", "notebook", "sweep", "init"];

const FAILURE = 1;
const BAD_INPUT = 2;

async function main(): Promise<void> {
  if (restartedForSmallSpace()) return;
  const program = new Command("htrpca")
    .description("Find anomalies in sensor networks' time series.")
    .version(VERSION)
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

// A reader that leaves early, as `head` does, must not cost the run its results.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

main().catch((error: unknown) => {
  process.exitCode = report(error);
});
