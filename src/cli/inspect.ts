import type { Command } from "commander";
import { readRecording } from "../io/read";
import type { ReadOptions } from "../io/read-options";
import type { FileRecording } from "../series/recording";
import { readFlags } from "./flags";
import { withPlainInterrupt } from "./interrupt";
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
  command.action(async (input: string, options: ReadOptions) => void (await inspect(input, options)));
}

/** Reads the file and says what it read. */
export async function inspect(input: string, options: ReadOptions): Promise<FileRecording> {
  const recording = await withPlainInterrupt(() => readRecording(input, options));
  printLines(describeInput(recording));
  recording.warnings.forEach(printWarning);
  return recording;
}
