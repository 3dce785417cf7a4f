// Under `ulimit -v`, as on many login nodes, WebAssembly needs a flag that Node takes only as it starts.
import { machineLimits, SMALL_SPACE_FLAG } from "../kernels/machine";

/** Room for the few WebAssembly memories that a command may hold at once, at 10 GiB each. */
const AMPLE_SPACE = 64 * 2 ** 30;

/** Runs the command again in a Node that has the flag, where that is needed, and tells whether it did. */
export function restartedForSmallSpace(): boolean {
  const { NODE_OPTIONS = "" } = process.env;
  const isNeeded = machineLimits().addressSpace < AMPLE_SPACE && !NODE_OPTIONS.includes(SMALL_SPACE_FLAG);
  if (!isNeeded || !process.allowedNodeEnvironmentFlags.has(SMALL_SPACE_FLAG)) return false;

  const { spawn } = require("node:child_process") as typeof import("node:child_process");
  // A shell passes <(command) as an open descriptor.
  const passed = [
    0,
    1,
    2,
    ...process.argv.flatMap((word) => /\/fd\/(\d+)$/.exec(word)?.[1] ?? []).map(Number),
  ];
  const stdio = Array.from({ length: Math.max(...passed) + 1 }, (_, descriptor) =>
    passed.includes(descriptor) ? descriptor : "ignore",
  );
  // In the environment, so that a study's workers and Slurm tasks get it too.
  const env = { ...process.env, NODE_OPTIONS: `${NODE_OPTIONS} ${SMALL_SPACE_FLAG}` };
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], { env, stdio });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    // A terminal sends Ctrl-C to both.
    process.on(signal, () => (signal === "SIGINT" && process.stderr.isTTY) || child.kill(signal));
  }
  child.on("exit", (code, signal) => {
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
    process.exitCode = code ?? 1;
  });
  return true;
}
