// A batch is one job array and its folder: batch.json (the tasks), job.sh, job.json (the id), logs and endings.
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { type Ending, recordingOf } from "../run/execute";
import { ROOT } from "../plan/fingerprint";
import type { Job } from "../plan/plan";
import type { RealData, Recordings } from "../plan/sources";
import { readJson, writeAtomically } from "../run/store";
import type { JobId } from "./commands";

export const BATCH_FORMAT = 1;

export interface Manifest {
  format: number;
  /** The folder of stored runs. */
  cache: string;
  /** By array index. */
  tasks: Job[][];
  /** Each real data without its numbers, by digest. */
  shapes: Record<string, Omit<RealData, "values">>;
}

export interface Batch {
  folder: string;
  job: JobId;
  /** The keys of each task's runs. */
  keys: string[][];
}

export const manifestFile = (folder: string): string => path.join(folder, "batch.json");
/** For a run that the store may not give back: one that failed, or one of a user's model whose files change. */
export const endingFile = (folder: string, key: string): string => path.join(folder, "ended", `${key}.json`);
export const logFile = (folder: string, index: number | string): string =>
  path.join(folder, `task-${index}.log`);

/** Nodes read this copy: they may have no network, and the original may change while the job waits. */
export const recordingFile = (folder: string, digest: string): string =>
  path.join(folder, "..", "data", `${digest}.f64`);

/** Within single quotes a shell gives no character a meaning, but for the quote itself. */
function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * No path stands in an #SBATCH line, where sbatch would read quotes and % in its own way.
 * Options set there are those that the user's own override.
 */
export function jobScript(folder: string, threads?: number): string {
  const task = [process.execPath, path.join(ROOT, "dist", "studies", "slurm", "task.js"), folder];
  return [
    "#!/bin/sh",
    "#SBATCH --job-name=htrpca",
    "#SBATCH --open-mode=append",
    ...(threads ? [`#SBATCH --cpus-per-task=${threads}`] : []),
    `exec >>${shellWord(path.join(folder, "task-"))}"$SLURM_ARRAY_TASK_ID".log 2>&1`,
    `cd ${shellWord(process.cwd())}`,
    `exec ${task.map(shellWord).join(" ")} "$SLURM_ARRAY_TASK_ID"\n`,
  ].join("\n");
}

/**
 * For sbatch's --output, so that Slurm's own notes, as of a time limit, join the task's log.
 * Slurm expands % in the whole path, and nothing at all in a path with a backslash.
 */
export function logPattern(folder: string): string {
  return folder.includes("\\") ? "/dev/null" : logFile(folder.replaceAll("%", "%%"), "%a");
}

/** Makes a batch's folder and its manifest. Names sort by time. */
export function writeBatch(root: string, tasks: Job[][], cache: string, recordings: Recordings): string {
  const folder = path.join(
    root,
    `${new Date().toISOString().replace(/[-:.]/g, "")}-${randomBytes(3).toString("hex")}`,
  );
  const shapes: Manifest["shapes"] = {};
  for (const { spec } of tasks.flat()) {
    const { source } = spec.case;
    if (!("digest" in source) || source.digest in shapes) continue;
    const { values, ...shape } = recordingOf(spec, recordings)!;
    shapes[source.digest] = shape;
    writeAtomically(recordingFile(folder, source.digest), values);
  }
  const manifest: Manifest = { format: BATCH_FORMAT, cache, tasks, shapes };
  writeAtomically(manifestFile(folder), JSON.stringify(manifest));
  return folder;
}

export function noteSubmission({ folder, job, keys }: Batch): void {
  writeAtomically(path.join(folder, "job.json"), JSON.stringify({ format: BATCH_FORMAT, job, keys }));
}

/** Those that were submitted, oldest first. */
export function readBatches(root: string): Batch[] {
  return (fs.existsSync(root) ? fs.readdirSync(root).sort() : []).flatMap((name) => {
    const folder = path.join(root, name);
    const noted = readJson<Batch & { format: number }>(path.join(folder, "job.json"));
    return noted?.format === BATCH_FORMAT ? [{ folder, job: noted.job, keys: noted.keys }] : [];
  });
}

export function readEnding(folder: string, key: string): Ending | undefined {
  return readJson(endingFile(folder, key));
}
