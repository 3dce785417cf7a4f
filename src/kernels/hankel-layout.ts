// Sizes, costs and the memory map of one problem. Pure arithmetic, so that a problem can be refused before allocating.
import type { Crew } from "./engine";
import { HEAP_START } from "./queue";

export interface Shape {
  sensors: number;
  steps: number;
  tau: number;
}

/** The fields of the class Layout in assembly/layout.ts, in its order. */
// prettier-ignore
export const FIELDS = [
  "sensors", "panels", "steps", "tau", "size", "blocks", "blockPlan", "tauPlan", "rowBytes", "input", "output",
  "spectra", "slices", "kept", "gains", "basis", "tags", "projections",
] as const;

export type HankelLayout = Record<(typeof FIELDS)[number], number> & {
  /** Where the fields themselves go. */
  address: number;
  sliceCount: number;
  slotBytes: number;
  /** Up to this many kept vectors, projecting is cheaper than filtering. */
  mostProjected: number;
  scratch: number;
  scratchBytes: number;
  crew: Crew;
  bytes: number;
};

/** WebAssembly addresses 4 GiB; the margin keeps loop ends from wrapping. */
export const ADDRESSABLE_BYTES = 2 ** 32 - 2 ** 24;

/** Costs are in flops at the matrix product's speed, which the FFT reaches about half of. */
const fftCost = (length: number): number => 5 * length * Math.log2(2 * length);

/** A thread must have about this much to do in an iteration to repay its start and its waits. */
const FLOPS_PER_THREAD = 1e7;

/** A task above this takes a noticeable part of a second. */
const LONG_TASK_FLOPS = 2e9;

/** Cost, for one pair of sensors, of `products` block correlations and their FFTs. */
function pairCost({ sensors, steps, tau }: Shape, size: number, products: number): number {
  const blocks = Math.ceil(steps / (size - tau));
  return products * (4 * (size + 2) * blocks + fftCost(size) * (1 / 1.5 + (2 * blocks) / sensors));
}

function chooseBlockSize(shape: Shape): number {
  const sizes: number[] = [];
  for (let power = 4; power < 2 * (shape.steps + shape.tau) + 8; power *= 2)
    sizes.push(power, 1.25 * power, 1.5 * power);
  return sizes
    .filter((size) => size > shape.tau && size % 2 === 0)
    .reduce((best, size) => (pairCost(shape, size, 3) < pairCost(shape, best, 3) ? size : best));
}

export function planLayout(shape: Shape, mostThreads: number): HankelLayout {
  const { sensors, steps, tau } = shape;
  const panels = Math.ceil(sensors / 8);
  const width = 8 * panels;
  const size = chooseBlockSize(shape);
  const blocks = Math.ceil(steps / (size - tau));
  const frequencies = size / 2 + 1;
  const sliceCount = Math.floor(tau / 2) + 1;
  const slotBytes = 16 * width * width + 64;
  // An odd number of cache lines, so that a column does not fall into one cache set.
  const rowBytes = 64 * (Math.ceil(steps / 8) | 1);

  const filterCost = width * sensors * pairCost(shape, size, 2);
  const vectorCost = steps * (8 * sensors + 60) - 4 * sensors * sensors;
  const mostProjected = Math.floor(
    Math.min(filterCost / Math.max(vectorCost, 1), 3 * width, sliceCount * sensors),
  );

  const sliceCost = 8 * sensors ** 3;
  const threads = Math.floor((1.5 * filterCost + sliceCount * sliceCost) / FLOPS_PER_THREAD);
  const crew = {
    threads: Math.max(1, Math.min(mostThreads, threads)),
    delegated: Math.max(sliceCost, filterCost / panels) > LONG_TASK_FLOPS,
  };

  const fftBytes = 3 * size * 64 + 8 * frequencies * 128;
  const scratchBytes = Math.max(
    fftBytes + 128 * (16 + frequencies * (2 * blocks + 1)) + 64 * (steps + size), // filterPanel, correlateTile
    16 * width * width + 512 * width, // decomposeSlice, formProjector
    32 * steps, // slideVector
  );

  let end = HEAP_START;
  const take = (bytes: number): number => {
    const start = end;
    end += 64 * Math.ceil(bytes / 64);
    return start;
  };
  const arrays = {
    address: take(4 * FIELDS.length),
    blockPlan: take(16 * size),
    tauPlan: take(16 * tau),
    input: take(width * rowBytes),
    output: take(width * rowBytes),
    spectra: take(panels * frequencies * 2 * blocks * 128),
    slices: take(sliceCount * slotBytes),
    kept: take(4 * sliceCount),
    gains: take(8 * sliceCount * sensors),
    basis: take(16 * mostProjected * width),
    tags: take(16 * mostProjected),
    scratch: take(crew.threads * scratchBytes),
  };
  // Projecting does not need the spectra, so it works in their place, with as many vectors as fit.
  const room = Math.floor((arrays.slices - arrays.spectra) / (2 * rowBytes));
  const sizes = { ...shape, panels, size, blocks, rowBytes, sliceCount, slotBytes, scratchBytes };
  return {
    ...sizes,
    ...arrays,
    projections: arrays.spectra,
    mostProjected: Math.min(mostProjected, room),
    crew,
    bytes: end,
  };
}
