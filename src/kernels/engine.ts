import { join } from "node:path";
import { setImmediate, setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { InputError } from "../errors";
import { machineLimits, SMALL_SPACE_FLAG, spaceLeft } from "./machine";
import { BUILT, kernelModule } from "./module";
import { FAILED, FINISHED, type Job, Queue, REMAINING } from "./queue";

const PAGE_BYTES = 65536;
const MOST_PAGES = 65536;

/** The caller's event loop gets a turn this often, in milliseconds. */
const TURN = 25;

/** A worker has little JavaScript, and would reserve 512 MiB of address space for it. */
const resourceLimits = { codeRangeSizeMb: 16 };

/** Memory that was found to fit can still be denied by `ulimit -v`. */
function withinSpace<Result>(allocate: () => Result): Result {
  try {
    return allocate();
  } catch (error) {
    const kibibytes = machineLimits().addressSpace / 1024;
    if (kibibytes === Infinity) throw error;
    const flag = process.env.NODE_OPTIONS?.includes(SMALL_SPACE_FLAG)
      ? ""
      : `, or set NODE_OPTIONS=${SMALL_SPACE_FLAG} with Node 20.15 or later`;
    throw new InputError(
      `ulimit -v is ${kibibytes}, which leaves WebAssembly too little address space; raise it to ${kibibytes + 12 * 2 ** 20} or more${flag}`,
    );
  }
}

/** It takes the address space of its largest size at once. */
function sharedMemory(): WebAssembly.Memory {
  const { bytes, addressSpace } = machineLimits();
  const room = addressSpace < Infinity ? Math.min(bytes, spaceLeft() / 2) : Infinity;
  const maximum = Math.min(MOST_PAGES, Math.ceil(room / PAGE_BYTES));
  return withinSpace(() => new WebAssembly.Memory({ initial: 1, maximum, shared: true }));
}

export interface Crew {
  threads: number;
  /** Leaves all work to workers, for tasks so long that the calling thread could not answer an abort. */
  delegated: boolean;
}

/** One shared memory and the threads that run kernels on it. It serves one call at a time. */
export class Engine {
  private readonly memory = sharedMemory();
  private readonly queue = new Queue(kernelModule(this.memory), this.memory);
  private readonly workers: Worker[] = [];
  private workerError: unknown;
  private lastTurn = performance.now();
  private midJob = false;

  constructor(readonly crew: Crew) {
    for (let thread = crew.delegated ? 0 : 1; thread < crew.threads; thread++) {
      const workerData = { kernels: kernelModule(this.memory), memory: this.memory, thread };
      const worker = new Worker(join(BUILT, "worker.js"), {
        workerData,
        execArgv: [],
        env: {},
        resourceLimits,
      });
      worker.on("error", (error) => (this.workerError = error)).unref();
      this.workers.push(worker);
    }
  }

  /** False once a job was cut short, since threads may still be writing. */
  get reusable(): boolean {
    return !this.midJob && this.workerError === undefined;
  }

  get bytes(): number {
    return this.memory.buffer.byteLength;
  }

  /** Grows the memory to at least `bytes`, and returns it. Its contents are whatever the last call left. */
  reserve(bytes: number): SharedArrayBuffer {
    const lacking = Math.ceil((bytes - this.bytes) / PAGE_BYTES);
    if (lacking > 0) withinSpace(() => this.memory.grow(lacking));
    return this.memory.buffer;
  }

  /** Runs one task or waits a little, unless the job is done. */
  private isDone({ tasks }: Job): boolean {
    const { queue, crew } = this;
    if (Atomics.load(queue.control, FAILED) || (crew.delegated && this.workerError))
      throw new Error("A worker thread failed", { cause: this.workerError });
    const finished = Atomics.load(queue.control, FINISHED);
    this.midJob = finished < tasks;
    if (this.midJob && !crew.delegated && !queue.runTask(0)) queue.waitWhile(FINISHED, finished, TURN);
    return !this.midJob;
  }

  /** Runs every task of a job. Workers join in as they come up; which thread runs a task never shows in the result. */
  async run(job: Job, signal?: AbortSignal): Promise<void> {
    this.midJob = true;
    this.queue.post(job);
    while (!this.isDone(job)) {
      if (this.crew.delegated) await setTimeout(1);
      if (performance.now() - this.lastTurn > TURN) {
        await setImmediate();
        signal?.throwIfAborted();
        this.lastTurn = performance.now();
      }
    }
  }

  /** The same with no turn for the event loop. This thread joins in once it has done its `errand`. */
  runNow(job: Job, errand: () => void): void {
    this.midJob = true;
    this.queue.post(job);
    errand();
    while (!this.isDone(job));
  }

  close(): void {
    Atomics.store(this.queue.control, REMAINING, 0);
    for (const worker of this.workers) void worker.terminate();
  }
}
