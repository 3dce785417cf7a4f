// The task queue, which lives at the start of the shared memory. One job runs at a time.

/** Slots of the 32-bit control array. REMAINING and FINISHED are a cache line apart. */
export const REMAINING = 0;
export const FINISHED = 16;
export const FAILED = 17;

/** The job is [kernel, tasks, scratch start, scratch bytes, argument count, ...arguments]. */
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

  constructor(module: WebAssembly.Module, memory: WebAssembly.Memory) {
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    this.names = Object.keys(exports);
    this.kernels = Object.values(exports) as Kernel[];
    this.control = new Int32Array(memory.buffer, CONTROL_OFFSET, 32);
    this.job = new Float64Array(memory.buffer, JOB_OFFSET, 32);
  }

  post({ kernel, tasks, scratch, scratchBytes, args }: Job): void {
    this.job.set([this.names.indexOf(kernel), tasks, scratch, scratchBytes, args.length, ...args]);
    Atomics.store(this.control, FINISHED, 0);
    Atomics.store(this.control, REMAINING, tasks);
    Atomics.notify(this.control, REMAINING);
  }

  /** Runs one task of the current job; false if none is left. */
  runTask(thread: number): boolean {
    const { control, job } = this;
    let remaining: number;
    do {
      remaining = Atomics.load(control, REMAINING);
      if (remaining === 0) return false;
    } while (Atomics.compareExchange(control, REMAINING, remaining, remaining - 1) !== remaining);

    // The job is read only now: it cannot change while this task is unfinished.
    const tasks = job[1];
    try {
      this.kernels[job[0]](tasks - remaining, job[2] + thread * job[3], ...job.subarray(5, 5 + job[4]));
    } catch (error) {
      Atomics.store(control, FAILED, 1);
      throw error;
    }
    if (Atomics.add(control, FINISHED, 1) + 1 === tasks) Atomics.notify(control, FINISHED);
    return true;
  }

  /** Blocks while a control slot holds `value`, for at most `milliseconds`. */
  waitWhile(slot: number, value: number, milliseconds: number): void {
    for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(this.control, slot) !== value) return;
    Atomics.wait(this.control, slot, value, milliseconds);
  }
}
