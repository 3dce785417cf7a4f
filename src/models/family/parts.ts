// The four choices of the paper's model. A value is one file, and a line in its folder's index.ts.
import type { Shape } from "../../kernels/sizes";
import type { Link } from "../../series/network";
import type { Series } from "../../series/series";
import type { AdmmCells, SparseStep } from "../../tensor/admm-cells";
import type { Axes, Term } from "../../tensor/arrangement";
import type { Need } from "../../tensor/memory";
import type { Operator, Resources } from "../../tensor/thresholder";

export interface Embedding {
  name: string;
  /** Every cell must have a copy. */
  axes(shape: Shape): Axes;
  /** Where the tensor takes more steps than the data has. The others are gaps. */
  steps?(shape: Shape): number;
  /** Where it is a Hankel tensor, its window. The fast operators then apply. */
  window?(tau: number): number;
  /** Another way to threshold it without building it. */
  shortcut?: {
    need(shape: Shape, resources: Resources): Need;
    open(shape: Shape, resources: Resources): Promise<Operator>;
  };
}

export interface Norm {
  name: string;
  terms(axes: Axes): Term[];
  /** By default, how many of each slice's largest singular values cost nothing. Absent where all count. */
  keep?: number;
}

/** What a penalty adds to the l1 norm of S. */
export interface Addition {
  /** How many times dearer it makes a typical cell of noise. */
  markup: number;
  /** Moves the cells so that their soft shrinkage by `limits` is the whole penalty's proximal map. */
  pull(rest: Float64Array, limits: Float64Array): void;
  variation(sparse: Float64Array): number;
}

export interface Penalty {
  name: string;
  /** The default weight of its addition. Both are absent where it has none. */
  fusion?: number;
  open?(data: Series, links: readonly Link[], fusion: number, threads: number): Addition;
}

/** A problem as a solver sees it. */
export interface Setup {
  shape: Shape;
  embedding: Embedding;
  terms: Term[];
  resources: Resources;
}

export interface Work extends Setup {
  data: Float64Array;
  /** The solver works in multiples of it. */
  unit: number;
  /** Absent for soft shrinkage. */
  shrinkCells?: SparseStep;
  /** Whether `measure` will be called. */
  isMeasured: boolean;
}

export interface Method {
  name: string;
  /** Whether it keeps a dual for each copy of a cell. It then takes a sum of terms, and a cell of S counts only once. */
  perCopy: boolean;
  /** Its defaults, where they are not the paper's. */
  schedule?(tol?: number): { tol: number; beta?: number };
  need(setup: Setup): Need;
  open(work: Work): Promise<AdmmCells>;
}
