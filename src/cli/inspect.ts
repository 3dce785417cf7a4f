import type { Command } from "commander";
import { readRecording } from "../io/read/recording";
import type { ReadOptions } from "../io/read/options";
import type { FileRecording } from "../series/recording";
import { countMissing } from "../series/series";
import { readFlags, respell } from "./flags";
import { withPlainInterrupt } from "./interrupt";
import { JSON_HELP, printJson } from "./json";
import { printLines, printWarning } from "./messages";
import { describeInput } from "./summary";

export const INPUT_HELP =
  "a CSV, TSV, xlsx, Parquet, npy, npz, MAT, HDF5, NetCDF or tsf file, perhaps gzipped";

export function addCommand(program: Command): void {
  const command = program
    .command("inspect")
    .description("say what a file holds, as detect would read it")
    .argument("<INPUT>", INPUT_HELP);
  for (const flag of readFlags()) command.addOption(flag);
  command.option("--json", JSON_HELP);
  command.action(async (input: string, { json, ...options }: ReadOptions & { json?: boolean }) => {
    await (json ? printJson(() => facts(input, options)) : inspect(input, options));
  });
}

async function facts(input: string, options: ReadOptions): Promise<object> {
  const recording = await withPlainInterrupt(() => readRecording(input, options));
  const { series, sensorNames, timeLabels, interval, period, notes, warnings, tableLayout } = recording;
  return {
    sensors: series.sensors,
    steps: series.steps,
    missing: countMissing(series),
    sensorNames,
    start: timeLabels?.[0],
    end: timeLabels?.at(-1),
    intervalSeconds: interval && interval / 1000,
    period,
    notes: notes.map(respell),
    warnings: warnings.map(respell),
    layout: tableLayout,
  };
}

/** Reads the file and says what it read. */
export async function inspect(input: string, options: ReadOptions): Promise<FileRecording> {
  const recording = await withPlainInterrupt(() => readRecording(input, options));
  printLines(describeInput(recording));
  recording.warnings.forEach(printWarning);
  return recording;
}
