// The contract between a model and the driver. A new model is one file that exports a Model, and a line in registry.ts.
import type { Baseline } from "../routine/baseline";
import type { Scores } from "../scores/score";
import type { Survey } from "../scores/survey";
import type { Series } from "../series/series";
import type { Given, OptionRules } from "./option-rules";

export interface IterationRecord {
  /** Counts from 1. */
  iteration: number;
  /** The figure that is compared with `tol`. */
  residual: number;
  /** The ADMM penalty used, in models that have one. */
  rho?: number;
  /** Singular values kept, summed over the distinct Fourier slices, in models that threshold them. */
  kept?: number;
  /** The norm of L plus gamma times the penalty of the data less L, where it costs little or is asked for. */
  objective?: number;
}

export interface Problem<Rules = object> {
  /** Finite or NaN, with at least one observation a sensor. Never write to it. */
  series: Series;
  /** What the user gave, each value checked on its own. A model that takes `tau` always gets one. */
  options: Given<Rules>;
  /** The data's scale and routine, and how it is to be scored. */
  survey: Survey;
  /** The cycle in steps, where the data has one, and the steps' times, where it has those. */
  period?: number;
  times?: ArrayLike<number>;
  threads: number;
  signal?: AbortSignal;
  /** Tells the user of a choice made for them. */
  note(message: string): void;
  /** Tells the user of a reason to doubt the result. */
  warn(message: string): void;
}

export interface Parts {
  lowRank: Float64Array;
  /** By default the data less L. The driver sets it to 0 in gaps. */
  sparse?: Float64Array;
  /** The model's own score, in place of the one that all models get from L. */
  score?: Float64Array;
  /** The same with what the test needs, and the baseline that it is against. */
  scores?: Scores;
  baseline?: Baseline;
  /** From a model that has no `step` and counts for itself. */
  iterations?: number;
  converged?: boolean;
}

/** A run in progress. The driver calls `step` until the residual is under `tol`, then `finish`, and always `close`. */
export interface Solver {
  /** Every option of the model as it is used, with `tol` and `maxIterations` if it has a `step`. */
  options: Record<string, unknown>;
  /** Absent where the model needs no iteration. */
  step?(): Promise<Omit<IterationRecord, "iteration">> | Omit<IterationRecord, "iteration">;
  /** In place of the usual rule, which is that the residual is under `tol`. */
  hasConverged?(isUnderTol: boolean): boolean;
  finish(): Promise<Parts> | Parts;
  close?(): void;
}

export interface Model<Rules extends OptionRules = OptionRules> {
  name: string;
  /** The options it takes; the driver refuses any other. */
  options: Rules;
  /** Whether it also takes any other option, as a user's model does. */
  takesAny?: boolean;
  /** How many matrices of the data's size it holds, where that is more than a few. */
  matrices?: number;
  /** For a model that needs every cell, the one to use on data with gaps. */
  forGaps?: string;
  /** The window to go on with where the data has no clear period. Without it, the user is asked for `tau`. */
  windowWithoutPeriod?(steps: number): number;
  /** Refuses options that are each fine, but have no meaning together. */
  check?(options: Given<Rules>): unknown;
  start(problem: Problem<Rules>): Promise<Solver> | Solver;
}
