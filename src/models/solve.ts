// A run of a model, with the trials that `auto` needs before it and the runs on noise that `fdr` needs after it.
import { describeFalseDiscoveries, estimateFalseDiscoveries } from "../events/false-discoveries";
import type { Finding } from "../events/events";
import { type Series } from "../series/series";
import { detectPeriod } from "../series/period";
import type { DecomposeOptions, ModelOptions, Outcome, Tuning } from "./types";
import { solveOnce } from "./driver";
import { checkRequest, type Context } from "./request";

/** The same request with the values that "auto" chose. */
export function asChosen(
  request: DecomposeOptions,
  { tuning, options }: { tuning?: Tuning; options?: ModelOptions } = {},
): DecomposeOptions {
  if (!tuning) return request;
  const chosen = Object.entries(tuning).map(([name, { chosen }]) => [name, chosen]);
  if (options?.period) chosen.push(["period", options.period]);
  return { ...request, set: { ...request.set, ...Object.fromEntries(chosen) } };
}

/** Chooses what is "auto" by trials, and then runs the model. A user's model may mean anything by that word. */
async function solveTuned(...args: Parameters<typeof solveOnce>): Promise<Outcome<Series>> {
  const [data, request, context, onFitted] = args;
  const [model, options] = checkRequest(request, data, context);
  if (model.takesAny || (options.tau !== "auto" && options.gamma !== "auto")) return solveOnce(...args);
  const { describeTuning, tune } = require("./auto") as typeof import("./auto");
  const found = options.period ?? detectPeriod(data, context.period);
  // A chosen window is not to be taken for the period.
  if (options.tau === "auto" && found) options.period = found;
  const period = found ?? (options.tau === "auto" ? undefined : options.tau);
  const tuning = await tune(data, options, period, (planted, trial) =>
    solveOnce(planted, { ...request, ...trial, set: {} }, { ...context, reads: "scores" }),
  );
  const outcome = await solveOnce(data, asChosen(request, { tuning, options }), context, onFitted);
  return { ...outcome, tuning, notes: [...describeTuning(tuning), ...outcome.notes] };
}

/** With an `fdr`, adds what the same `fit` finds in noise, and a note on it. */
export async function withFalseDiscoveries(
  data: Series,
  outcome: Outcome<Series>,
  fit: (data: Series) => Promise<Outcome<Series>>,
  { fdr, ...finding }: Finding,
): Promise<Outcome<Series>> {
  if (fdr === undefined) return outcome;
  const falseDiscoveries = await estimateFalseDiscoveries(data, outcome, fit, fdr, finding);
  return {
    ...outcome,
    falseDiscoveries,
    notes: [...outcome.notes, describeFalseDiscoveries(falseDiscoveries)],
  };
}

/** `onFitted` hears when the model is done and the scores begin, so that a run's time can be the model's own. */
export async function solve(
  data: Series,
  request: DecomposeOptions = {},
  context: Context = {},
  onFitted?: () => unknown,
): Promise<Outcome<Series>> {
  const outcome = await solveTuned(data, request, context, onFitted);
  const fit = (noise: Series): Promise<Outcome<Series>> =>
    solveOnce(noise, asChosen(request, outcome), context);
  return withFalseDiscoveries(data, outcome, fit, {
    fdr: request.fdr,
    links: request.links,
    times: context.times,
  });
}
