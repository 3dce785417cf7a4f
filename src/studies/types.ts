import type { LabelSource } from "../io/read/labels/labels";
import type { OwnModel, OwnModelResult } from "../models/own-model";
import type { ModelOptions } from "../models/types";
import type { PaperOptions } from "../synthetic";

export type { OwnModel, OwnModelResult };

export type StudyValue = string | number | boolean;

/** One value, or a list of them: an axis. The word "default" leaves the setting out. */
export type StudyAxis<Value = StudyValue> = Value | "default" | readonly (Value | "default")[];

/** What `detect` takes besides a model's options. Given with a data it holds for all models, and with a model for that one. */
interface StudyDetection {
  /** False withholds the data's links. */
  links?: StudyAxis;
  /** A file of dates, dates, or a place such as US-MN; false withholds the data's. */
  holidays?: StudyAxis;
  timeZone?: StudyAxis;
  /** A file, or false for none. */
  covariates?: StudyAxis;
  threshold?: StudyAxis;
}

/** One of `generator`, `dataset` and `file`, with the generator's or the reader's options. */
export interface StudyData extends NumberAxes<Omit<PaperOptions, "seed">>, StudyDetection {
  /** For tables and figures; by default that of the data set, or the file's without its folder and ending. */
  name?: string;
  generator?: StudyAxis<string>;
  dataset?: StudyAxis<string>;
  file?: StudyAxis<string>;
  /** Steps in a day or a like cycle. */
  period?: StudyAxis<number>;
  /** A file of the events that are known in real data. */
  labels?: StudyAxis<string>;
  /** The sensors that the labels cover: names joined by |, or "labelled". */
  covers?: StudyAxis<string | number>;
  /** Files of the network, as `detect` takes them. */
  edges?: StudyAxis<string>;
  stations?: StudyAxis<string>;
  [option: string]: StudyAxis | undefined;
}

/** Short drops and surges to plant in the data. */
export interface StudyAnomalies {
  /** How many, or else `share`; two for each sensor by default. */
  count?: StudyAxis<number>;
  /** About this share of the cells. */
  share?: StudyAxis<number>;
  /** Steps in each; 2 to 8 by default. */
  length?: StudyAxis<number>;
  /** The factor of a drop; 0.3 to 0.7 by default. */
  drop?: StudyAxis<number>;
  /** The factor of a surge; 1.3 to 2 by default. */
  surge?: StudyAxis<number>;
  minLevel?: StudyAxis<number>;
}

/** Cells to hide from the models. */
export interface StudyGaps {
  share: StudyAxis<number>;
  pattern?: StudyAxis<"random" | "periods" | "blocks">;
  /** Steps in a block of "blocks". */
  length?: StudyAxis<number>;
}

/** Each numeric setting of `Options` as an axis. */
type NumberAxes<Options> = {
  [Name in keyof Options as Options[Name] extends number | undefined ? Name : never]?: StudyAxis<number>;
};

export interface StudyModel extends NumberAxes<ModelOptions>, StudyDetection {
  /** A built-in model, or a name for one's own. */
  model: string | readonly string[];
  /** Its name in tables and figures; by default the model's. */
  label?: string;
  /** Compare the others with this one, and not with the first. */
  baseline?: boolean;
  /** One's own model, run in the calling process. Its results are stored only if it has a `version`. */
  run?: OwnModel;
  /** A JavaScript or TypeScript file whose default export is one's own model, run in workers or on a cluster. */
  module?: string;
  /** A program in any language and its first arguments, such as ["python3", "model.py"]. */
  command?: StudyAxis;
  /** Seconds after which a run is stopped and fails. A `run` function cannot be stopped. */
  timeout?: StudyAxis;
  /** Stands for all that one's own model depends on besides its code. Change it to have the model run again. */
  version?: string | number;
  [option: string]: StudyAxis | OwnModel | undefined;
}

export interface Study {
  format?: 1;
  /** Which models are tested against each other: every two, or each against the baseline alone. */
  pairs?: "all" | "baseline";
  title?: string;
  description?: string;
  data: StudyData | readonly StudyData[];
  anomalies?: StudyAnomalies | readonly StudyAnomalies[];
  gaps?: StudyGaps | readonly StudyGaps[];
  /** The events that are known in each real data that names no labels of its own. */
  labels?: LabelSource;
  models: readonly StudyModel[];
  /** Each draws the data, the anomalies and the gaps anew; [1] by default. */
  seeds?: readonly number[];
  /** The columns of the tables, in order. The first is the one that models are ranked by. By default all that apply. */
  metrics?: readonly string[];
  /** Where relative paths start: the study file's folder, or else the current one. */
  folder?: string;
}

export interface StudyProgress {
  /** Runs that have ended, stored and failed ones included. */
  done: number;
  total: number;
  failed: number;
  /** Unknown until a run has ended. */
  secondsLeft?: number;
}

export interface SlurmOptions {
  /** Words for sbatch, such as ["--time=30", "--partition=short"]. */
  sbatch?: readonly string[];
  /** "run" submits, waits and gathers; "submit" does not wait; "gather" neither submits nor waits. */
  step?: "run" | "submit" | "gather";
  /** Runs in each array task; 1 by default. */
  runsPerTask?: number;
  /** The most tasks in one array; by default the cluster's limit. */
  arrayLimit?: number;
}

export interface StudyOptions {
  /** Folder for the tables and the report. */
  out?: string;
  /** Folder of stored runs, which studies may share; by default `runs` in `out`. With neither, nothing is stored. */
  cache?: string;
  /** Runs at a time; by default as many as there are cores. On Slurm, tasks at a time in each array. */
  jobs?: number;
  /** Threads for each run; by default 1, or the spare cores when `jobs` is absent and the runs are few. */
  threads?: number;
  slurm?: SlurmOptions;
  signal?: AbortSignal;
  onProgress?: (progress: StudyProgress) => void;
  /** Is told of failed runs, warnings about the study, and Slurm's jobs. */
  log?: (message: string) => void;
  /** False leaves out the folder `print` in `out`, whose PDF figures take some seconds. */
  print?: boolean;
}

/** Named cells; null where a column does not apply. */
export type StudyRecord = Record<string, StudyValue | null>;

export type StudyRow = StudyRecord & {
  model: string;
  label: string;
  seed: number;
  status: "converged" | "iteration-limit" | "failed" | "lost" | "pending";
  iterations: number | null;
  seconds: number | null;
  message: string | null;
};

/** A model's metric less that of the model `versus`, seed by seed, with the 95% confidence interval. */
export type StudyDifference = StudyRecord & {
  model: string;
  label: string;
  metric: string;
  versus: string | null;
  pairs: number | null;
  difference: number | null;
  difference_ci_low: number | null;
  difference_ci_high: number | null;
  /** Of Wilcoxon's test over the seeds, and with Holm's correction for the pairs on this data. */
  p_value: number | null;
  p_holm: number | null;
};

/** One metric at one setting over `n` seeds, and its difference from the baseline. */
export type StudySummary = StudyDifference & {
  n: number;
  /** Runs with no result. */
  failed: number;
  mean: number | null;
  sd: number | null;
  ci_low: number | null;
  ci_high: number | null;
};

/** A model among the others by one metric, over `n` data sets, or seeds where there is one data set. */
type StudyStanding = {
  metric: string;
  model: string;
  label: string;
  /** The label, with the options that tell it from others of that label. */
  name: string;
  over: "data sets" | "seeds";
  n: number;
};

export type StudyRank = StudyStanding & {
  /** 1 is the best. */
  mean_rank: number;
  /** On so many it has no result, and ranks last. */
  missing: number;
  friedman_statistic: number | null;
  friedman_p: number | null;
  /** Nemenyi's, at 5%. */
  critical_difference: number;
};

/** Wilcoxon's signed-rank test of two models, where both have a result. */
export type StudyRankTest = StudyStanding & {
  versus: string;
  wins: number;
  ties: number;
  losses: number;
  p_value: number;
  p_holm: number;
};

export interface StudyResult {
  title: string;
  description?: string;
  /** The columns that say what was run, besides `model`, `label` and the seeds. */
  settings: string[];
  /** Those settings that take several values. */
  axes: string[];
  metrics: string[];
  seeds: number[];
  rows: StudyRow[];
  summary: StudySummary[];
  differences: StudyDifference[];
  /** Counts of rows: run by this call, found stored, failed or lost, and still on the cluster. */
  computed: number;
  cached: number;
  failed: number;
  pending: number;
  /** For each metric, the best first. Empty with one model, or with one data set and one seed. */
  ranks: StudyRank[];
  rankTests: StudyRankTest[];
  /** The study's own `metrics`, if it has any. */
  chosen?: string[];
}
