// What a node runs: `task.js BATCH INDEX`. It stores its runs itself, so nothing need wait for it.
import fs from "node:fs";
import { isFinished } from "../run/execute";
import { runLocally } from "../run/local";
import { plainMessage } from "../plan/mistakes";
import type { Recordings } from "../plan/sources";
import { readJson, Store, writeAtomically } from "../run/store";
import { BATCH_FORMAT, endingFile, type Manifest, manifestFile, recordingFile } from "./batch";

async function main(folder: string, index: number): Promise<void> {
  const manifest = readJson<Manifest>(manifestFile(folder));
  if (manifest?.format !== BATCH_FORMAT)
    throw new Error(`cannot read ${manifestFile(folder)}; the nodes must share the sweep's folder`);
  const jobs = manifest.tasks[index];
  const recordings: Recordings = new Map();
  for (const { source } of jobs.map(({ spec }) => spec.case)) {
    if (!("digest" in source) || recordings.has(source.digest)) continue;
    const bytes = new Uint8Array(fs.readFileSync(recordingFile(folder, source.digest)));
    recordings.set(source.digest, {
      ...manifest.shapes[source.digest],
      values: new Float64Array(bytes.buffer),
    });
  }
  await runLocally(jobs, {
    recordings,
    store: new Store(manifest.cache),
    jobs: 1,
    threads: Number(process.env.SLURM_CPUS_PER_TASK) || 1,
    log: console.log,
    onEnd(key, ending) {
      console.log(`${key}: ${ending.status} ${ending.message ?? ""}`);
      if (!isFinished(ending)) process.exitCode = 1;
      if (!isFinished(ending) || jobs.some((job) => job.key === key && job.scope))
        writeAtomically(endingFile(folder, key), JSON.stringify(ending));
    },
  });
}

main(process.argv[2], Number(process.argv[3])).catch((error: unknown) => {
  console.error(plainMessage(error));
  process.exitCode = 1;
});
