import { Option, type Command } from "commander";
import { checkFolder } from "../io/check-folder";
import { readRecording } from "../io/read";
import type { TimeAxis } from "../io/recording";
import { RESULT_NAMES, resultFiles } from "../io/results";
import { writeFolder } from "../io/write-folder";
import { solve } from "../models/driver";
import type { DecomposeOptions } from "../models/types";
import { modelFlags } from "./flags";
import { printWarning } from "./messages";
import { ProgressBar } from "./progress-bar";
import { describeInput, describeRun } from "./summary";

interface DetectFlags extends DecomposeOptions {
  out: string;
  timeAxis?: TimeAxis;
}

export function addCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command("detect")
    .description("split a file into its regular part and its anomalies")
    .argument("<INPUT>", "a CSV of numbers with no header; an empty cell or NaN is missing")
    .requiredOption("--out <DIR>", `folder for ${RESULT_NAMES.join(", ")}`);
  for (const flag of modelFlags()) command.addOption(flag);
  const timeAxis = new Option(
    "--time-axis <AXIS>",
    "what the steps are in the file; by default the longer axis",
  );
  command.addOption(timeAxis.choices(["rows", "columns"]));
  command.action((input: string, flags: DetectFlags) => detect(input, flags, signal));
}

async function detect(
  input: string,
  { out, timeAxis, ...options }: DetectFlags,
  signal: AbortSignal,
): Promise<void> {
  checkFolder(out, RESULT_NAMES, input);
  const recording = await readRecording(input, { timeAxis, signal });
  // Said before solving: a wrong guess at the axis explains a slow run or a refused tau.
  process.stdout.write(`${describeInput(recording, timeAxis !== undefined)}\n`);
  recording.warnings.forEach(printWarning);

  const bar = new ProgressBar(process.stderr);
  const start = performance.now();
  const outcome = await solve(recording.series, {
    ...options,
    signal,
    onProgress: (progress) => bar.update(progress),
  }).finally(() => bar.clear());
  const run = { input, recording, outcome, seconds: (performance.now() - start) / 1000 };

  await writeFolder(out, resultFiles(run), signal);
  outcome.warnings.forEach(printWarning);
  process.stdout.write([...describeRun(run), `Wrote ${RESULT_NAMES.join(", ")} to ${out}\n`].join("\n"));
}
