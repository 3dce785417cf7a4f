// Sizes, costs and the memory map of one problem. Pure arithmetic, so that a problem can be refused before allocating.
import type { Crew } from "./engine";
import { Allocator, FLOPS_PER_THREAD, rowBytesFor, type Shape, sliceCountOf } from "./sizes";

/** The fields of the class Layout in assembly/layout.ts, in its order. */
// prettier-ignore
export const FIELDS = [
  "sensors", "panels", "steps", "tau", "size", "blocks", "batch", "blockPlan", "tauPlan", "rowBytes", "input",
  "output", "spectra", "slices", "kept", "gains", "basis", "tags", "projections",
] as const;

export type HankelLayout = Record<(typeof FIELDS)[number], number> & {
  /** Where the fields themselves go. */
  address: number;
  sliceCount: number;
  slotBytes: number;
  /** Up to this many kept vectors, projecting is cheaper than filtering. */
  mostProjected: number;
  /** ADMM's data, S and E, laid out as the input, and a sum for each sensor. Empty unless asked for. */
  data: number;
  sparse: number;
  dual: number;
  squares: number;
  scratch: number;
  scratchBytes: number;
  crew: Crew;
  /** About what one call costs. */
  flops: number;
  bytes: number;
};

/** Costs are in flops at the matrix product's speed. The FFT reaches about half of that, and more by radix 4 alone. */
const fftCost = (length: number): number =>
  (Math.log2(length) % 2 === 0 ? 4.5 : 5) * length * Math.log2(2 * length);

/** Tiles in one task of correlateTiles. */
export const TILES = 4;

/** About what a thread holds of the filter's sums. Each further batch transforms the taps again. */
const BATCH_BYTES = 2 ** 22;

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

export function planLayout(shape: Shape, mostThreads: number, withAdmm = false): HankelLayout {
  const { sensors, steps, tau } = shape;
  const panels = Math.ceil(sensors / 8);
  const width = 8 * panels;
  const size = chooseBlockSize(shape);
  const blocks = Math.ceil(steps / (size - tau));
  const frequencies = size / 2 + 1;
  const batch = Math.min(blocks, 2 * Math.ceil(BATCH_BYTES / (4 * 192 * frequencies)));
  const sliceCount = sliceCountOf(tau);
  const slotBytes = 16 * width * width + 64;
  const rowBytes = rowBytesFor(steps);

  const filterCost = width * sensors * pairCost(shape, size, 2);
  const vectorCost = steps * (8 * sensors + 60) - 4 * sensors * sensors;
  const mostProjected = Math.floor(
    Math.min(filterCost / Math.max(vectorCost, 1), 3 * width, sliceCount * sensors),
  );

  const sliceCost = 8 * sensors ** 3;
  const flops = 1.5 * filterCost + sliceCount * sliceCost;
  const threads = Math.floor(flops / FLOPS_PER_THREAD);
  const crew = {
    threads: Math.max(1, Math.min(mostThreads, threads)),
    delegated: Math.max(sliceCost, filterCost / panels) > LONG_TASK_FLOPS,
  };

  const fftBytes = 3 * size * 64;
  const scratchBytes = Math.max(
    fftBytes + 192 * (2 * blocks + 8) + Math.min(TILES, panels) * 8 * frequencies * 128, // correlateTiles
    fftBytes + 192 * frequencies * (2 * batch + 10), // filterPanel
    16 * width * width + 512 * width, // decomposeSlice, formProjector
    32 * steps, // slideVector
  );

  const admmBytes = withAdmm ? sensors * rowBytes : 0;
  const heap = new Allocator();
  const arrays = {
    address: heap.take(4 * FIELDS.length),
    blockPlan: heap.take(16 * size),
    tauPlan: heap.take(16 * tau),
    input: heap.take(width * rowBytes),
    output: heap.take(width * rowBytes),
    spectra: heap.take(panels * frequencies * 2 * blocks * 192),
    slices: heap.take(sliceCount * slotBytes),
    kept: heap.take(4 * sliceCount),
    gains: heap.take(8 * sliceCount * sensors),
    basis: heap.take(16 * mostProjected * width),
    tags: heap.take(16 * mostProjected),
    data: heap.take(admmBytes),
    sparse: heap.take(admmBytes),
    dual: heap.take(admmBytes),
    squares: heap.take(withAdmm ? 8 * sensors : 0),
    scratch: heap.take(crew.threads * scratchBytes),
  };
  // Projecting does not need the spectra, so it works in their place, with as many vectors as fit.
  const room = Math.floor((arrays.slices - arrays.spectra) / (2 * rowBytes));
  const sizes = {
    sensors,
    steps,
    tau,
    panels,
    size,
    blocks,
    batch,
    rowBytes,
    sliceCount,
    slotBytes,
    scratchBytes,
  };
  return {
    ...sizes,
    ...arrays,
    projections: arrays.spectra,
    mostProjected: Math.min(mostProjected, room),
    crew,
    flops,
    bytes: heap.end,
  };
}
