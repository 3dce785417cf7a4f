// One run: build its data, run its model, measure.
import { solve } from "../../models/driver";
import { toMatrix } from "../../series/convert";
import type { Series } from "../../series/series";
import { buildCase, type Case } from "../plan/cases";
import { measure } from "../plan/metrics";
import { plainMessage } from "../plan/mistakes";
import { type Completed, completeResult } from "./own-model";
import type { Job, RunSpec } from "../plan/plan";
import type { Recordings } from "../plan/sources";
import type { OwnModel, OwnModelResult } from "../types";

export interface Finished {
  status: "converged" | "iteration-limit";
  metrics: Record<string, number>;
  iterations: number | null;
  seconds: number;
  /** The model's warnings. */
  message?: string;
}

export interface Unfinished {
  status: "failed" | "lost" | "pending";
  message: string;
}

export type Ending = Finished | Unfinished;

export function isFinished(ending?: Ending): ending is Finished {
  return ending !== undefined && "metrics" in ending;
}

export function failure(error: unknown): Unfinished {
  return { status: "failed", message: plainMessage(error) };
}

export function recordingOf({ case: { source } }: RunSpec, recordings: Recordings): Series | undefined {
  return "digest" in source ? recordings.get(source.digest) : undefined;
}

/** Runs jobs one after another, and keeps the last data, which the next job mostly shares. */
export class Executor {
  private last?: { id: string; known: Case };

  constructor(private readonly recordings: Recordings) {}

  async run({ spec, threads = 1 }: Job, own?: OwnModel, signal?: AbortSignal): Promise<Finished> {
    const id = JSON.stringify(spec.case);
    if (this.last?.id !== id)
      this.last = { id, known: buildCase(spec.case, recordingOf(spec, this.recordings)) };
    const { known } = this.last;
    const { series, period } = known;

    const copy = own && toMatrix(series);
    const start = performance.now();
    const returned = await (own
      ? own(copy!, { ...spec.options }, { seed: spec.case.seed, threads, period, signal })
      : solve(series, { ...spec.options, model: spec.model, threads, signal }, { period }));
    const seconds = Math.round((performance.now() - start) * 10) / 10_000;
    const outcome = own ? completeResult(returned as OwnModelResult, known) : (returned as Completed);

    const [lowRank, sparse, score] = [outcome.lowRank, outcome.sparse, outcome.score].map(toMatrix);
    return {
      status: outcome.status,
      metrics: measure({ lowRank, sparse, score }, known, spec.case),
      iterations: outcome.iterations,
      seconds,
      message: outcome.warnings.join("; ").replaceAll("`", "") || undefined,
    };
  }
}
