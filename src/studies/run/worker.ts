// A process that runs the jobs it is sent, one at a time.
import { InputError } from "../../errors";
import { commandModel } from "../../plugins/command-model";
import { importModel } from "../../plugins/module-model";
import { type Ending, Executor, failure } from "./execute";
import { type ModelInputs, traceModule, wholeFolders } from "./model-inputs";
import { libraryFingerprint } from "../plan/fingerprint";
import { commandCode, moduleCode } from "../plan/own-code";
import type { Job } from "../plan/plan";
import type { RealData, Recordings } from "../plan/sources";
import type { OwnModel } from "../types";

export interface Order {
  job: Job;
  /** Real data comes with the first job that needs it. */
  recording?: [digest: string, data: RealData];
}

export interface Done {
  ending: Ending;
  /** Of a user's module or command. */
  inputs?: ModelInputs;
}

/** `isRunning` says that the model itself has started or ended, for its time limit. */
export interface Reply {
  done?: Done;
  isRunning?: boolean;
}

interface OpenModel {
  code: string;
  model: OwnModel | Promise<OwnModel>;
  inputs(): ModelInputs;
}

const ENDINGS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const leaving = new AbortController();
const library = libraryFingerprint();
const recordings: Recordings = new Map();
const executor = new Executor(recordings);
/** A process is given one module at most, so all that it reads from then on counts for that one. */
let loaded: OpenModel | undefined;

/** A channel that has closed meanwhile is no error. */
const reply = (message: Reply): Promise<unknown> => new Promise((resolve) => process.send!(message, resolve));

/** Takes a model's program along, and then dies of the signal. */
function leave(signal: NodeJS.Signals): void {
  leaving.abort();
  process.kill(process.pid, signal);
}

function open({ module, command, scope, spec }: Job): OpenModel | undefined {
  if (command) {
    const inputs = wholeFolders(scope!);
    return {
      code: commandCode(command).digest,
      model: commandModel(spec.model, command),
      inputs: () => inputs,
    };
  }
  if (module)
    loaded ??= { code: moduleCode(module).digest, inputs: traceModule(scope!), model: importModel(module) };
  return loaded;
}

async function run({ job, recording }: Order): Promise<Done> {
  if (recording) recordings.set(...recording);
  const own = open(job);
  const model = await own?.model;
  // The result would be stored under the key of other code. A job can wait for days in a cluster's queue.
  if (library !== job.spec.code.library || own?.code !== job.spec.code.own)
    throw new InputError("the code changed after the sweep began; run it again");
  const ending = await executor.run(
    job,
    model,
    leaving.signal,
    (isRunning) => job.timeout && reply({ isRunning }),
  );
  return { ending, inputs: own?.inputs() };
}

process.on("message", async (order: Order) => {
  // Only while a program runs: a model that never yields would keep a handler from being called.
  if (order.job.command) for (const signal of ENDINGS) process.once(signal, leave);
  const done = await run(order).catch((error: unknown) => ({ ending: failure(error) }));
  for (const signal of ENDINGS) process.off(signal, leave);
  await reply({ done });
});
// The sweep was killed.
process.on("disconnect", () => {
  leaving.abort();
  process.exit();
});
