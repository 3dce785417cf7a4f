// Builds each kind of data once before anything runs, so that the generators' own checks find a study's mistakes.
import { setImmediate } from "node:timers/promises";
import { InputError } from "../errors";
import { findModel } from "../models/registry";
import { toSeries } from "../tensor/convert";
import { countMissing, type Series } from "../tensor/series";
import { blame, type Choice, groupBy } from "./axes";
import { startingTruth, withAnomalies, withGaps } from "./cases";
import { recordingOf } from "./execute";
import { type Path, plainMessage } from "./mistakes";
import type { Plan, Run } from "./plan";
import type { StudyOptions } from "./types";

/** A corner of a grid may be impossible while the rest is wanted, so these are warnings and then failed runs. */
function doubt(
  { spec, choices: { model } }: Run,
  steps: number,
  missing: number,
): [Path, string] | undefined {
  if (spec.code.own) return undefined;
  const { forGaps } = findModel(spec.model);
  if (forGaps && missing > 0) return [model.places.model, `${spec.model} takes no gaps, unlike ${forGaps}`];
  if (Number(spec.options.tau) > steps)
    return [model.places.tau, `tau ${spec.options.tau} is longer than the series (${steps} steps)`];
  return undefined;
}

function tryData({ spec, choices }: Run, { recordings, mistakes }: Plan): Series | undefined {
  let stage: Choice = choices.data;
  try {
    const start = startingTruth(spec.case, recordingOf(spec, recordings));
    stage = choices.anomalies ?? stage;
    const truth = withAnomalies(start, spec.case);
    stage = choices.gaps ?? stage;
    return toSeries(withGaps(truth, spec.case).data);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    mistakes.add(blame(error, stage, stage.path), plainMessage(error));
    return undefined;
  }
}

export async function rehearse(
  plan: Plan,
  missing: readonly Run[],
  { signal, log }: StudyOptions,
): Promise<void> {
  const doubts: string[] = [];
  for (const runs of groupBy(missing, ({ spec }) => ({ ...spec.case, seed: 0 }))) {
    const series = tryData(runs[0], plan);
    await setImmediate();
    signal?.throwIfAborted();
    if (!series) continue;
    const gaps = countMissing(series);
    for (const run of runs) {
      const found = doubt(run, series.steps, gaps);
      if (found) doubts.push(plan.mistakes.describe(...found));
    }
  }
  plan.mistakes.throwIfAny();
  for (const same of groupBy(doubts, String)) log?.(`${same[0]}; ${same.length} of the runs will fail`);
  if (plan.metrics.length === 0)
    log?.("Real data has no truth to score against; add anomalies: {} or gaps to the study");
}
