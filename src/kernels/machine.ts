// What this process may use. Node 20 sees the memory limit of its own cgroup alone, while Slurm and systemd
// set theirs on one above it; and it sees no quota on CPUs and no `ulimit -v`.
import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { posix } from "node:path";

const [MEBIBYTE, GIBIBYTE] = [2 ** 20, 2 ** 30];
/** The address space that Node takes for itself, and that each thread does. */
const [NODE_SPACE, THREAD_SPACE] = [1.5 * GIBIBYTE, GIBIBYTE];
/** Slurm grants 1 MiB where it does not count memory. */
const LEAST_GRANT = 64 * MEBIBYTE;

/** Without it V8 reserves 10 GiB of address space for each WebAssembly memory, however small. Node has it from 20.15. */
export const SMALL_SPACE_FLAG = "--disable-wasm-trap-handler";

export interface Limits {
  readonly bytes: number;
  /** Who sets `bytes`, to go before the amount. */
  readonly setBy: string;
  readonly cpus: number;
  /** What `ulimit -v` allows, in bytes. */
  readonly addressSpace: number;
}

function readText(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** The folders of this process's cgroup and of all above it, in version 1 or 2. */
function cgroupFolders(controller: string, read: typeof readText): string[] {
  const groups = Array.from(read("/proc/self/cgroup").matchAll(/^\d+:([^:]*):(\/.*)$/gm));
  const [, controllers, path] =
    groups.find((group) => group[1].split(",").includes(controller)) ??
    groups.find((group) => group[1] === "") ??
    [];
  const parts = path?.split("/").filter(Boolean) ?? [];
  return Array.from({ length: parts.length + 1 }, (_, depth) =>
    posix.join("/sys/fs/cgroup", controllers ? controller : "", ...parts.slice(0, depth)),
  );
}

/** "max", -1 and an absent file all mean no limit. */
const least = (amounts: number[]): number => Math.min(...amounts.filter((amount) => amount > 0));

export function findLimits(read = readText, env = process.env): Limits {
  const addressSpace = least([Number(/^Max address space +(\d+)/m.exec(read("/proc/self/limits"))?.[1])]);
  const groupBytes = cgroupFolders("memory", read).flatMap((folder) =>
    ["max", "high", "limit_in_bytes"].map((name) => Number(read(`${folder}/memory.${name}`))),
  );
  const quotas = cgroupFolders("cpu", read).map((folder) => {
    const [quota, period = read(`${folder}/cpu.cfs_period_us`)] = (
      read(`${folder}/cpu.max`) || read(`${folder}/cpu.cfs_quota_us`)
    ).split(" ");
    return Math.ceil(Number(quota) / Number(period));
  });
  const granted =
    MEBIBYTE *
    (Number(env.SLURM_MEM_PER_NODE) || Number(env.SLURM_MEM_PER_CPU) * Number(env.SLURM_CPUS_ON_NODE));
  const memories: [number, string][] = [
    [totalmem(), "this machine has"],
    [granted >= LEAST_GRANT ? granted : Infinity, "this job's --mem is"],
    [least(groupBytes), "this job or container may use"],
    // The kernels' memory takes its full share of the address space at once, and all else needs as much again.
    [Math.max(LEAST_GRANT, (addressSpace - NODE_SPACE) / 2), "ulimit -v leaves room for"],
  ];
  const [bytes, setBy] = memories.reduce((tightest, each) => (each[0] < tightest[0] ? each : tightest));
  const cpus = least([
    availableParallelism(),
    ...quotas,
    Math.max(1, Math.floor(addressSpace / 2 / THREAD_SPACE)),
  ]);
  return { bytes, setBy, cpus, addressSpace };
}

let found: Limits | undefined;

/** As they were at the first call. */
export const machineLimits = (): Limits => (found ??= findLimits());

/** The bytes of address space that `ulimit -v` still allows. */
export function spaceLeft(): number {
  return (
    machineLimits().addressSpace -
    1024 * Number(/^VmSize:\s*(\d+)/m.exec(readText("/proc/self/status"))?.[1] ?? 0)
  );
}
