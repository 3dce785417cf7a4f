// Starts a watch: learns from the history, and sets the threshold. A model other than the default is refitted once a day.
import { InputError } from "../errors";
import type { OwnModel } from "../models/own-model";
import { DEFAULT_MODEL } from "../models/registry";
import { checkRequest } from "../models/request";
import type { DecomposeOptions } from "../models/types";
import { PARAMETERS } from "../routine/parameters";
import { sliceSteps } from "../series/series";
import type { Engine } from "./engine";
import { startHealth } from "./health";
import { type History, learn, type LearnOptions, type Learnt } from "./learn";
import { type AlarmOptions, checkAlarmOptions, setThreshold } from "./threshold";

export type WatchOptions = LearnOptions & AlarmOptions;

/** `set` also takes the model's own options. */
export type ModelWatchOptions = Omit<WatchOptions, "set"> &
  Pick<DecomposeOptions, "model" | "set" | "signal">;

export interface WatchedModel {
  model: string | OwnModel;
  signal?: AbortSignal;
}

function arm(learnt: Learnt, options: AlarmOptions): Learnt {
  const { state } = learnt.engine;
  state.health = startHealth(state);
  setThreshold(learnt, options);
  return learnt;
}

export function startWatch(history: History, options: WatchOptions): Learnt {
  checkAlarmOptions(options);
  return arm(learn(history, options), options);
}

/** Fits the model to the window, whose routine is then learnt from its L. Returns the model's warnings. */
async function fitModel(engine: Engine, { model, signal }: WatchedModel): Promise<string[]> {
  const { asChosen, solve } = require("../models/solve") as typeof import("../models/solve");
  const { state } = engine;
  const { past, settings, links, sensorNames } = state;
  const { scale, routine, times } = engine.plan();
  const request = { model, signal, links, set: settings.model!.options };
  const data = sliceSteps(past.data, 0, past.known);
  const context = {
    sensorNames,
    period: settings.isPeriodic ? settings.period : undefined,
    times: times?.slice(0, past.known),
  };
  // A feed has gaps sooner or later, and that must not stop a model which needs every cell.
  if (checkRequest(request, data)[0].forGaps) {
    const usual = sliceSteps(routine, 0, past.known).values;
    data.values.forEach(
      (value, cell) => Number.isNaN(value) && (data.values[cell] = scale.undo(usual[cell])),
    );
  }
  const outcome = await solve(data, request, context);
  // What "auto" chose on the history holds from then on.
  settings.model!.options = asChosen(request, outcome).set!;
  past.regular = sliceSteps(outcome.lowRank, 0, past.known, past.data.steps);
  engine.replan();
  return outcome.warnings;
}

/** Call it before each step. A model that fails costs no step: the day's own data stands in for its L, and a warning is returned. */
export async function refitIfDue(engine: Engine, watched: WatchedModel): Promise<string | undefined> {
  const { past, settings, step } = engine.state;
  if (settings.model!.step >= step - (past.known - past.fitted)) return undefined;
  try {
    await fitModel(engine, watched);
  } catch (error) {
    if (watched.signal?.aborted || !(error instanceof InputError)) throw error;
    settings.model!.step = step;
    return `${error.message}; until it is fitted again, the data stands in for its L`;
  }
  settings.model!.step = step;
  return undefined;
}

/** Any model. The default one needs no refits, and gets no `settings.model`. */
export async function startModelWatch(history: History, options: ModelWatchOptions): Promise<Learnt> {
  const { model = DEFAULT_MODEL, signal, set = {} } = options;
  if (model === DEFAULT_MODEL) return startWatch(history, options as WatchOptions);
  checkAlarmOptions(options);
  const [{ name }] = checkRequest({ model, set }, history.series);
  const [parameters, own] = [true, false].map((isParameter) =>
    Object.fromEntries(
      Object.entries(set).filter(([name]) => Object.hasOwn(PARAMETERS, name) === isParameter),
    ),
  );
  const learnt = learn(
    history,
    { ...options, set: parameters },
    { name, options: own, step: history.series.steps - 1 },
  );
  learnt.warnings.push(...(await fitModel(learnt.engine, { model, signal })));
  learnt.notes.push(`The routine is learnt from the L of ${name}, which is fitted anew after each period.`);
  return arm(learnt, options);
}
