import { type Command, Option } from "commander";
import { type DetectOptions, runDetection } from "../api/detect-pipeline";
import { InputError } from "../errors";
import { FDR_WANTED, THRESHOLD_WANTED } from "../events/false-discoveries";
import { READ_OPTIONS, type ReadOptions } from "../io/read/options";
import { FORMATS, jsonResult } from "../io/write/results";
import { OPTIONS } from "../models/options";
import { THRESHOLD } from "../scores/search";
import { compileBriefly } from "./brief-compiles";
import { modelFlags, numberParser, pickFlags, readFlags, respell, settingFlag } from "./flags";
import { INPUT_HELP } from "./inspect";
import { withPlainInterrupt } from "./interrupt";
import { JSON_HELP, printJson } from "./json";
import { printLines, printWarning } from "./messages";
import { ProgressBar } from "./progress-bar";
import { COVARIATES_HELP, EDGES_HELP, HOLIDAYS_HELP, ZONE_HELP } from "./side-files";
import { describeInput, describeNetwork, describeRun } from "./summary";

type DetectFlags = DetectOptions & { json?: boolean };

export function addCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command("detect")
    .description("split a file into its regular part and its anomalies, and rank the events")
    .argument("<INPUT...>", `${INPUT_HELP}; several are measures at the same places`)
    .option("--out <DIR>", "folder for the results; needed unless --json is given")
    .option("--stations <FILE>", "the sensors' places: a table of id,name,lon,lat, or GeoJSON")
    .option("--edges <FILE>", EDGES_HELP)
    .option("--holidays <FILE|PLACE>", HOLIDAYS_HELP)
    .option("--time-zone <NAME>", ZONE_HELP)
    .option("--covariates <FILE>", COVARIATES_HELP)
    .option(
      "--labels <FILE>",
      "known events to score against: a list of start,end,sensor,description, or a 0/1 matrix",
    )
    .option(
      "--threshold <SCORE>",
      `the tested score that starts an event; a lower one finds more (default: ${THRESHOLD})`,
      numberParser("threshold", THRESHOLD_WANTED),
    )
    .option(
      "--fdr <RATE>",
      "choose the events by their false discovery rate, such as 0.05, from runs on noise",
      numberParser("fdr", FDR_WANTED),
    )
    .option("--no-report", "do not write report.html")
    .addOption(new Option(`--format <${FORMATS.join("|")}>`, "of the matrices (default: csv)"))
    .option("--json", JSON_HELP);
  for (const flag of [...modelFlags(true), settingFlag()]) command.addOption(flag.helpGroup("Model:"));
  for (const flag of readFlags()) command.addOption(flag.helpGroup("Reading:"));
  command.action((input: string[], flags: DetectFlags) => detect(input, flags, signal));
}

async function detect(input: string[], flags: DetectFlags, signal: AbortSignal): Promise<void> {
  const { out, model, set, stations, edges, holidays, labels, threshold, report, format, json } = flags;
  if (out === undefined && !json)
    throw new InputError("`out` is missing; give a folder for the results, or --json");
  const bar = new ProgressBar(process.stderr);
  const options = {
    ...pickFlags<DetectOptions>(flags, OPTIONS),
    ...{ out, model, set, stations, edges, holidays, labels, threshold, report, format, signal },
    fdr: flags.fdr,
    timeZone: flags.timeZone,
    covariates: flags.covariates,
    read: pickFlags<ReadOptions>(flags, READ_OPTIONS),
    onProgress: bar.update.bind(bar),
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
      onSolved(cells) {
        bar.clear();
        compileBriefly(cells);
      },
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
