import type { Days, FalseDiscoveries } from "../events/event";
import type { Shift } from "../routine/shifts";
import type { CauseOptions } from "../routine/causes";
import type { Evidence, Search } from "../scores/search";
import type { Link } from "../series/network";
import type { IterationRecord } from "./model";
import type { OwnModel, OwnOptions } from "./own-model";
import type { ModelOptions, Settled } from "./registry";

export type { IterationRecord, ModelOptions };

/** A model that does not iterate has no `tol` or `maxIterations`. */
export type ResolvedOptions = Settled & {
  model: string;
  gamma?: number;
  tol: number;
  maxIterations: number;
  threads: number;
};

/** The values that "auto" tried, smallest first, each with the average precision of the planted anomalies. */
export interface Trials {
  chosen: number;
  tried: { value: number; precision: number }[];
}

export type Tuning = Partial<Record<"tau" | "gamma", Trials>>;

export interface Progress extends IterationRecord {
  tol: number;
  maxIterations: number;
}

export interface DecomposeOptions extends ModelOptions, CauseOptions {
  /** A built-in model's name, a function of your own, or the path of its file. */
  model?: string | OwnModel;
  /** More options for the model, whatever their names. */
  set?: OwnOptions;
  /** The most threads to use; all cores by default. The result does not depend on it. */
  threads?: number;
  /** Which sensors are neighbours, by row. Their evidence is pooled in the scores. */
  links?: readonly Link[];
  /** Chooses the events by their false discovery rate, such as 0.05. The model is then run on noise too. */
  fdr?: number;
  /** Called after each iteration. */
  onProgress?: (progress: Progress) => void;
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface Outcome<Values> extends Evidence<Values> {
  /** L, the regular part. */
  lowRank: Values;
  /** S, the anomalies: 0 in gaps. */
  sparse: Values;
  /** The data, with L in its gaps. */
  filled: Values;
  status: "converged" | "iteration-limit";
  /** 0 for a model that does not iterate, or does not say. */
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
  /** Which day each step is in, and which days are alike. Absent where there is no routine. */
  days?: Days;
  /** Where `tau` or `gamma` was "auto". */
  tuning?: Tuning;
  /** Where `fdr` was given. */
  falseDiscoveries?: FalseDiscoveries;
  /** Changes of level that stay, which the routine does not follow. */
  shifts: Shift[];
  /** The links that were given. */
  links?: readonly Link[];
  /** What was looked for, which `findEvents` follows. */
  search: Search;
  /** By term, such as "trend", "holidays" or a covariate's name: what it adds to the routine. Absent where there is none. */
  effects?: Record<string, Values>;
  /** Where `detect` was given several. */
  measures?: readonly string[];
}
