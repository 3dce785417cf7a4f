// A process that runs the jobs it is sent, one at a time.
import { InputError } from "../../errors";
import type { Series } from "../../series/series";
import { type Ending, Executor, failure } from "./execute";
import { libraryFingerprint, moduleFingerprint } from "../plan/fingerprint";
import { importModel } from "./own-model";
import type { Job } from "../plan/plan";
import type { Recordings } from "../plan/sources";
import type { OwnModel } from "../types";

export interface Order {
  job: Job;
  /** Real data comes with the first job that needs it. */
  recording?: [digest: string, series: Series];
}

const library = libraryFingerprint();
const recordings: Recordings = new Map();
const executor = new Executor(recordings);
const modules = new Map<string, { code: string; model: OwnModel }>();

async function run({ job, recording }: Order): Promise<Ending> {
  if (recording) recordings.set(...recording);
  const { module, spec } = job;
  if (module && !modules.has(module))
    modules.set(module, { code: moduleFingerprint(module), model: await importModel(module) });
  const own = module ? modules.get(module) : undefined;
  // The result would be stored under the key of other code. A job can wait for days in a cluster's queue.
  if (library !== spec.code.library || own?.code !== spec.code.own)
    throw new InputError("the code changed after the sweep began; run it again");
  return executor.run(job, own?.model);
}

process.on("message", async (order: Order) => {
  const ending = await run(order).catch(failure);
  // With a callback, a channel that has closed meanwhile is no error.
  process.send!({ ending }, () => {});
});
// The sweep was killed.
process.on("disconnect", () => process.exit());
