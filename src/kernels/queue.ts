// The task queue, which lives at the start of the shared memory. One job runs at a time.

/** Slots of the 32-bit control array. REMAINING and FINISHED are a cache line apart. */
export const REMAINING = 0;
export const FINISHED = 16;
export const FAILED = 17;

/** The job is [kernel, tasks, grain, scratch start, scratch bytes, argument count, ...arguments]. */
const JOB_OFFSET = 1280;
const CONTROL_OFFSET = 1024;
/** Between the job and this lie the kernels' constants, such as the tables of `**`: see scripts/build.js. */
export const HEAP_START = 16384;

/** About 0.1 ms: the next job usually comes sooner than a sleeping thread could wake. */
const SPINS = 20_000;

type Kernel = (...args: number[]) => void;

export interface Job {
  kernel: string;
  tasks: number;
  /** How many tasks a thread takes at once. Tiny ones would cost less than their taking. */
  grain?: number;
  args: number[];
  /** Thread i works at scratch + i * scratchBytes. */
  scratch: number;
  scratchBytes: number;
}

export class Queue {
  readonly control: Int32Array;
  private readonly job: Float64Array;
  private readonly names: string[];
  private readonly kernels: Kernel[];
  /** It starts with no number, because a list of nothing but numbers would be boxed anew for every call. */
  private readonly args = [undefined] as unknown as number[];

  constructor(module: WebAssembly.Module, memory: WebAssembly.Memory) {
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    this.names = Object.keys(exports);
    this.kernels = Object.values(exports) as Kernel[];
    this.control = new Int32Array(memory.buffer, CONTROL_OFFSET, 32);
    this.job = new Float64Array(memory.buffer, JOB_OFFSET, 32);
  }

  post({ kernel, tasks, grain = 1, scratch, scratchBytes, args }: Job): void {
    this.job.set([this.names.indexOf(kernel), tasks, grain, scratch, scratchBytes, args.length, ...args]);
    Atomics.store(this.control, FINISHED, 0);
    Atomics.store(this.control, REMAINING, tasks);
    Atomics.notify(this.control, REMAINING);
  }

  /** Runs one grain of the current job's tasks; false if none is left. */
  runTask(thread: number): boolean {
    const { control, job } = this;
    let remaining: number;
    let left: number;
    do {
      remaining = Atomics.load(control, REMAINING);
      if (remaining === 0) return false;
      left = Math.max(0, remaining - job[2]);
    } while (Atomics.compareExchange(control, REMAINING, remaining, left) !== remaining);

    // The rest of the job is read only now: it cannot change while these tasks are unfinished.
    const [kernel, tasks, taken] = [this.kernels[job[0]], job[1], remaining - left];
    const { args } = this;
    args.length = 2 + job[5];
    args[1] = job[3] + thread * job[4];
    for (let at = 2; at < args.length; at++) args[at] = job[4 + at];
    try {
      for (args[0] = tasks - remaining; args[0] < tasks - left; args[0]++) kernel(...args);
    } catch (error) {
      Atomics.store(control, FAILED, 1);
      throw error;
    }
    if (Atomics.add(control, FINISHED, taken) + taken === tasks) Atomics.notify(control, FINISHED);
    return true;
  }

  /** Blocks while a control slot holds `value`, for at most `milliseconds`. */
  waitWhile(slot: number, value: number, milliseconds: number): void {
    for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(this.control, slot) !== value) return;
    Atomics.wait(this.control, slot, value, milliseconds);
  }
}
