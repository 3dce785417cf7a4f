// Arrays in the kernels' memory, for loops over rows that the caller lays out.
import { withEngine } from "./pool";
import { ADDRESSABLE_BYTES, Allocator, FLOPS_PER_THREAD } from "./sizes";

/** The tasks of a job, for each thread: enough to share it evenly, and few enough to cost nothing. */
const TASKS_PER_THREAD = 8;
/** About the most that one task does, so that an abort is soon heard. */
const TASK_FLOPS = 1e8;

export interface WorkspacePlan<Name extends string> {
  /** How many numbers each array holds. */
  lengths: Record<Name, number>;
  /** The numbers that a thread needs for one row. */
  scratchLength: number;
  /** The cost of an iteration, in flops at the matrix product's speed. */
  flops: number;
}

/** A kernel's name, and its own arguments. An array must be one of the workspace's, or part of one. */
export type RowKernel = [name: string, ...args: (number | Float64Array)[]];

export interface Workspace<Name extends string> {
  /** They start at 0, and last until `close`. */
  arrays: Record<Name, Float64Array>;
  run(rows: number, kernel: RowKernel): Promise<void>;
  close(): void;
}

interface MemoryMap extends Record<"threads" | "scratch" | "scratchBytes" | "bytes", number> {
  places: { name: string; length: number; address: number }[];
}

function layOut({ lengths, scratchLength, flops }: WorkspacePlan<string>, mostThreads: number): MemoryMap {
  const threads = Math.max(1, Math.min(mostThreads, Math.floor(flops / FLOPS_PER_THREAD)));
  const heap = new Allocator();
  const places = Object.entries<number>(lengths).map(([name, length]) => ({
    name,
    length,
    address: heap.take(8 * length),
  }));
  const scratchBytes = 64 * Math.ceil(scratchLength / 8);
  const scratch = heap.take(threads * scratchBytes);
  return { threads, places, scratch, scratchBytes, bytes: heap.end };
}

export const workspaceBytes = (plan: WorkspacePlan<string>, mostThreads: number): number =>
  layOut(plan, mostThreads).bytes;

/** Undefined where the arrays are more than WebAssembly can address. */
export async function openWorkspace<Name extends string>(
  plan: WorkspacePlan<Name>,
  mostThreads: number,
  signal?: AbortSignal,
): Promise<Workspace<Name> | undefined> {
  const { threads, places, scratch, scratchBytes, bytes } = layOut(plan, mostThreads);
  if (bytes > ADDRESSABLE_BYTES) return undefined;
  const mostTasks = Math.max(threads * TASKS_PER_THREAD, plan.flops / TASK_FLOPS);

  return withEngine({ threads, delegated: false }, signal, ({ engine, giveBack }) => {
    const buffer = engine.reserve(bytes);
    const arrays = places.map(({ name, length, address }) => [
      name,
      new Float64Array(buffer, address, length).fill(0),
    ]);
    return {
      arrays: Object.fromEntries(arrays),
      run(rows, [kernel, ...own]) {
        const batch = Math.ceil(rows / mostTasks);
        const args = [batch, rows, ...own.map((arg) => (typeof arg === "number" ? arg : arg.byteOffset))];
        return engine.run({ kernel, tasks: Math.ceil(rows / batch), scratch, scratchBytes, args }, signal);
      },
      close: giveBack,
    };
  });
}
