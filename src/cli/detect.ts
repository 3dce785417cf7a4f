import { type Command, Option } from "commander";
import { type DetectOptions, runDetection } from "../api/detect-pipeline";
import { InputError } from "../errors";
import { READ_OPTIONS, type ReadOptions } from "../io/read/options";
import { RUN_OPTIONS } from "../io/run-options";
import { FORMATS, jsonResult } from "../io/write/results";
import { OPTIONS } from "../models/options";
import { modelFlags, pickFlags, readFlags, respell, runFlag, settingFlag } from "./flags";
import { INPUT_HELP } from "./inspect";
import { withPlainInterrupt } from "./interrupt";
import { JSON_HELP, printJson } from "./json";
import { printLines, printWarning } from "./messages";
import { describeInput, describeNetwork, describeRun } from "./summary";
import { showIterations, StatusLine } from "./progress";

type DetectFlags = DetectOptions & { json?: boolean };

export function addCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command("detect")
    .description("split a file into its regular part and its anomalies, and rank the events")
    .argument("<INPUT...>", `${INPUT_HELP}; several are measures at the same places`)
    .option("--out <DIR>", "folder for the results; needed unless --json is given");
  for (const name of Object.keys(RUN_OPTIONS)) command.addOption(runFlag(name as keyof typeof RUN_OPTIONS));
  command
    .option("--no-report", "do not write report.html")
    .addOption(new Option(`--format <${FORMATS.join("|")}>`, "of the matrices (default: csv)"))
    .option("--json", JSON_HELP);
  for (const flag of [...modelFlags(true), settingFlag()]) command.addOption(flag.helpGroup("Model:"));
  for (const flag of readFlags()) command.addOption(flag.helpGroup("Reading:"));
  command.action((input: string[], flags: DetectFlags) => detect(input, flags, signal));
}

async function detect(input: string[], flags: DetectFlags, signal: AbortSignal): Promise<void> {
  const { out, model, set, report, format, json } = flags;
  if (out === undefined && !json)
    throw new InputError("`out` is missing; give a folder for the results, or --json");
  const status = new StatusLine(process.stderr);
  const options = {
    ...pickFlags<DetectOptions>(flags, { ...OPTIONS, ...RUN_OPTIONS }),
    out,
    model,
    set,
    report,
    format,
    signal,
    read: pickFlags<ReadOptions>(flags, READ_OPTIONS),
    onProgress: showIterations(status),
  };
  const tell = (lines: readonly string[], warnings: readonly string[]): void => {
    if (!json) printLines(lines);
    warnings.forEach(printWarning);
  };
  const run = async (): ReturnType<typeof runDetection> => {
    const done = await runDetection(input, options, {
      onRead: (recording) => tell(describeInput(recording), recording.warnings),
      onNetwork: (network) => tell(describeNetwork(network, flags), network.warnings),
      onAccount: ({ notes = [], warnings }) => tell(notes, warnings),
      onSolved: () => status.clear(),
      blocking: withPlainInterrupt,
      respell,
    });
    done.outcome.warnings.forEach(printWarning);
    return done;
  };
  if (json) return printJson(async () => jsonResult(await run(), respell));
  const done = await run();
  printLines([`Wrote ${done.files.join(", ")} to ${out}`, ...describeRun(done)]);
}
