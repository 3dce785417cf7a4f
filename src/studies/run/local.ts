// Runs jobs on this machine, and stores each as it ends.
import { setImmediate } from "node:timers/promises";
import { defaultThreads } from "../../kernels/threads";
import { loseTrace } from "../../plugins/inputs/trace";
import { groupBy } from "../plan/axes";
import { type Ending, Executor, failure, isFinished } from "./execute";
import { whyStale } from "./model-inputs";
import { isStorable, type Job, type PlannedRun } from "../plan/plan";
import type { Recordings } from "../plan/sources";
import type { Store } from "./store";
import type { StudyOptions } from "../types";
import type { Done } from "./worker";
import { WorkerProcess } from "./worker-process";

type LocalJob = Job & Pick<PlannedRun, "own">;

export interface Surroundings extends Pick<StudyOptions, "jobs" | "threads" | "signal" | "log"> {
  recordings: Recordings;
  store: Store;
  onEnd(key: string, ending: Ending): void;
}

/** Stores a run that may be used again. Returns why a finished run of a user's files may not. */
function keep(job: LocalJob, { ending, inputs }: Done, store: Store): string | undefined {
  const staleness = inputs && whyStale(inputs);
  // A notebook learns what the worker read from that check alone.
  if (job.scope && (staleness || !inputs)) loseTrace();
  if (!staleness && isFinished(ending) && isStorable(job)) store.write(job, ending, inputs);
  return staleness;
}

export async function runLocally(missing: readonly LocalJob[], surroundings: Surroundings): Promise<void> {
  const { recordings, store, onEnd, signal, jobs, log } = surroundings;
  const cores = defaultThreads();
  const { threads = jobs ? 1 : Math.max(1, Math.floor(cores / missing.length)) } = surroundings;
  // All models on one data first: workers reuse it, and the time left is soon known.
  const ordered = groupBy(missing, ({ spec }) => spec.case).flat();
  // Each module needs processes of its own, so its runs go together.
  const queue = groupBy(
    ordered.filter(({ own }) => !own),
    ({ module }) => module ?? "",
  ).flat();
  const count = Math.min(queue.length, jobs ?? Math.max(1, Math.floor(cores / threads)));
  signal?.throwIfAborted();
  const workers = new Set(Array.from({ length: count }, () => WorkerProcess.take(queue, recordings)));

  const told = new Set<string>();
  let stopped = false;
  const stop = (): void => {
    stopped = true;
    for (const worker of workers) worker.stop();
  };
  const drain = async (waiting: Iterable<LocalJob>, run: (job: LocalJob) => Promise<Done>): Promise<void> => {
    for (const job of waiting) {
      if (stopped) return;
      // Another sweep may have done it meanwhile.
      const stored = store.read(job.key);
      const done = stored ? { ending: stored } : await run({ ...job, threads: job.threads ?? threads });
      const staleness = !stored && keep(job, done, store);
      if (staleness && store.folder !== undefined && !told.has(job.spec.model)) {
        told.add(job.spec.model);
        log?.(`Runs of ${job.spec.model} are not stored: ${staleness}`);
      }
      if (!stopped) onEnd(job.key, done.ending);
    }
  };

  signal?.addEventListener("abort", stop);
  try {
    const shared = queue.values();
    await Promise.all(
      [...workers].map(async (worker) => {
        await drain(shared, (job) => worker.run(job));
        workers.delete(worker);
        worker.giveBack();
      }),
    );
    // A function cannot be sent to another process. These go last, as they may block this one.
    const executor = new Executor(recordings);
    await drain(
      ordered.filter(({ own }) => own),
      (job) =>
        setImmediate()
          .then(() => executor.run(job, job.own, signal))
          .catch(failure)
          .then((ending) => ({ ending })),
    );
    signal?.throwIfAborted();
  } finally {
    signal?.removeEventListener("abort", stop);
    stop();
  }
}
