import { type Command, Option } from "commander";
import { InputError } from "../errors";
import { counted } from "../report/detect/wording";
import { PRINT_FOLDER, STUDY_FILES } from "../studies/results/file-names";
import { runStudy, surveyStudy } from "../studies/run-study";
import { describeRun } from "../studies/run/tally";
import type { SlurmOptions, Study, StudyOptions, StudyResult } from "../studies/types";
import { flagFor } from "./flags";
import { Interrupted } from "./interrupt";
import { JSON_HELP, printJson } from "./json";
import { showRuns, StatusLine } from "./progress";

export const SBATCH_HELP = "after --, options for sbatch, such as -- --time=30 --partition=short";

export const SOME_FAILED = 1;
const SOME_PENDING = 3;

export interface SweepFlags
  extends
    Pick<StudyOptions, "out" | "cache" | "jobs" | "threads" | "print">,
    Pick<SlurmOptions, "runsPerTask" | "arrayLimit"> {
  dryRun?: boolean;
  json?: boolean;
  slurm?: boolean;
  wait: boolean;
  gather?: boolean;
}

/** What is not a number stays text, for the library's check to quote. */
const number = (text: string): number | string => (/^\d+$/.test(text) ? Number(text) : text);
const print = (line: string): void => void process.stdout.write(`${line}\n`);

export function addCommand(program: Command, signal: AbortSignal): void {
  const command = program
    .command("sweep")
    .description("run a study: every model at every setting and seed")
    .argument("<STUDY>", "a YAML file with data, models and seeds")
    .argument("[SBATCH...]", SBATCH_HELP);
  withSweepFlags(command).action((file: string, sbatch: string[], flags: SweepFlags) =>
    sweep(async () => file, sbatch, flags, signal),
  );
}

export function withSweepFlags(command: Command): Command {
  return command
    .option("--out <DIR>", `folder for ${STUDY_FILES.join(", ")} and the stored runs`)
    .option(
      "--jobs <N>",
      "runs at a time (default: all cores); on Slurm, tasks at a time in each array",
      number,
    )
    .option("--threads <N>", "threads for each run (default: 1, or the spare cores)", number)
    .option("--cache <DIR>", "folder of stored runs, to share between studies (default: runs in --out)")
    .option("--no-print", "leave out the PDF figures and the manuscript, which take some seconds")
    .option("--dry-run", "check the study and list its runs")
    .addOption(new Option("--json", JSON_HELP).conflicts("dryRun"))
    .option("--slurm", "send the missing runs to Slurm as job arrays, wait and gather")
    .option("--no-wait", "with --slurm: submit and return")
    .addOption(
      new Option("--gather", "write the results that Slurm has so far, and submit nothing").conflicts("wait"),
    )
    .option("--runs-per-task <N>", "with --slurm: runs in each array task (default: 1)", number)
    .option(
      "--array-limit <N>",
      "with --slurm: the most tasks in one array (default: the cluster's limit)",
      number,
    );
}

/** The library names its options in backticks. Those that only this command has become flags here. */
function respelt(error: unknown): never {
  if (error instanceof InputError)
    error.message = error.message.replace(/`(jobs|cache|slurm|runsPerTask|arrayLimit)`/g, (_, name: string) =>
      flagFor(name),
    );
  throw error;
}

function slurmOptions(
  sbatch: string[],
  { slurm, wait, gather, runsPerTask, arrayLimit }: SweepFlags,
): SlurmOptions | undefined {
  if (sbatch.length > 0 && !sbatch[0].startsWith("-"))
    throw new InputError(
      `${sbatch[0]} is one argument too many; give one study, and sbatch's options after --`,
    );
  if (slurm || gather)
    return { sbatch, runsPerTask, arrayLimit, step: gather ? "gather" : wait ? "run" : "submit" };
  if (sbatch.length === 0 && wait && runsPerTask === undefined && arrayLimit === undefined) return undefined;
  throw new InputError(
    "--no-wait, --runs-per-task, --array-limit and options after -- are for Slurm; add --slurm",
  );
}

async function listRuns(study: Study | string, options: StudyOptions): Promise<void> {
  const { plan, stored } = await surveyStudy(study, options);
  for (const run of plan.runs) print(`${stored.has(run.key) ? "stored" : "to run"}  ${describeRun(run)}`);
  const done = plan.runs.filter(({ key }) => stored.has(key)).length;
  print(`${counted(plan.runs.length, "run")}: ${done} stored, ${plan.runs.length - done} to run`);
}

function conclude(
  { rows, ranks, computed, cached, failed, pending }: StudyResult,
  { out, slurm, print: printed }: StudyOptions,
): number {
  const counts = [
    `${computed} computed`,
    `${cached} already stored`,
    failed && `${failed} failed`,
    pending && `${pending} on Slurm`,
  ];
  print(`${counted(rows.length, "run")}: ${counts.filter(Boolean).join(", ")}`);
  if (slurm?.step === "submit" && pending > 0) {
    print("Gather them with --gather, or wait for them with --slurm");
    return 0;
  }
  const unsettled = rows.filter(({ status }) => status === "iteration-limit").length;
  if (unsettled > 0) print(`${counted(unsettled, "run")} stopped at the iteration limit`);
  if (ranks.length === 0 && failed + pending === 0 && rows.some(({ label }) => label !== rows[0].label))
    print("No ranks or tests: they need several data sets, or seeds that change the data");
  print(`Wrote ${STUDY_FILES.join(", ")}${printed ? ` and ${PRINT_FOLDER}/` : ""} to ${out}`);
  if (failed > 0)
    print(
      `The message column of results.csv says why runs failed; the next ${slurm ? "--slurm" : "call"} tries them again`,
    );
  return failed > 0 ? SOME_FAILED : pending > 0 ? SOME_PENDING : 0;
}

/** `open` gives the study once the flags have passed, and `show` prints its result before the closing lines. */
export async function sweep(
  open: (options: StudyOptions) => Promise<Study | string>,
  sbatch: string[],
  flags: SweepFlags,
  signal: AbortSignal,
  show?: (result: StudyResult) => void,
): Promise<void> {
  const { out, cache, jobs, threads, dryRun } = flags;
  const progress = new StatusLine(process.stderr);
  const slurm = slurmOptions(sbatch, flags);
  const options: StudyOptions = {
    out,
    cache,
    jobs,
    threads,
    signal,
    log: (message) => progress.log(message),
  };
  if (dryRun) return listRuns(await open(options), options).catch(respelt);
  if (out === undefined) throw new InputError("--out is missing; give a folder for the results");
  const run = async (): Promise<StudyResult> => {
    const result = await runStudy(await open(options), {
      ...options,
      slurm,
      print: flags.print,
      onProgress: (state) => showRuns(progress, state),
    }).finally(() => progress.clear());
    show?.(result);
    process.exitCode = conclude(result, { out, slurm, print: flags.print });
    return result;
  };
  try {
    await (flags.json ? printJson(run) : run());
  } catch (error) {
    if (!(error instanceof Interrupted)) respelt(error);
    progress.log("Stopped. Finished runs are stored, and the same command goes on from there.");
    process.exitCode = error.exitCode;
  }
}
