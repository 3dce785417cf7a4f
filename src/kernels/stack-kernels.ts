// The kernels that threshold any tensor of copies of cells, and the arrays that they need. See assembly/stack/.
import { fftPlan, rowBytesFor, sliceCountOf } from "./sizes";
import { openWorkspace, type Workspace, type WorkspacePlan } from "./workspace";

const SIZES = ["rows", "columns", "depth", "height", "rowBytes", "gramBytes"] as const;

// prettier-ignore
const OWN_ARRAYS = [
  "rowCells", "columnCells", "depthCells", "plan", "copies", "slices", "grams", "vectors", "weighed", "values",
  "kept", "reduced", "squares",
] as const;

/** The fields of the class Stack in assembly/stack/layout.ts, in its order. */
const FIELDS = [...SIZES, "cells", "sums", ...OWN_ARRAYS] as const;

/** Columns in a strip of a product, and vectors in a group. */
const [STRIP, GROUP] = [32, 32];

/** The scratch space of a product, in numbers. */
const PACKED = 1024;

/** With no more rows than columns. With 0 columns the copies are never made, and the caller brings the Gram matrix. */
export type StackShape = Record<"rows" | "columns" | "depth", number>;

type Sizes = Record<(typeof SIZES)[number], number>;
type Arrays = Record<(typeof OWN_ARRAYS)[number] | "fields", Float64Array>;

const padded = (length: number): number => 8 * Math.ceil(length / 8);
const words = ({ buffer, byteOffset, length }: Float64Array): Uint32Array =>
  new Uint32Array(buffer, byteOffset, 2 * length);

function sizesOf(shape: StackShape): Sizes {
  const height = padded(shape.rows) * (shape.depth > 1 ? 2 : 1);
  return { ...shape, height, rowBytes: rowBytesFor(shape.columns), gramBytes: rowBytesFor(height) };
}

function lengthsOf({
  rows,
  columns,
  depth,
  height,
  rowBytes,
  gramBytes,
}: Sizes): Record<keyof Arrays, number> {
  const slices = sliceCountOf(depth);
  return {
    fields: FIELDS.length,
    rowCells: rows,
    columnCells: columns,
    depthCells: depth,
    plan: 2 * depth,
    copies: rows * padded(columns) * depth,
    slices: (slices * height * rowBytes) / 8,
    grams: (slices * height * gramBytes) / 8,
    vectors: slices * height * height,
    weighed: slices * height * height,
    values: slices * rows,
    kept: slices,
    reduced: 4 * height,
    squares: rows,
  };
}

/** The stacks share the matrix of `cells` that they copy. */
export function planStacks(cells: number, shapes: readonly StackShape[]): WorkspacePlan<string> {
  const plan = { lengths: { cells, sums: cells } as Record<string, number>, scratchLength: 0, flops: 0 };
  shapes.map(sizesOf).forEach((sizes, place) => {
    const { height, columns, depth } = sizes;
    for (const [name, length] of Object.entries(lengthsOf(sizes))) plan.lengths[name + place] = length;
    plan.scratchLength = Math.max(plan.scratchLength, PACKED + height * (height + 2 * STRIP) + 32 * depth);
    plan.flops += sliceCountOf(depth) * height * (4 * height * (height + columns) + 100 * columns);
  });
  return plan;
}

export class StackKernels {
  private readonly sizes: Sizes;
  private readonly arrays: Arrays;
  private readonly sliceCount: number;

  constructor(
    private readonly workspace: Workspace<string>,
    shape: StackShape,
    place: number,
  ) {
    this.sizes = sizesOf(shape);
    this.sliceCount = sliceCountOf(shape.depth);
    const own = [...OWN_ARRAYS, "fields"].map((name) => [name, workspace.arrays[name + place]]);
    this.arrays = Object.fromEntries(own);
    const all: Record<string, number | Float64Array> = { ...this.sizes, ...workspace.arrays, ...this.arrays };
    const fields = FIELDS.map((field) => all[field]);
    words(this.arrays.fields).set(
      fields.map((field) => (typeof field === "number" ? field : field.byteOffset)),
    );
    this.arrays.plan.set(fftPlan(shape.depth));
  }

  /** Entry (i, j, k) is a copy of the cell `rows[i] + columns[j] + depth[k]`. */
  place(...offsets: [rows: number[], columns: number[], depth: number[]]): void {
    const { rowCells, columnCells, depthCells } = this.arrays;
    [rowCells, columnCells, depthCells].forEach((array, axis) =>
      words(array).set(offsets[axis].map((cell) => 8 * cell)),
    );
  }

  /** Forms the slices and their Gram matrices. With a `carry`, the last result gives the dual, and is lost. */
  async gather(carry?: number): Promise<void> {
    await this.run(this.sizes.rows, "gatherTubes", +(carry !== undefined), carry ?? 0);
    await this.run(this.sliceCount * Math.ceil(this.sizes.height / STRIP), "gramStrip");
  }

  /** Each slice's singular values, largest first. They are views: overwrite each with its gain before `weigh`. */
  async findValues(threshold: number, least: number): Promise<Float64Array[]> {
    const { rows } = this.sizes;
    await this.run(this.sliceCount, "findValues", threshold, Math.min(least, rows));
    return Array.from(words(this.arrays.kept).subarray(0, this.sliceCount), (kept, slice) =>
      this.arrays.values.subarray(slice * rows, slice * rows + kept),
    );
  }

  async weigh(): Promise<void> {
    const [kept] = words(this.arrays.kept);
    if (this.sizes.depth === 1 && kept > 0) await this.run(Math.ceil(kept / GROUP), "findVectors");
    await this.run(this.sliceCount, "weighVectors");
  }

  /** Adds the thresholded copies, with their dual, to the sums. Returns how far they are from the cells, squared. */
  async scatter(stride: number): Promise<number> {
    const { rows, columns, depth } = this.sizes;
    const [kept] = words(this.arrays.kept);
    const byProjector = depth === 1 && rows * (kept + 2 * columns) < 4 * kept * columns;
    if (byProjector) await this.formProjector();
    await this.run(
      this.sliceCount * Math.ceil(columns / STRIP),
      byProjector ? "projectStack" : "shrinkStrip",
    );
    await this.run(rows, "scatterTubes", stride);
    await this.run(1, "sumCopies");
    return this.arrays.squares.reduce((sum, part) => sum + part);
  }

  /** For a real slice: the matrix that thresholds it takes its Gram matrix's place. */
  formProjector(): Promise<void> {
    return this.run(Math.ceil(this.sizes.height / STRIP), "projectorStrip");
  }

  run(items: number, kernel: string, ...args: number[]): Promise<void> {
    return this.workspace.run(items, [kernel, this.arrays.fields, ...args]);
  }
}

export interface Stacks extends Record<"cells" | "sums", Float64Array> {
  stacks: StackKernels[];
  close(): void;
}

/** The caller has seen that they fit. */
export async function openStacks(
  cells: number,
  shapes: readonly StackShape[],
  threads: number,
  signal?: AbortSignal,
): Promise<Stacks> {
  const workspace = (await openWorkspace(planStacks(cells, shapes), threads, signal))!;
  const stacks = shapes.map((shape, place) => new StackKernels(workspace, shape, place));
  return { cells: workspace.arrays.cells, sums: workspace.arrays.sums, stacks, close: workspace.close };
}
