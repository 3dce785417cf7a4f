// Builds each kind of data once before anything runs, so that the generators' own checks find a study's mistakes.
import { setImmediate } from "node:timers/promises";
import { InputError } from "../../errors";
import { findModel } from "../../models/registry";
import { blame, type Choice, groupBy } from "../plan/axes";
import { startingTruth, withAnomalies, withGaps } from "../plan/cases";
import { recordingOf } from "./execute";
import { type Mistakes, type Path, plainMessage } from "../plan/mistakes";
import type { Plan, PlannedRun } from "../plan/plan";
import type { Truth } from "../plan/sources";
import type { StudyOptions } from "../types";

/** A corner of a grid may be impossible while the rest is wanted, so these are warnings and then failed runs. */
function problemOf(
  { spec, choices: { model } }: PlannedRun,
  steps: number,
  hasGaps: boolean,
): [Path, string] | undefined {
  if (spec.code.own) return undefined;
  const { forGaps, check } = findModel(spec.model);
  try {
    check?.(spec.options);
  } catch (error) {
    return [blame(error as Error, model, model.path), plainMessage(error)];
  }
  if (forGaps && hasGaps) return [model.places.model, `${spec.model} takes no gaps, unlike ${forGaps}`];
  if (Number(spec.options.tau) > steps)
    return [model.places.tau, `tau ${spec.options.tau} is longer than the series (${steps} steps)`];
  return undefined;
}

function attempt(stage: Choice | undefined, mistakes: Mistakes, build: () => Truth): Truth | undefined {
  try {
    return build();
  } catch (error) {
    if (!(stage && error instanceof InputError)) throw error;
    mistakes.add(blame(error, stage, stage.path), plainMessage(error));
    return undefined;
  }
}

/** The runs of each kind of data that can be built, with that data at one seed. No stage is built twice. */
function* samples(
  missing: readonly PlannedRun[],
  { recordings, mistakes }: Plan,
): Generator<[PlannedRun[], Truth]> {
  for (const onSource of groupBy(missing, ({ spec }) => spec.case.source)) {
    const [{ spec, choices }] = onSource;
    const start = attempt(choices.data, mistakes, () =>
      startingTruth(spec.case, recordingOf(spec, recordings)),
    );
    if (!start) continue;
    for (const onPlanting of groupBy(onSource, ({ spec }) => spec.case.anomalies)) {
      const [{ spec, choices }] = onPlanting;
      const planted = attempt(choices.anomalies, mistakes, () => withAnomalies(start, spec.case));
      if (!planted) continue;
      for (const runs of groupBy(onPlanting, ({ spec }) => spec.case.gaps)) {
        const [{ spec, choices }] = runs;
        const shown = attempt(choices.gaps, mistakes, () => withGaps(planted, spec.case));
        if (shown) yield [runs, shown];
      }
    }
  }
}

export async function rehearse(
  plan: Plan,
  missing: readonly PlannedRun[],
  { signal, log }: StudyOptions,
): Promise<void> {
  const problems: string[] = [];
  for (const [runs, { data }] of samples(missing, plan)) {
    const hasGaps = Number.isNaN(data.sum());
    for (const run of runs) {
      const found = problemOf(run, data.columns, hasGaps);
      if (found) problems.push(plan.mistakes.describe(...found));
    }
    await setImmediate();
    signal?.throwIfAborted();
  }
  plan.mistakes.throwIfAny();
  for (const same of groupBy(problems, String)) log?.(`${same[0]}; ${same.length} of the runs will fail`);
  if (plan.metrics.length === 0)
    log?.("Real data has no truth to score against; add labels, anomalies: {} or gaps to the study");
}
