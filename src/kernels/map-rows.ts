// Runs a kernel on each row of a matrix, a batch at a time, so that the matrix itself stays out of the kernels' memory.
import { InputError } from "../errors";
import { useEngine } from "./pool";
import { ADDRESSABLE_BYTES, Allocator } from "./sizes";

/** A batch of this size stays in the cache, and has enough rows to share evenly. */
const BATCH_BYTES = 2 ** 21;

/** Each row of a batch has views of its own, which cost more than a short row's work. */
const BATCH_ROWS = 64;

/** A thread takes about this much work at once. */
const GRAIN_FLOPS = 2e4;

/** A thread must have about this much to do to repay its start. */
const FLOPS_PER_THREAD = 5e7;

/** What a kernel may take besides the scratch that it asks for: the noise's sample, and each row's padding. */
const SPARE_LENGTH = 5000;

type Arrays<Name extends string> = Record<Name, Float64Array>;

export interface RowJob<Name extends string> {
  /** The kernel is called with (task, scratch, stride, ...the first row's arrays, ...`args`). A list is passed by its address. */
  kernel: string;
  args: (number | ArrayLike<number>)[];
  rows: number;
  /** How many numbers each of a row's arrays holds, in the kernel's order. */
  lengths: Record<Name, number>;
  scratchLength: number;
  /** For one row, at the matrix product's speed. */
  flops: number;
  /** The arrays hold what an earlier row left, and are the callback's only until it returns. */
  write(row: number, arrays: Arrays<Name>): void;
  read(row: number, arrays: Arrays<Name>): void;
}

type Place = [name: string, address: number, length: number];

/** By memory and layout: the latest views, as a watch asks for the same ones at every step. */
const knownViews = new WeakMap<SharedArrayBuffer, Map<string, Arrays<string>[]>>();
const MOST_LAYOUTS = 32;

function viewsOf(
  buffer: SharedArrayBuffer,
  slots: number,
  stride: number,
  places: Place[],
): Arrays<string>[] {
  const known = knownViews.get(buffer) ?? knownViews.set(buffer, new Map()).get(buffer)!;
  const layout = `${slots} ${stride} ${places}`;
  if (known.has(layout)) return known.get(layout)!;
  const views = Array.from({ length: slots }, (_, slot) => {
    const arrays: Arrays<string> = {};
    for (const [name, address, length] of places)
      arrays[name] = new Float64Array(buffer, address + slot * stride, length);
    return arrays;
  });
  if (known.size === MOST_LAYOUTS) known.clear();
  known.set(layout, views);
  return views;
}

/** Rows are written and read in order. While other threads work on one batch, this one reads the last and writes the next. */
export function mapRows<Name extends string>(job: RowJob<Name>, mostThreads: number): void {
  const { kernel, rows, write, read } = job;
  const [heap, record] = [new Allocator(), new Allocator(0)];
  const own = job.args.map((arg) => (typeof arg === "number" ? arg : heap.take(8 * arg.length)));
  const lengths = Object.entries<number>(job.lengths);
  const offsets = lengths.map(([, length]) => record.take(8 * length));
  const [stride, scratchBytes] = [record.end, 64 * Math.ceil((job.scratchLength + SPARE_LENGTH) / 8)];
  const fitting = Math.floor((ADDRESSABLE_BYTES - 2 * BATCH_BYTES - heap.end) / (2 * stride + scratchBytes));
  if (fitting < 1) throw new InputError("the series is too long for WebAssembly's 4 GiB; use fewer steps");
  const most = Math.min(mostThreads, fitting);
  // One thread may do nothing but write and read.
  const wanted = Math.max(1, Math.min(most, rows + 1, Math.floor((rows * job.flops) / FLOPS_PER_THREAD)));

  useEngine(wanted, most, (engine) => {
    const { threads } = engine.crew;
    const batch = Math.min(rows, Math.max(threads, Math.min(BATCH_ROWS, Math.floor(BATCH_BYTES / stride))));
    // With long rows, a second batch would cost more memory than it saves time.
    const ahead = threads > 1 && stride <= BATCH_BYTES ? batch : 0;
    const slots = Math.min(rows, batch + ahead);
    const [records, scratch] = [heap.take(slots * stride), heap.take(threads * scratchBytes)];
    const buffer = engine.reserve(heap.end);
    job.args.forEach((arg, at) => typeof arg === "number" || new Float64Array(buffer, own[at]).set(arg));
    const places = lengths.map(([name, length], at): Place => [name, records + offsets[at], length]);
    const views = viewsOf(buffer, slots, stride, places) as Arrays<Name>[];

    const grain = Math.ceil(GRAIN_FLOPS / job.flops);
    let [written, taken] = [0, 0];
    const turnOver = (done: number, next: number): void => {
      for (; taken < Math.min(rows, done); taken++) read(taken, views[taken % slots]);
      for (; written < Math.min(rows, next); written++) write(written, views[written % slots]);
    };
    for (let first = 0; first < rows; first += batch) {
      turnOver(first - ahead, first + batch);
      const args = [stride, ...offsets.map((offset) => records + (first % slots) * stride + offset), ...own];
      const tasks = Math.min(batch, rows - first);
      engine.runNow({ kernel, tasks, grain, scratch, scratchBytes, args }, () =>
        turnOver(first, first + batch + ahead),
      );
    }
    turnOver(rows, rows);
  });
}
