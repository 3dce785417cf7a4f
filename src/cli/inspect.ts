import type { Command } from "commander";
import { readRecording } from "../io/read";
import { describeInput } from "./summary";

export function addCommand(program: Command, signal: AbortSignal): void {
  program
    .command("inspect")
    .description("say what a file holds, as detect would read it")
    .argument("<INPUT>", "a data file")
    .action(async (input: string) => {
      process.stdout.write(`${describeInput(await readRecording(input, { signal }), false)}\n`);
    });
}
