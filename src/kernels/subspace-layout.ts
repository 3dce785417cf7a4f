// The memory map of subspace iteration. Slices go through it in batches, so it holds a bounded number of vectors.
import type { Crew } from "./engine";
import { Allocator, FLOPS_PER_THREAD, rowBytesFor, type Shape, sliceCountOf } from "./sizes";

/** For the vectors of one batch, unless one slice alone needs more. */
const BATCH_BYTES = 2 ** 27;

/** Above this many cells, one task can take a noticeable part of a second. */
const LONG_TASK_CELLS = 1e7;

export interface SubspaceLayout extends Shape {
  /** Bytes between rows over sensors, and between rows over steps. */
  leftBytes: number;
  rightBytes: number;
  /** [sensor][step]. The result takes its place. */
  input: number;
  tauPlan: number;
  /** [slice of the batch][slice, first vector, vectors, found], as 32-bit counts. */
  blocks: number;
  /** [vector] */
  values: number;
  /** [vector][real, imaginary][sensor] */
  left: number;
  turnedLeft: number;
  /** [vector][real, imaginary][step] */
  right: number;
  projections: number;
  scratch: number;
  scratchBytes: number;
  crew: Crew;
  bytes: number;
}

export function vectorsInBatch({ sensors, steps }: Shape): number {
  return Math.max(1, Math.floor(BATCH_BYTES / (4 * (rowBytesFor(sensors) + rowBytesFor(steps)))));
}

/** Flops of one pass: three real products with the data. */
export function passCost({ sensors, steps }: Shape, vectors: number): number {
  return (12 * sensors + 100) * steps * vectors;
}

/** For a batch of so many `vectors`, of which the `widest` slice has so many. The data's place depends on neither. */
export function planSubspace(
  shape: Shape,
  mostThreads: number,
  vectors: number,
  widest: number,
): SubspaceLayout {
  const { sensors, steps, tau } = shape;
  const [leftBytes, rightBytes] = [rowBytesFor(sensors), rowBytesFor(steps)];
  const threads = Math.floor(passCost(shape, 2 * sliceCountOf(tau)) / FLOPS_PER_THREAD);
  const crew = {
    threads: Math.max(1, Math.min(mostThreads, threads)),
    delegated: sensors * steps > LONG_TASK_CELLS,
  };
  const scratchBytes = 64 * Math.ceil(Math.max(steps / 2, (widest + 32) ** 2));
  const heap = new Allocator();
  const arrays = {
    input: heap.take((leftBytes / 8) * rightBytes),
    tauPlan: heap.take(16 * tau),
    blocks: heap.take(16 * sliceCountOf(tau)),
    values: heap.take(8 * vectors),
    left: heap.take(2 * vectors * leftBytes),
    turnedLeft: heap.take(2 * vectors * leftBytes),
    right: heap.take(2 * vectors * rightBytes),
    projections: heap.take(2 * vectors * rightBytes),
    scratch: heap.take(crew.threads * scratchBytes),
  };
  return { sensors, steps, tau, leftBytes, rightBytes, ...arrays, scratchBytes, crew, bytes: heap.end };
}
