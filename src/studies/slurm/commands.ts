// Slurm's commands. They get their words as they are, with no shell between.
import { spawn } from "node:child_process";
import { InputError } from "../../errors";
import { systemReason } from "../../io/system-error";
import { OutputError } from "../../io/write/folder";
import { groupBy } from "../plan/axes";

/** A job array. sbatch names the cluster only where there are several. */
export interface JobId {
  id: string;
  cluster?: string;
}

export interface TaskState {
  state: string;
  /** Slurm's word for why a task waits. */
  reason: string;
}

/** Slurm's own default for MaxArraySize. */
const USUAL_ARRAY_SIZE = 1001;

/** The states from which a task never goes on. In any other, known or not, it is waited for. */
const ENDED = new Set(
  "BOOT_FAIL CANCELLED COMPLETED DEADLINE FAILED NODE_FAIL OUT_OF_MEMORY PREEMPTED TIMEOUT".split(" "),
);

/** SQUEUE_PARTITION and the like would hide tasks, which would then pass for lost. SBATCH_WAIT would hold back the id. */
const UNWANTED_VARIABLE = /^(SQUEUE_|SBATCH_WAIT$)/;

function call(command: string, words: readonly string[]): Promise<string> {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !UNWANTED_VARIABLE.test(name)),
  );
  // In a group of its own, so that Ctrl-C cannot end sbatch between making a job and printing its id.
  const child = spawn(command, words, { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  let [output, complaint] = ["", ""];
  child.stdout.on("data", (chunk) => (output += chunk));
  child.stderr.on("data", (chunk) => (complaint += chunk));
  return new Promise((resolve, reject) => {
    child.on("error", (error) =>
      reject(
        new InputError(
          `cannot run ${command}: ${systemReason(error)}; use a cluster's login node, or leave out \`slurm\``,
        ),
      ),
    );
    child.on("close", (code) =>
      code === 0
        ? resolve(output)
        : reject(new OutputError(`${command} failed: ${complaint.trim() || `exit code ${code}`}`)),
    );
  });
}

/** The most tasks in one array: indices stay under MaxArraySize, and their count within max_array_tasks. */
export async function arrayLimit(clusters: readonly string[]): Promise<number> {
  // sbatch may choose any of them.
  const choices = clusters.length > 0 ? clusters.map((cluster) => [`--clusters=${cluster}`]) : [[]];
  return Math.min(...(await Promise.all(choices.map(limitOfCluster))));
}

async function limitOfCluster(words: string[]): Promise<number> {
  // Some sites keep scontrol from users. Then sbatch will say what is wrong.
  const config = await call("scontrol", [...words, "show", "config"]).catch(() => "");
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? USUAL_ARRAY_SIZE);
  if (size === 0)
    throw new InputError("this cluster allows no job arrays; run the sweep without `slurm` inside one job");
  return Math.min(size, Number(/\bmax_array_tasks=(\d+)/.exec(config)?.[1]) || Infinity);
}

export async function submitArray(script: string, words: readonly string[]): Promise<JobId> {
  const output = await call("sbatch", ["--parsable", ...words, script]);
  // A site's plugins may print before it.
  const [, id, cluster] = /^(\d+)(?:;(\S+))?$/m.exec(output) ?? [];
  if (id === undefined)
    throw new OutputError(`sbatch printed no job id, but ${JSON.stringify(output.trim())}`);
  return { id, cluster };
}

export function hasEnded(state: string | undefined): boolean {
  return state === undefined || ENDED.has(state);
}

export function taskName({ id, cluster }: JobId, index: number | string): string {
  return `${id}_${index}${cluster ? ` on ${cluster}` : ""}`;
}

const clusterWords = ({ cluster }: JobId): string[] => (cluster ? [`--clusters=${cluster}`] : []);

/** By `taskName`. Slurm forgets a task some minutes after its end, and sacct needs a database that not every site has. */
export async function taskStates(jobs: readonly JobId[]): Promise<Map<string, TaskState>> {
  const states = new Map<string, TaskState>();
  for (const [job] of groupBy(jobs, ({ cluster }) => cluster ?? "")) {
    // By user and not by id: to squeue, an id that it has forgotten is an error.
    const words = [
      "--noheader",
      "--all",
      "--array",
      "--states=all",
      `--user=${process.getuid!()}`,
      "--format=%F|%K|%T|%r",
    ];
    const output = await call("squeue", [...words, ...clusterWords(job)]);
    for (const [, id, index, state, reason = ""] of output.matchAll(/^(\d+)\|(\d+)\|(\w+)(?:\|(.*))?/gm))
      states.set(taskName({ ...job, id }, index), { state, reason: reason.trim() });
  }
  return states;
}

export function cancelCommand(jobs: readonly JobId[]): string {
  return groupBy(jobs, ({ cluster }) => cluster ?? "")
    .map((same) => ["scancel", ...clusterWords(same[0]), ...same.map(({ id }) => id)].join(" "))
    .join("; ");
}
