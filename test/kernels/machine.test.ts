import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { findLimits, SMALL_SPACE_FLAG } from "../../src/kernels/machine";
import { progressLog } from "../../src/models/progress-log";
import { csv, npy, saved, scratchFolder } from "../support/data-files";

const ROOT = path.join(__dirname, "..", "..");
const limits = (files: Record<string, unknown>, env = {}) =>
  findLimits((file) => `${files[file] ?? ""}`, env);

describe("the limits of a job", () => {
  it("are found in a cgroup above the process's own, in either version", () => {
    const second = limits({
      "/proc/self/cgroup": "0::/job_7/step_0/task_0\n",
      "/sys/fs/cgroup/job_7/step_0/task_0/memory.max": "max\n",
      "/sys/fs/cgroup/job_7/memory.max": 2 ** 28,
      "/sys/fs/cgroup/job_7/cpu.max": "50000 100000\n",
    });
    const first = limits({
      "/proc/self/cgroup": "5:cpu,cpuacct:/docker/a\n4:memory:/job_7/step_0\n0::/\n",
      "/sys/fs/cgroup/memory/job_7/memory.limit_in_bytes": 2 ** 28,
      "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "100000\n",
      "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
    });
    for (const { bytes, cpus } of [first, second]) assert.deepEqual([bytes, cpus], [2 ** 28, 1]);
  });

  it("include the memory that Slurm granted", () => {
    assert.equal(limits({}, { SLURM_MEM_PER_CPU: "128", SLURM_CPUS_ON_NODE: "2" }).bytes, 2 ** 28);
    assert.equal(limits({}, { SLURM_MEM_PER_NODE: "1" }).setBy, "this machine has");
  });

  it("refuse an array from its stated shape, and data in memory for a simple rule too", () => {
    const inJob = (...words: string[]) =>
      spawnSync(process.execPath, words, {
        cwd: ROOT,
        encoding: "utf8",
        env: { ...process.env, SLURM_MEM_PER_NODE: "256" },
      }).stderr;
    const refusal =
      /2000 sensors x 2000 steps need .* --mem is 0.25 GiB; there is room for at most \d+ sensors/;
    // The file has no values, so reading them would call it cut off.
    assert.match(
      inJob("bin/htrpca.js", "detect", saved(npy("|u1", [2000, 2000], Buffer.alloc(0))), "--json"),
      refusal,
    );
    assert.match(
      inJob(
        "-e",
        `require(".").decompose(Array(2000).fill(Array(2000).fill(1)), { model: "straight-line" })`,
      ),
      refusal,
    );
  });

  const canLimit = process.platform === "linux" && process.allowedNodeEnvironmentFlags.has(SMALL_SPACE_FLAG);
  (canLimit ? it : it.skip)("let the command run under ulimit -v, and the library name it", () => {
    const limited = (...words: string[]) =>
      spawnSync("sh", ["-c", 'ulimit -v 8388608; exec "$@"', "sh", process.execPath, ...words], {
        cwd: ROOT,
        encoding: "utf8",
      });
    const rows = [
      [1, 5, 2, 6, 1, 5],
      [2, 7, 3, 8, 2, 7],
    ];
    const command = limited(
      "bin/htrpca.js",
      "detect",
      saved(csv(rows)),
      "--model",
      "ht-rpca",
      "--tau",
      "2",
      "--out",
      scratchFolder(),
      "--no-report",
    );
    assert.equal(command.status, 0, command.stderr);
    const library = limited(
      "-e",
      `require(".").decompose(${JSON.stringify(rows)}, { model: "ht-rpca", tau: 2 }).then(() => console.log("ran"))`,
    );
    assert.match(library.stdout + library.stderr, /^ran|InputError: ulimit -v is 8388608.*NODE_OPTIONS/);
  });

  it("leave a log a line of progress now and then", () => {
    const lines: string[] = [];
    let seconds = 0;
    const log = progressLog(
      (text) => lines.push(text),
      () => 1000 * seconds,
    );
    for (; seconds < 70; seconds++) log({ iteration: seconds, residual: 0.5, tol: 0.01, maxIterations: 99 });
    assert.deepEqual(
      lines.map((line) => line.split(",")[0]),
      ["After 30 s: iteration 30", "After 60 s: iteration 60"],
    );
  });
});
