// Runs any model: checks, stopping, history, progress and abort are written here once.
import { setImmediate } from "node:timers/promises";
import { atSensors, causesOf } from "../routine/causes";
import { effectsIn } from "../routine/plan";
import { diagnosticsInto } from "../routine/diagnostics";
import { parametersOf } from "../routine/parameters";
import { surveyOf } from "../scores/survey";
import { refuse } from "../checks";
import { InputError } from "../errors";
import { defaultThreads } from "../kernels/threads";
import { countMissing, type Series } from "../series/series";
import { checkLinks } from "../series/network";
import { detectPeriod } from "../series/period";
import { requireLeastMemory } from "../tensor/memory";
import { diagnose } from "./diagnose";
import { dropEmptySensors } from "./empty-sensors";
import type { Model, Parts, Solver } from "./model";
import { routineFor, scoresOf } from "./scoring";
import { type Settled } from "./registry";
import { checkRequest, type Context, sharedOptions } from "./request";
import { longestSteps } from "./search";
import type { DecomposeOptions, IterationRecord, ModelOptions, Outcome, ResolvedOptions } from "./types";
import { chooseWindow } from "./window";

/** Timers and Ctrl-C get a turn between iterations at least this often, in milliseconds. */
const TURN = 25;

function requireNoGaps(model: Model, series: Series): void {
  const missing = model.forGaps ? countMissing(series) : 0;
  if (missing === 0) return;
  const cells = missing === 1 ? "1 cell is" : `${missing} cells are`;
  throw new InputError(
    `${model.name} needs every cell, and ${cells} missing at sensors that have data; use \`model\` ${model.forGaps}`,
  );
}

function hasConverged(solver: Solver, { residual }: IterationRecord): boolean {
  const isUnderTol = residual < Number(solver.options.tol);
  return solver.hasConverged?.(isUnderTol) ?? isUnderTol;
}

async function iterate(solver: Solver, { onProgress, signal }: DecomposeOptions): Promise<IterationRecord[]> {
  const { tol, maxIterations } = solver.options as ResolvedOptions;
  const history: IterationRecord[] = [];
  if (!solver.step) return history;
  let lastTurn = performance.now();
  for (let iteration = 1; iteration <= maxIterations; iteration++) {
    const record = { iteration, ...(await solver.step()) };
    history.push(record);
    onProgress?.({ ...record, tol, maxIterations });
    if (performance.now() - lastTurn > TURN) lastTurn = await setImmediate(performance.now());
    signal?.throwIfAborted();
    if (hasConverged(solver, record) || Number.isNaN(record.residual)) break;
  }
  return history;
}

/** Gives S. */
function tidy(model: Model, { values }: Series, { lowRank, score, ...parts }: Parts): Float64Array {
  const { sparse = values.map((value, cell) => value - lowRank[cell]) } = parts;
  for (let cell = 0; cell < values.length; cell++) {
    // Zeros that were never written take no memory, so only what changes is written.
    if (Number.isNaN(values[cell]) ? !Object.is(sparse[cell], 0) : Object.is(sparse[cell], -0))
      sparse[cell] = 0;
    if (score && Number.isNaN(values[cell])) score[cell] = NaN;
    if (Number.isFinite(lowRank[cell]) && Number.isFinite(sparse[cell])) continue;
    throw new InputError(
      `${model.name} overflowed on this data; rescale the data, or try the default options`,
    );
  }
  return sparse;
}

/** Data with no gaps is not copied. */
function fillGaps({ values }: Series, lowRank: Float64Array): Float64Array {
  if (!values.includes(NaN)) return values;
  const filled = values.slice();
  for (let cell = 0; cell < filled.length; cell++)
    if (Number.isNaN(filled[cell])) filled[cell] = lowRank[cell];
  return filled;
}

export async function solveOnce(
  data: Series,
  request: DecomposeOptions,
  context: Context,
  onFitted?: () => unknown,
): Promise<Outcome<Series>> {
  const { onProgress, signal, links } = request;
  const { times } = context;
  const [model, { threads = defaultThreads(), ...given }] = checkRequest(request, data, context);
  const options = given as Settled;
  const shared = sharedOptions(options);
  const search = {
    rankBy: shared.rankBy,
    direction: shared.direction,
    longest: longestSteps(shared.longest, times),
  };
  if (links !== undefined) checkLinks(links, data.sensors);
  if (!model.takesAny && shared.period! > data.steps)
    refuse("period", shared.period, `at most the ${data.steps} steps of the series`);
  requireLeastMemory(data.sensors, data.steps, model.matrices);
  signal?.throwIfAborted();

  const { series, warning, kept, restore, relink } = dropEmptySensors(data, context.sensorNames);
  requireNoGaps(model, series);
  const warnings = warning ? [warning] : [];
  const notes: string[] = [];
  const diagnostics = diagnosticsInto({ notes, warnings });
  const causes = atSensors(causesOf(data, context, request, diagnostics), kept);
  // A user's model may mean anything by `tau`, but one that could be a window is taken for it.
  const hasWindow =
    model.takesAny && Number.isInteger(options.tau) && options.tau! > 1 && options.tau! <= series.steps;
  const window =
    "tau" in model.options || hasWindow
      ? chooseWindow(model, series, options.tau, context.period, shared.period)
      : undefined;
  if (window) options.tau = window.tau;
  if (window?.note) notes.push(window.note);
  if (window?.warning) warnings.push(window.warning);
  const period = window ? window.period : (shared.period ?? detectPeriod(series, context.period));

  const { counts, without }: ModelOptions = model.takesAny ? {} : options;
  const survey = surveyOf(
    series,
    { period, times, ...causes, isRooted: counts === "yes", withRoutine: without !== "routine" },
    { ...search, parameters: parametersOf(shared, without), links: relink(links ?? []), threads, signal },
    diagnostics,
  );
  const solver = await model.start({
    series,
    options,
    survey,
    period,
    times,
    threads,
    signal,
    ...diagnostics,
  });
  let history: IterationRecord[], parts: Parts;
  try {
    history = await iterate(solver, { onProgress, signal });
    parts = await solver.finish();
  } finally {
    solver.close?.();
  }
  const sparse = tidy(model, series, parts);
  const last = history.at(-1);
  const converged = last ? hasConverged(solver, last) : parts.converged !== false;
  if (last && !converged) {
    warnings.push(
      `${model.name} stopped at its limit of ${history.length} iterations with a residual of ${last.residual.toPrecision(2)} ` +
        `(\`tol\` is ${solver.options.tol}); raise \`maxIterations\``,
    );
  }
  await onFitted?.();

  const scores = await scoresOf(parts, survey, context.reads !== "fit");
  diagnose(model.name, "gamma" in model.options, parts, scores, survey, diagnostics);
  const { routine, shifts } = routineFor(parts, survey, !context.reads);
  const effects = Object.entries(survey.plan && !context.reads ? effectsIn(survey.plan, routine) : {});
  return {
    lowRank: restore(parts.lowRank),
    sparse: restore(sparse),
    score: restore(scores.score.values),
    tested: restore(scores.tested.values),
    residual: restore(scores.residual.values),
    filled: restore(fillGaps(series, parts.lowRank)),
    status: converged ? "converged" : "iteration-limit",
    iterations: parts.iterations ?? history.length,
    history,
    options: { model: model.name, ...solver.options, threads, ...shared } as ResolvedOptions,
    notes,
    warnings,
    routine: restore(routine.values),
    routinePeriod: survey.plan && period,
    days: survey.plan && {
      period: survey.calendar.period,
      cellOf: survey.plan.calendar.cellOf,
      kindOf: survey.plan.week.kindOf,
    },
    networkScore: scores.networkScore,
    networkResidual: scores.networkResidual,
    shifts: shifts.map((shift) => ({ ...shift, sensor: kept[shift.sensor] })),
    links,
    search,
    ...(effects.length + causes.covariates.length > 0 && {
      effects: Object.fromEntries(effects.map(([name, { values }]) => [name, restore(values)])),
    }),
  };
}
