import type { Command } from "commander";
import { InputError } from "../errors";
import { RUN_OPTIONS } from "../io/run-options";
import { checkAlarmOptions } from "../online/threshold";
import { flagFor, modelFlags, numberParser, runFlag } from "./flags";
import { INPUT_HELP } from "./inspect";
import { addOnlineFlags } from "./online-input";
import { watchLive } from "./watch-live";
import { NOT_FOR_MODEL, type WatchFlags } from "./watch-output";
import { replay } from "./watch-replay";

export function addCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command("watch")
    .description("score CSV rows from standard input as they arrive, and print alarms as JSON lines")
    .argument("[HISTORY]", `what to learn from: ${INPUT_HELP}`)
    .option("--state <DIR>", "folder for the watch's state; with no history, resume from it")
    .option(
      "--from <STEP>",
      "replay: learn up to this step (counted from 0, or a time), and watch the rest of the file",
    )
    .option("--out <DIR>", "folder for a replay's results")
    .option(
      "--alarms-per-day <N>",
      "how many alarms the whole network should raise on a day like the history's (default: at most 1)",
      numberParser("alarmsPerDay", "a number above 0, such as 2 or 0.5"),
    )
    .addOption(runFlag("threshold", "the score that raises an alarm, in place of a rate"))
    .addOption(
      runFlag("covariates", `${RUN_OPTIONS.covariates.help}; a live watch reads it again when it changes`),
    );
  const unwanted = NOT_FOR_MODEL.filter((name) => name !== "direction").map(flagFor);
  for (const flag of modelFlags(true))
    if (!unwanted.includes(flag.long!)) command.addOption(flag.helpGroup("Model:"));
  addOnlineFlags(command);
  command.action((file: string | undefined, flags: WatchFlags) => {
    const { state, from, out } = flags;
    checkAlarmOptions(flags);
    if (state !== undefined && from === undefined && out === undefined)
      return watchLive(file, state, flags, signal);
    if (state === undefined && file !== undefined && from !== undefined && out !== undefined)
      return replay(file, from, out, flags, signal);
    throw new InputError(
      "give a history and `state` to watch standard input, `state` alone to resume, or a file, `from` and `out` to replay it",
    );
  });
}
