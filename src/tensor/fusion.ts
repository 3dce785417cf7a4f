// The proximal map of |s|_1 plus the absolute differences between tied cells, by accelerated ascent on its dual.
import { InputError } from "../errors";
import { useEngine } from "../kernels/pool";
import { ADDRESSABLE_BYTES, Allocator } from "../kernels/sizes";

/** Cells or ties in a task. A thread must have a few tasks to repay its waits. */
const [BATCH, TASKS_PER_THREAD] = [4096, 4];

export interface Effort {
  /** The ascent ends once no pull changes by more than this, or after so many rounds. */
  tolerance: number;
  rounds: number;
}

/** A call starts from the last one's pulls, and its error shrinks with ADMM's threshold, so it need not be exact. */
const WITHIN_ADMM: Effort = { tolerance: 1e-3, rounds: 50 };

export class Fusion {
  /** Each tie's dual, from -1 to 1. At the minimum it is the sign of the tie's difference, where that is not 0. */
  readonly pulls: Float64Array;
  private readonly starts: Uint32Array;
  private readonly slots: Uint32Array;

  /** `ends` holds the two cells of each tie. A tie's difference weighs `weight` times as much as a cell. */
  constructor(
    cells: number,
    readonly ends: Uint32Array,
    readonly weight: number,
    private readonly threads: number,
  ) {
    this.pulls = new Float64Array(ends.length / 2);
    this.starts = new Uint32Array(cells + 1);
    for (const cell of ends) this.starts[cell + 1]++;
    for (let cell = 0; cell < cells; cell++) this.starts[cell + 1] += this.starts[cell];
    const next = this.starts.slice();
    this.slots = new Uint32Array(ends.length);
    ends.forEach((cell, slot) => (this.slots[next[cell]++] = slot));
    if (36 * cells + 20 * ends.length > ADDRESSABLE_BYTES)
      throw new InputError("`penalty` fused needs more than WebAssembly's 4 GiB here; use `penalty` l1");
  }

  /** The sum of the ties' differences, times their weight. */
  variation(values: Float64Array): number {
    const { ends } = this;
    let sum = 0;
    for (let at = 0; at < ends.length; at += 2) sum += Math.abs(values[ends[at]] - values[ends[at + 1]]);
    return this.weight * sum;
  }

  /** The longest step that is safe for each tie, by Gershgorin's bound. */
  private ratesFor(limits: Float64Array): Float64Array {
    const { ends, starts, weight } = this;
    const load = limits.map((limit, cell) => weight * limit * (starts[cell + 1] - starts[cell]));
    return this.pulls.map((_, tie) => 1 / (load[ends[2 * tie]] + load[ends[2 * tie + 1]]));
  }

  /** Moves `rest` so that its soft shrinkage by `limits` minimises the sum of (s - rest)² / (2 limit) and the penalty. */
  pull(rest: Float64Array, limits: Float64Array, { tolerance, rounds } = WITHIN_ADMM): void {
    const { starts, slots, ends, pulls, weight } = this;
    const [cells, ties] = [rest.length, pulls.length];
    if (ties === 0) return;
    const [cellTasks, tieTasks] = [cells, ties].map((count) => Math.ceil(count / BATCH));
    const wanted = Math.min(this.threads, Math.ceil(tieTasks / TASKS_PER_THREAD));
    const heap = new Allocator();
    const given = [starts, slots, ends, rest, limits, this.ratesFor(limits), pulls, pulls];
    const places = given.map(({ byteLength }) => heap.take(byteLength));
    const [atStarts, atSlots, atEnds, atRest, atLimits, rates, atPulls, ahead] = places;
    const [moved, shrunk, changes] = [cells, cells, tieTasks].map((length) => heap.take(8 * length));

    useEngine(wanted, this.threads, (engine) => {
      const memory = engine.reserve(heap.end);
      given.forEach(({ buffer, byteOffset, byteLength }, at) =>
        new Uint8Array(memory, places[at]).set(new Uint8Array(buffer, byteOffset, byteLength)),
      );
      const run = (kernel: string, tasks: number, ...args: number[]): void =>
        engine.runNow({ kernel, tasks, scratch: 0, scratchBytes: 0, args: [BATCH, ...args] }, () => {});
      const pullCells = (by: number): void =>
        run("pullCells", cellTasks, cells, atStarts, atSlots, by, atRest, atLimits, moved, shrunk, weight);
      for (let round = 0; round < rounds; round++) {
        pullCells(ahead);
        run("stepTies", tieTasks, ties, atEnds, rates, shrunk, atPulls, ahead, changes, round / (round + 3));
        if (new Float64Array(memory, changes, tieTasks).every((change) => change <= tolerance)) break;
      }
      pullCells(atPulls);
      rest.set(new Float64Array(memory, moved, cells));
      pulls.set(new Float64Array(memory, atPulls, ties));
    });
  }
}
