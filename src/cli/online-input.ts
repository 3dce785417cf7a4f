// What `forecast` and `watch` share: their flags, and the reading of a history with its links and holidays.
import path from "node:path";
import { type Command, Option } from "commander";
import { readRecording } from "../io/read/recording";
import { READ_OPTIONS, type ReadOptions } from "../io/read/options";
import type { TableLayout } from "../io/read/table/layout";
import { VERSION } from "../io/version";
import type { LearnOptions } from "../online/learn";
import { listHolidays } from "../routine/holiday-names";
import type { FileRecording } from "../series/recording";
import { numberParser, pickFlags, readFlags, runFlag, settingFlag } from "./flags";
import { withPlainInterrupt } from "./interrupt";
import { printWarning } from "./messages";
import { readCovariateFile, readHolidayFile } from "./side-files";
import { describeInput, describeNetwork } from "./summary";

export interface OnlineFlags extends Pick<LearnOptions, "period" | "counts" | "timeZone" | "set"> {
  edges?: string;
  holidays?: string;
  covariates?: string;
  from?: string;
}

export function addOnlineFlags(command: Command): void {
  command
    .addOption(runFlag("edges"))
    .addOption(runFlag("holidays"))
    .addOption(runFlag("timeZone"))
    .option(
      "--period <N>",
      "steps in a day or a like cycle (default: found in the history)",
      numberParser("period", "a whole number, such as 96"),
    )
    .addOption(
      new Option(
        "--counts <WORD>",
        "yes learns the routine from the square roots of counts; otherwise values are taken as they are",
      ).choices(["auto", "yes", "no"]),
    )
    .addOption(settingFlag());
  for (const flag of readFlags()) command.addOption(flag.helpGroup("Reading:"));
}

export const readOptionsOf = (flags: object): ReadOptions => pickFlags<ReadOptions>(flags, READ_OPTIONS);

export interface Input {
  recording: FileRecording & { tableLayout?: TableLayout };
  options: LearnOptions;
}

/** `say` gets the account of what was read. */
export async function readInput(
  file: string,
  flags: OnlineFlags,
  say: (lines: readonly string[]) => void,
): Promise<Input> {
  const { edges, period, counts, timeZone, set } = flags;
  const holidays = await readHolidayFile(flags.holidays, readOptionsOf(flags));
  const recording = await withPlainInterrupt(() => readRecording(file, readOptionsOf(flags)));
  say(describeInput(recording));
  recording.warnings.forEach(printWarning);
  const covariates =
    flags.covariates === undefined
      ? undefined
      : await readCovariateFile(flags.covariates, readOptionsOf(flags));
  const options = { holidays, period, counts, timeZone, covariates, set };
  if (edges === undefined) return { recording, options };
  const { loadNetwork } =
    require("../io/read/network/read-network") as typeof import("../io/read/network/read-network");
  const network = await withPlainInterrupt(() => loadNetwork(recording, { edges }, readOptionsOf(flags)));
  say(describeNetwork(network, { edges }));
  network.warnings.forEach(printWarning);
  return { recording, options: { ...options, links: network.links } };
}

/** The record of a run, for forecast.json and watch.json. */
export function runRecord({ recording, options }: Input, flags: OnlineFlags, more: object): string[] {
  const input = { ...recording.source, options: readOptionsOf(flags) };
  const { period, counts, holidays, links, timeZone } = options;
  const record = {
    formatVersion: 1,
    version: VERSION,
    input,
    period,
    counts,
    holidays: listHolidays(holidays, recording.times),
    links: links?.length,
    ...more,
    timeZone,
    covariates: flags.covariates && path.basename(flags.covariates),
    set: flags.set,
  };
  return [`${JSON.stringify(record, null, 2)}\n`];
}
