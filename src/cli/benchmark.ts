import type { Command } from "commander";
import { benchmarkStudy } from "../studies/benchmark";
import { groupBy } from "../studies/plan/axes";
import { modelsByData, verdict } from "../studies/results/rank-tables";
import type { Study, StudyOptions, StudyResult } from "../studies/types";
import { SBATCH_HELP, SOME_FAILED, sweep, type SweepFlags, withSweepFlags } from "./sweep";
import { tableLines } from "../report/table";

type BenchmarkFlags = SweepFlags & { sets?: string[] };

export function addCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command("benchmark")
    .description("rank your models beside the kit's and simple rules, on public data with labelled events")
    .argument("[MODEL...]", `files of your own such as ./mine.js, or further built-in models; ${SBATCH_HELP}`)
    .option("--sets <A,B>", "only these of the labelled sets", (text) =>
      text.split(",").map((name) => name.trim()),
    );
  withSweepFlags(command).action((words: string[], flags: BenchmarkFlags) => benchmark(words, flags, signal));
}

function leaderboardLines(result: StudyResult, absent: string[]): string[] {
  const failed = groupBy(
    result.rows.filter(({ status }) => status === "failed" || status === "lost"),
    ({ label }) => label,
  );
  return [
    "Average precision, with * at the best model on each set:\n",
    ...tableLines(modelsByData(result)!),
    "",
    ...verdict(result),
    ...failed.map(
      (rows) => `${rows[0].label} failed on ${rows.map((row) => row["data.dataset"]).join(", ")}`,
    ),
    ...(absent.length > 0 ? [`Left out, for want of their data: ${absent.join(", ")}`] : []),
  ];
}

async function benchmark(words: string[], flags: BenchmarkFlags, signal: AbortSignal): Promise<void> {
  // Commander passes on what follows -- with the other arguments.
  const cut = [...words, "-"].findIndex((word) => word.startsWith("-"));
  let absent: string[] = [];
  const open = async (options: StudyOptions): Promise<Study> => {
    const opened = await benchmarkStudy(words.slice(0, cut), { ...options, sets: flags.sets });
    absent = opened.absent;
    return opened.study;
  };
  await sweep(open, words.slice(cut), flags, signal, (result) => {
    if (result.pending < result.rows.length)
      process.stdout.write(`${leaderboardLines(result, absent).join("\n")}\n`);
  });
  if (absent.length > 0) process.exitCode ||= SOME_FAILED;
}
