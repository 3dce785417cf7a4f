import type { CountsChoice } from "../series/counts";
import type { Link } from "../series/network";
import type { Part } from "./stable/parts";

/** What a run may be told. Each model takes some of these and refuses the others. */
export interface ModelOptions {
  /** Length of the Hankel window in steps, usually the period. */
  tau?: number;
  /** Weight of the anomalies' l1 norm: a larger one finds fewer. */
  gamma?: number;
  /** First ADMM penalty. */
  rho?: number;
  /** Cap on the penalty. */
  rhoMax?: number;
  /** Growth of the penalty in each iteration. */
  beta?: number;
  /** The run has converged once its residual is under this. */
  tol?: number;
  maxIterations?: number;
  /** Columns of the factors U and V, in the factorised baselines. */
  rank?: number;
  /** Weight of the anomalies in `rpca-tv` and `rpca-tau`. */
  lambda1?: number;
  /** Weight of L's differences along time in `rpca-tv` and `rpca-tau`. */
  lambda2?: number;
  /** Ridge penalty on both factors in `prmf`. */
  lambda?: number;
  /** Seed of `prmf`'s random start. */
  seed?: number;
  /** Whether `ht-stable` takes the values as counts, whose noise grows with their size. */
  counts?: CountsChoice;
  /** A part of `ht-stable` to switch off, for ablations. */
  without?: Part;
}

export type ResolvedOptions = ModelOptions & {
  model: string;
  tol: number;
  maxIterations: number;
  threads: number;
};

export interface IterationRecord {
  /** Counts from 1. */
  iteration: number;
  /** The figure that is compared with `tol`. */
  residual: number;
  /** The ADMM penalty used, in models that have one. */
  rho?: number;
  /** Singular values kept, summed over the distinct Fourier slices, in models that threshold them. */
  kept?: number;
}

export interface Progress extends IterationRecord {
  tol: number;
  maxIterations: number;
}

export interface DecomposeOptions extends ModelOptions {
  model?: string;
  /** The most threads to use; all cores by default. The result does not depend on it. */
  threads?: number;
  /** Which sensors are neighbours, by row. They lend each other evidence in the scores. */
  links?: readonly Link[];
  /** Dates that are expected to differ from the routine, such as "2024-12-25". The data must have times. */
  holidays?: readonly string[];
  /** Called after each iteration. */
  onProgress?: (progress: Progress) => void;
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface Outcome<Values> {
  /** L, the regular part. */
  lowRank: Values;
  /** S, the anomalies: 0 in gaps. */
  sparse: Values;
  /** Each cell's signed deviation from L in units of its sensor's noise, raised where it is sustained; NaN in gaps. */
  score: Values;
  /** The data, with L in its gaps. */
  filled: Values;
  status: "converged" | "iteration-limit";
  iterations: number;
  history: IterationRecord[];
  /** Every option as it was used, defaults filled in. */
  options: ResolvedOptions;
  /** What was chosen from the data, and how, in plain words. */
  notes: string[];
  warnings: string[];
  /** What each sensor does on other days of the same kind; L where they do not tell. */
  routine: Values;
  /** Steps in the routine's day. Absent where there is no routine. */
  routinePeriod?: number;
  /** By step: how far most sensors are from their routine, in units of how far they usually are. */
  networkScore: Float64Array;
  /** The links that were given. */
  links?: readonly Link[];
}
