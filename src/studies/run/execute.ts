// One run: build its data, run its model, measure.
import { checkChoice } from "../../events/false-discoveries";
import { listEvents, thresholdOf } from "../../events/list";
import { readSeries } from "../../io/read/data-frame";
import { bestSimpleRule, compareScore } from "../../metrics/label-comparison";
import { solve } from "../../models/solve";
import { named, type OwnModel } from "../../models/own-model";
import { progressLog } from "../../models/progress-log";
import type { Outcome } from "../../models/types";
import { toMatrix, toSeries } from "../../series/convert";
import type { Series } from "../../series/series";
import { buildCase, type Case, startingTruth } from "../plan/cases";
import { requestOf } from "../plan/detection";
import { type Estimate, measure, partsRead } from "../plan/metrics";
import { plainMessage } from "../plan/mistakes";
import type { Job, RunSpec } from "../plan/plan";
import type { RealData, Recordings, Truth } from "../plan/sources";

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

export function recordingOf({ case: { source } }: RunSpec, recordings: Recordings): RealData | undefined {
  return "digest" in source ? recordings.get(source.digest) : undefined;
}

/** The best simple rule depends on the data alone. */
const rules = new WeakMap<Case, number | undefined>();

function againstLabels(outcome: Outcome<Series>, known: Case, given?: number): Estimate["labels"] {
  const { series, period, truth } = known;
  const { labelled: labels, covers, times } = truth;
  if (!labels) return undefined;
  const data = { series, labels, covers, period, times };
  if (!rules.has(known)) rules.set(known, bestSimpleRule(data)?.averagePrecision);
  const threshold = thresholdOf(outcome, { threshold: given });
  const events = listEvents(outcome, { threshold, links: outcome.links, times });
  return { ...compareScore(data, outcome, events, threshold), rule: rules.get(known) };
}

/** Runs jobs one after another, and keeps the last data, which the next job mostly shares. */
export class Executor {
  private last?: { id: string; known: Case };
  /** Before anomalies and gaps, which a study varies more often. */
  private start?: { id: string; truth: Truth };

  constructor(private readonly recordings: Recordings) {}

  private caseOf(spec: RunSpec): Case {
    const [id, startId] = [spec.case, [spec.case.source, spec.case.seed]].map((key) => JSON.stringify(key));
    if (this.start?.id !== startId)
      this.start = { id: startId, truth: startingTruth(spec.case, recordingOf(spec, this.recordings)) };
    if (this.last?.id !== id) this.last = { id, known: buildCase(spec.case, this.start.truth) };
    return this.last.known;
  }

  /** `onModel` hears when the model itself starts and ends. */
  async run(
    job: Job,
    own?: OwnModel,
    signal?: AbortSignal,
    onModel?: (isRunning: boolean) => unknown,
  ): Promise<Finished> {
    const { spec, threads = 1 } = job;
    const known = this.caseOf(spec);
    const model = own ? named(spec.model, own) : spec.model;
    const onProgress = process.env.SLURM_ARRAY_TASK_ID ? progressLog(console.log) : undefined;
    const { threshold, ...detection } = requestOf(spec.detection, known.truth);
    checkChoice({ threshold, fdr: detection.fdr });
    const request = { ...detection, model, set: spec.options, threads, signal, onProgress };
    const mustFill = own && toSeries(known.regular);
    const context = {
      period: known.period,
      times: known.truth.times,
      timeLabels: known.truth.timeLabels,
      writtenIn: known.truth.writtenIn,
      sensorNames: known.truth.sensorNames,
      seed: spec.case.seed,
      mustFill,
      readSeries,
      reads: known.truth.labelled || detection.fdr !== undefined ? undefined : partsRead(spec.case),
    };
    await onModel?.(true);
    const start = performance.now();
    let seconds = 0;
    const fitted = await solve(known.series, request, context, () => {
      seconds = Math.round((performance.now() - start) * 10) / 10_000;
      return onModel?.(false);
    });

    const [lowRank, sparse, score] = [fitted.lowRank, fitted.sparse, fitted.score].map(toMatrix);
    return {
      status: fitted.status,
      metrics: measure(
        { lowRank, sparse, score, labels: againstLabels(fitted, known, threshold) },
        known,
        spec.case,
      ),
      iterations: fitted.iterations || null,
      seconds,
      message: fitted.warnings.join("; ").replaceAll("`", "") || undefined,
    };
  }
}
