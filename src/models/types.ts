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
}

export type ResolvedOptions = ModelOptions & { model: string; tol: number; maxIterations: number; threads: number };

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
  status: "converged" | "iteration-limit";
  iterations: number;
  history: IterationRecord[];
  /** Every option as it was used, defaults filled in. */
  options: ResolvedOptions;
  warnings: string[];
}
