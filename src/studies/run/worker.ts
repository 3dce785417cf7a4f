// A process that runs the jobs it is sent, one at a time.
import { InputError } from "../../errors";
import { commandModel } from "../../plugins/command-model";
import { importModel } from "../../plugins/module-model";
import { type Ending, Executor, failure } from "./execute";
import { commandFingerprint, libraryFingerprint, moduleFingerprint } from "../plan/fingerprint";
import type { Job } from "../plan/plan";
import type { RealData, Recordings } from "../plan/sources";
import type { OwnModel } from "../types";

export interface Order {
  job: Job;
  /** Real data comes with the first job that needs it. */
  recording?: [digest: string, data: RealData];
}

/** `isRunning` says that the model itself has started or ended, for its time limit. */
export interface Reply {
  ending?: Ending;
  isRunning?: boolean;
}

const ENDINGS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const leaving = new AbortController();
const library = libraryFingerprint();
const recordings: Recordings = new Map();
const executor = new Executor(recordings);
const modules = new Map<string, { code: string; model: OwnModel }>();

/** A channel that has closed meanwhile is no error. */
const reply = (message: Reply): Promise<unknown> => new Promise((resolve) => process.send!(message, resolve));

/** Takes a model's program along, and then dies of the signal. */
function leave(signal: NodeJS.Signals): void {
  leaving.abort();
  process.kill(process.pid, signal);
}

async function run({ job, recording }: Order): Promise<Ending> {
  if (recording) recordings.set(...recording);
  const { module, command, spec } = job;
  if (module && !modules.has(module))
    modules.set(module, { code: moduleFingerprint(module), model: await importModel(module) });
  const own = command
    ? { code: commandFingerprint(command), model: commandModel(spec.model, command) }
    : modules.get(module!);
  // The result would be stored under the key of other code. A job can wait for days in a cluster's queue.
  if (library !== spec.code.library || own?.code !== spec.code.own)
    throw new InputError("the code changed after the sweep began; run it again");
  return executor.run(job, own?.model, leaving.signal, (isRunning) => job.timeout && reply({ isRunning }));
}

process.on("message", async (order: Order) => {
  // Only while a program runs: a model that never yields would keep a handler from being called.
  if (order.job.command) for (const signal of ENDINGS) process.once(signal, leave);
  const ending = await run(order).catch(failure);
  for (const signal of ENDINGS) process.off(signal, leave);
  await reply({ ending });
});
// The sweep was killed.
process.on("disconnect", () => {
  leaving.abort();
  process.exit();
});
