import { existsSync } from "node:fs";
import path from "node:path";
import type { Command } from "commander";
import { DEFAULT_THRESHOLD, groupEvents } from "../events/events";
import { InputError } from "../errors";
import { checkFolder } from "../io/check-folder";
import type { NetworkFiles } from "../io/network/read-network";
import { READ_OPTIONS, type ReadOptions } from "../io/read-options";
import { RESULT_NAMES, resultFiles, type Run } from "../io/results";
import { type Chunks, writeFolder } from "../io/write-folder";
import { solve } from "../models/driver";
import { checkOptions, OPTIONS } from "../models/options";
import { DEFAULT_MODEL, findModel } from "../models/registry";
import type { ModelOptions, Outcome } from "../models/types";
import type { Series } from "../series/series";
import { modelFlags, numberParser, pickFlags, readFlags, respell } from "./flags";
import { INPUT_HELP, inspect } from "./inspect";
import { EDGES_HELP, HOLIDAYS_HELP, readHolidayFile, readNetwork } from "./side-files";
import { withPlainInterrupt } from "./interrupt";
import { printLines, printWarning } from "./messages";
import { ProgressBar } from "./progress-bar";
import { describeRun } from "./summary";

interface DetectFlags extends NetworkFiles {
  out: string;
  holidays?: string;
  model?: string;
  threshold: number;
  report: boolean;
}

/** Above this, one sweep over the cells can take too long for the solver to hear Ctrl-C in time. */
const SLOW_CELLS = 1e6;

const THRESHOLD_WANTED = `a number above 0, such as ${DEFAULT_THRESHOLD}`;

export function addCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command("detect")
    .description("split a file into its regular part and its anomalies, and rank the events")
    .argument("<INPUT>", INPUT_HELP)
    .requiredOption("--out <DIR>", "folder for the results")
    .option("--stations <FILE>", "the sensors' places: a table of id,name,lon,lat, or GeoJSON")
    .option("--edges <FILE>", EDGES_HELP)
    .option("--holidays <FILE>", HOLIDAYS_HELP)
    .option(
      "--threshold <SCORE>",
      "the score that starts an event; a lower one finds more",
      numberParser("threshold", THRESHOLD_WANTED),
      DEFAULT_THRESHOLD,
    )
    .option("--no-report", "do not write report.html");
  for (const flag of modelFlags()) command.addOption(flag.helpGroup("Model:"));
  for (const flag of readFlags()) command.addOption(flag.helpGroup("Reading:"));
  command.action((input: string, flags: DetectFlags) => detect(input, flags, signal));
}

function report(run: Run): Chunks {
  const { reportChunks } = require("../report/detect-report") as typeof import("../report/detect-report");
  return reportChunks({ ...run, respell });
}

async function detect(input: string, flags: DetectFlags, signal: AbortSignal): Promise<void> {
  const { out, model = DEFAULT_MODEL, threshold, stations, edges } = flags;
  const options = pickFlags<ModelOptions>(flags, OPTIONS);
  const readOptions = pickFlags<ReadOptions>(flags, READ_OPTIONS);
  // Whatever can be refused without the data is refused before a long read.
  checkOptions(findModel(model), options);
  if (threshold <= 0) throw new InputError(`\`threshold\` is ${threshold}; give ${THRESHOLD_WANTED}`);
  checkFolder(out, RESULT_NAMES, input, stations ?? "", edges ?? "", flags.holidays ?? "");
  const holidays = await readHolidayFile(flags.holidays, readOptions);

  // Said before solving: a wrong guess at the layout explains a slow run or a refused tau.
  const recording = await inspect(input, readOptions);
  const network = await readNetwork(recording, { stations, edges });
  const links = edges === undefined ? undefined : network?.links;

  const bar = new ProgressBar(process.stderr);
  const start = performance.now();
  const request = { ...options, model, links, holidays, signal, onProgress: bar.update.bind(bar) };
  const solving = (): Promise<Outcome<Series>> =>
    solve(recording.series, request, recording).finally(() => bar.clear());
  const outcome = await (recording.series.values.length > SLOW_CELLS
    ? withPlainInterrupt(solving)
    : solving());
  const seconds = (performance.now() - start) / 1000;
  const events = await withPlainInterrupt(async () =>
    groupEvents(outcome, { threshold, links, times: recording.times }),
  );

  const run = { recording, readOptions, network, holidays, outcome, events, threshold, seconds };
  const files = resultFiles(run, respell, flags.report ? report(run) : undefined);
  // Only beside a run.json is a file of such a name an earlier result, and not the user's own.
  await writeFolder(out, files, signal, existsSync(path.join(out, "run.json")) ? RESULT_NAMES : []);
  outcome.warnings.forEach(printWarning);
  printLines([`Wrote ${Object.keys(files).join(", ")} to ${out}`, ...describeRun(run)]);
}
