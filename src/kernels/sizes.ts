// What the memory maps of the kernels share.
import { HEAP_START } from "./queue";

export interface Shape {
  sensors: number;
  steps: number;
  tau: number;
}

/** WebAssembly addresses 4 GiB; the margin keeps loop ends from wrapping. */
export const ADDRESSABLE_BYTES = 2 ** 32 - 2 ** 24;

/** A thread must have about this much to do in an iteration to repay its start and its waits. */
export const FLOPS_PER_THREAD = 1e7;

/** The Fourier slices up to tau / 2; the others are their conjugates. */
export function sliceCountOf(tau: number): number {
  return Math.floor(tau / 2) + 1;
}

/** A slice's weight in the inverse DFT. It stands for its conjugate too, unless it is its own. */
export function sliceWeight(slice: number, tau: number): number {
  return ((2 * slice) % tau === 0 ? 1 : 2) / tau;
}

/** An odd number of cache lines, so that a column does not fall into one cache set. */
export function rowBytesFor(length: number): number {
  return 64 * (Math.ceil(length / 8) | 1);
}

/** The table of (cos, sin) of -2 pi k / length that the kernels' transforms take. */
export function fftPlan(length: number): Float64Array {
  const plan = new Float64Array(2 * length);
  for (let k = 0; k < length; k++) {
    plan[2 * k] = Math.cos((2 * Math.PI * k) / length);
    plan[2 * k + 1] = -Math.sin((2 * Math.PI * k) / length);
  }
  return plan;
}

/** Hands out addresses, each on a cache line of its own. */
export class Allocator {
  constructor(public end = HEAP_START) {}

  take(bytes: number): number {
    const start = this.end;
    this.end += 64 * Math.ceil(bytes / 64);
    return start;
  }
}
