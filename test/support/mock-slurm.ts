// Stands in for Slurm's commands. Tasks run only when a test says so. The real Slurm is tried in .ci/slurm.sh.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const COMMANDS = {
  scontrol:
    '[ "$1" != --clusters=small ] || echo "MaxArraySize = 1"; echo "MaxArraySize            = 1001"; echo "SchedulerParameters     = max_array_tasks=2"',
  squeue: 'cat "$here/queue"',
  sbatch: `[ ! -e "$here/refusal" ] || { cat "$here/refusal" >&2; exit 1; }
id=$(($(ls "$here/jobs" | wc -l) + 1))
printf '%s\\n' "$@" >"$here/jobs/$id"
echo "A greeting from the site"
echo "$id"`,
};

/** Puts the commands first on PATH for each test of the suite, in the folder that `at` gives. */
export function mockSlurm(at: (...names: string[]) => string) {
  const { PATH } = process.env;
  const setQueue = (...lines: string[]) => fs.writeFileSync(at("bin", "queue"), lines.join("\n"));
  beforeEach(() => {
    fs.mkdirSync(at("bin", "jobs"), { recursive: true });
    for (const [name, body] of Object.entries(COMMANDS))
      fs.writeFileSync(at("bin", name), `#!/bin/sh\nhere=$(dirname "$0")\n${body}\n`, { mode: 0o755 });
    setQueue();
    process.env.PATH = at("bin") + path.delimiter + PATH;
  });
  afterEach(() => (process.env.PATH = PATH));

  /** The words that sbatch got, by job. */
  const submitted = () =>
    fs.readdirSync(at("bin", "jobs")).map((id) =>
      fs
        .readFileSync(at("bin", "jobs", id), "utf8")
        .trimEnd()
        .split("\n"),
    );
  const runTask = (id: number, index: number) =>
    spawnSync("sh", [submitted()[id - 1].at(-1)!], {
      env: { ...process.env, SLURM_ARRAY_TASK_ID: String(index) },
    }).status;
  const refuse = (complaint: string) => fs.writeFileSync(at("bin", "refusal"), complaint);
  return { setQueue, submitted, runTask, refuse };
}
