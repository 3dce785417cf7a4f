// Sends the missing runs to Slurm, and gathers them.
import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { refuse, requireKnown, requireWhole } from "../../checks";
import { InputError } from "../../errors";
import { OutputError } from "../../io/write/folder";
import { counted } from "../../report/detect/wording";
import { distinct } from "../plan/axes";
import type { Surroundings } from "../run/local";
import { jobOf, type PlannedRun } from "../plan/plan";
import { writeAtomically } from "../run/store";
import { MOST_LOGGED } from "../run/tally";
import type { StudyOptions } from "../types";
import { jobScript, logPattern, noteSubmission, readBatches, writeBatch } from "./batch";
import { arrayLimit, cancelCommand, submitArray, taskName } from "./commands";
import { clashingWord, clustersIn } from "./sbatch-words";
import { Watch } from "./watch";

const STEPS = ["run", "submit", "gather"];

/** squeue's manual asks for few calls, so the pause grows with the wait: a tenth of it, within these milliseconds. */
const PAUSE = { least: 1000, most: 30_000 };
/** The controller may be away this long, as in a restart, before the sweep stops waiting. */
const OUTAGE_MILLISECONDS = 600_000;

export function checkSlurmOptions({ slurm = {}, out }: StudyOptions): void {
  requireKnown("`slurm`", slurm, ["sbatch", "step", "runsPerTask", "arrayLimit"]);
  const { sbatch = [], step = "run", runsPerTask = 1, arrayLimit = 1 } = slurm;
  if (out === undefined) refuse("out", out, "a folder that the cluster's nodes share");
  if (!STEPS.includes(step)) refuse("step", step, `one of ${STEPS.join(", ")}`);
  requireWhole("runsPerTask", runsPerTask, 1);
  requireWhole("arrayLimit", arrayLimit, 1);
  if (!Array.isArray(sbatch) || sbatch.some((word) => typeof word !== "string"))
    refuse("sbatch", sbatch, 'a list of words such as ["--time=30"]');
  const refused = clashingWord(sbatch);
  if (refused)
    throw new InputError(
      `sbatch's ${refused} clashes with the sweep's own array; leave it out. \`jobs\` limits the tasks at a time`,
    );
}

function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

async function submit(
  runs: readonly PlannedRun[],
  root: string,
  watch: Watch,
  surroundings: Surroundings,
  options: StudyOptions,
): Promise<void> {
  const { store, recordings, jobs: atATime, threads, signal } = surroundings;
  const {
    sbatch = [],
    runsPerTask = 1,
    arrayLimit: limit = await arrayLimit(clustersIn(sbatch)),
  } = options.slurm!;
  const jobs = runs.map((run) => jobOf({ ...run, threads: run.threads ?? threads }));
  for (const tasks of chunks(chunks(jobs, runsPerTask), limit)) {
    signal?.throwIfAborted();
    const folder = writeBatch(root, tasks, store.folder!, recordings);
    const script = path.join(folder, "job.sh");
    writeAtomically(script, jobScript(folder, threads));
    const array = `--array=0-${tasks.length - 1}${atATime ? `%${atATime}` : ""}`;
    const job = await submitArray(script, [array, `--output=${logPattern(folder)}`, ...sbatch]).catch(
      (error: unknown) => {
        fs.rmSync(folder, { recursive: true, force: true });
        throw error;
      },
    );
    const batch = { folder, job, keys: tasks.map((task) => task.map(({ key }) => key)) };
    watch.add(batch, new Set(batch.keys.flat()));
    noteSubmission(batch);
    options.log?.(
      `Submitted Slurm job ${job.id}: ${counted(tasks.flat().length, "run")} in ${counted(tasks.length, "task")}`,
    );
  }
}

async function wait(watch: Watch, { onEnd, signal }: Surroundings, log: StudyOptions["log"]): Promise<void> {
  const start = Date.now();
  let silentSince: number | undefined;
  while (watch.sent.size > 0) {
    const pause = Math.min(PAUSE.most, Math.max(PAUSE.least, (Date.now() - start) / 10));
    await setTimeout(pause, undefined, { signal }).catch(() => signal?.throwIfAborted());
    const ended = await watch.look(true).catch((error: unknown) => {
      if (!(error instanceof OutputError) || Date.now() - (silentSince ?? Infinity) > OUTAGE_MILLISECONDS)
        throw error;
      if (silentSince === undefined) log?.(`${error.message}; trying again`);
      silentSince ??= Date.now();
    });
    if (ended) silentSince = undefined;
    ended?.forEach((ending, key) => onEnd(key, ending));
  }
}

/** Takes in what earlier calls sent, and gives the runs that are neither ended nor in the queue. */
async function catchUp(
  missing: readonly PlannedRun[],
  watch: Watch,
  { onEnd, store }: Surroundings,
  { log, slurm }: StudyOptions,
): Promise<PlannedRun[]> {
  const earlier = await watch.look(false);
  const settled = new Map([...earlier].filter(([key]) => slurm!.step === "gather" || store.read(key)));
  settled.forEach((ending, key) => onEnd(key, ending));
  const again = distinct([...earlier].filter(([key]) => !settled.has(key)).map(([, { message }]) => message));
  for (const message of again.slice(0, MOST_LOGGED)) log?.(`To be done again: ${message}`);
  return missing.filter(({ key }) => !settled.has(key) && !watch.sent.has(key));
}

/** Gives a function that names the jobs left on the cluster, unless it has just named them. */
function reminder(watch: Watch, log: StudyOptions["log"]): () => void {
  let last = "";
  return () => {
    const { jobs } = watch;
    const names = `${jobs.length > 1 ? "jobs" : "job"} ${jobs.map(({ id }) => id).join(", ")}`;
    if (jobs.length > 0 && names !== last)
      log?.(`Still queued or running: Slurm ${names}. To cancel: ${cancelCommand(jobs)}`);
    last = names;
  };
}

export async function runOnSlurm(
  missing: readonly PlannedRun[],
  surroundings: Surroundings,
  options: StudyOptions,
): Promise<void> {
  const { out, log, slurm: { step = "run" } = {} } = options;
  const { store, onEnd, signal } = surroundings;
  const inline = missing.find(({ own }) => own);
  if (inline) {
    throw new InputError(
      `${inline.spec.model} is a function, which cannot be sent to a cluster; put it in a file and give that as its module`,
    );
  }

  const root = path.resolve(out!, "slurm");
  const watch = new Watch(store, log);
  const wanted = new Set(missing.map(({ key }) => key));
  for (const batch of readBatches(root)) watch.add(batch, wanted);
  // At once on Ctrl-C, as a slow controller may keep the rest from ever being reached.
  const remind = reminder(watch, log);
  signal?.addEventListener("abort", remind);
  try {
    const unsent = await catchUp(missing, watch, surroundings, options);
    if (step === "gather") {
      for (const { key } of unsent)
        onEnd(key, { status: "lost", message: "not submitted, or its data or code changed since" });
    } else {
      if (watch.sent.size > 0) log?.(`${counted(watch.sent.size, "run")} already in the queue`);
      if (unsent.length > 0) await submit(unsent, root, watch, surroundings, options);
    }
    if (step === "run") await wait(watch, surroundings, log);
    for (const [key, { batch, index, reason }] of watch.sent)
      onEnd(key, {
        status: "pending",
        message: `in Slurm task ${taskName(batch.job, index)}${reason ? ` (${reason})` : ""}`,
      });
  } finally {
    signal?.removeEventListener("abort", remind);
    remind();
  }
}
