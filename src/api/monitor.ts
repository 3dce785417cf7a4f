import type { Matrix } from "ml-matrix";
import { refuse, requireKnown } from "../checks";
import { InputError } from "../errors";
import { toRecording } from "../io/read/data-frame";
import { parseTime } from "../watch/stamps";
import { type Moment, ownTime } from "../online/clock";
import { timeAt } from "../series/grid";
import { Engine, type StepResult } from "../online/engine";
import { Forecaster, type Outlook } from "../online/forecast/forecaster";
import { levelOf } from "../online/forecast/request";
import { LEARN_OPTIONS, type Learnt } from "../online/learn";
import {
  type ModelWatchOptions,
  refitIfDue,
  startModelWatch,
  startWatch,
  type WatchedModel,
  type WatchOptions,
} from "../online/start";
import { DEFAULT_MODEL, modelNames } from "../models/registry";
import { resolveModel } from "../plugins/load-model";
import { decodeState, encodeState } from "../online/stored";
import { type Data, toMatrix } from "../series/convert";

export type MonitorOptions = WatchOptions;
export type ModelMonitorOptions = ModelWatchOptions;

/** Sensors x steps ahead. */
export type Forecast = Outlook<Matrix> & { sensorNames?: readonly string[] };

export interface Monitor {
  readonly sensorNames?: readonly string[];
  /** The steps so far, those of the history too. */
  readonly steps: number;
  /** The size of score that raises an alarm. */
  readonly threshold: number;
  /** What was learnt from the history, and warnings about it. A restored monitor has none. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  /**
   * Takes the next step: a value for each sensor, with NaN or null for a gap. With a `time`, as text or as
   * milliseconds on the data's own clock, the steps before it that were skipped are gaps.
   */
  push(values: ArrayLike<number | null>, time?: number | string): StepResult;
  forecast(horizon: number, options?: { level?: number }): Forecast;
  /** For `restoreMonitor`. */
  save(): Uint8Array;
}

export interface ModelMonitor extends Omit<Monitor, "push"> {
  /** The first step of a period waits for the model. `warning` says why, if that failed. */
  push(...step: Parameters<Monitor["push"]>): Promise<StepResult & { warning?: string }>;
}

function checkValues(values: ArrayLike<number | null>, sensors: number): Float64Array {
  if (typeof values !== "object" || values?.length !== sensors)
    throw new InputError(
      `a step needs an array of ${sensors} values, one for each sensor, and got ${values?.length ?? values}; give NaN or null for a gap`,
    );
  return new Float64Array(sensors).map((_, sensor) => {
    const value = values[sensor] ?? NaN;
    if (typeof value === "number" && Math.abs(value) !== Infinity) return value;
    return refuse(`values[${sensor}]`, value, "a finite number, or NaN or null for a gap");
  });
}

function momentFor(engine: Engine, time: number | string): Moment {
  const { clock } = engine.state;
  const own: { time: number; lead?: number } =
    typeof time === "string" && clock
      ? ownTime(clock, parseTime(time), timeAt(clock, engine.state.position))
      : { time: Number(time) };
  const position = engine.positionOf(own.time);
  if (position === undefined) refuse("time", time, "the time of a step, on the history's timetable");
  if (position <= engine.state.position) refuse("time", time, "a time after the last step's");
  return { position, lead: own.lead };
}

function monitorOf(engine: Engine, notes: string[], warnings: string[]): Monitor {
  const { state } = engine;
  const { sensorNames } = state;
  const forecaster = new Forecaster(engine);
  return {
    sensorNames,
    notes,
    warnings,
    threshold: state.alarms.threshold,
    get steps() {
      return state.step + 1;
    },
    push: (values, time) =>
      engine.push(
        checkValues(values, state.past.data.sensors),
        time === undefined ? undefined : momentFor(engine, time),
      ),
    forecast(horizon, options = {}) {
      requireKnown("forecast", options, ["level"]);
      const { times, ...parts } = forecaster.forecast(horizon, levelOf(options.level));
      const [forecast, lower, upper, routine] = [parts.forecast, parts.lower, parts.upper, parts.routine].map(
        toMatrix,
      );
      return { forecast, lower, upper, routine, times, sensorNames };
    },
    save: () => Buffer.concat(encodeState(state)),
  };
}

const OPTIONS = [...LEARN_OPTIONS, "alarmsPerDay", "threshold", "direction"];

function started(
  recording: Pick<Monitor, "notes" | "warnings">,
  { engine, notes, warnings }: Learnt,
): Monitor {
  return monitorOf(engine, [...recording.notes, ...notes], [...recording.warnings, ...warnings]);
}

/** Learns from sensors x time data, and then scores one step at a time. */
export function createMonitor(history: Data, options: MonitorOptions = {}): Monitor {
  if (Object.hasOwn(Object(options), "model"))
    throw new InputError(
      "createMonitor cannot wait for a `model`; use `await openMonitor(history, { model })`",
    );
  requireKnown("createMonitor", options, OPTIONS);
  const recording = toRecording(history);
  return started(recording, startWatch(recording, options));
}

const restored = (saved: Uint8Array): Engine => new Engine(decodeState(saved, "the saved state"));

/** A monitor that goes on exactly as the saved one would have. */
export function restoreMonitor(saved: Uint8Array): Monitor {
  if (!ArrayBuffer.isView(saved))
    throw new InputError("restoreMonitor takes the bytes that a monitor's save() gave");
  const engine = restored(saved);
  const { model } = engine.state.settings;
  if (model)
    throw new InputError(
      `this monitor refits ${model.name}, so restore it with \`await openMonitor(saved)\``,
    );
  return monitorOf(engine, [], []);
}

function withModel(monitor: Monitor, engine: Engine, watched: WatchedModel): ModelMonitor {
  const { push } = monitor;
  let last: Promise<unknown> = Promise.resolve();
  // Steps are taken in the order of the calls, whether or not the caller waits for each.
  const pushInTurn: ModelMonitor["push"] = (values, time) => {
    const own = Array.from(Object(values)) as (number | null)[];
    const result = last.then(async () => {
      const warning = engine.state.settings.model && (await refitIfDue(engine, watched));
      return { ...push(own, time), ...(warning && { warning }) };
    });
    last = result.catch(() => {});
    return result;
  };
  return Object.assign(monitor, { push: pushInTurn });
}

/** A monitor with any model, from a history or from the bytes that one saved. A model of your own must be given again with those. */
export async function openMonitor(
  source: Data | Uint8Array,
  options: ModelMonitorOptions = {},
): Promise<ModelMonitor> {
  const isSaved = source instanceof Uint8Array;
  requireKnown("openMonitor", options, [...(isSaved ? [] : OPTIONS), "model", "signal"]);
  const [model, { signal }] = [await resolveModel(options.model), options];
  if (!isSaved) {
    const recording = toRecording(source);
    const learnt = await startModelWatch(recording, { ...options, model });
    return withModel(started(recording, learnt), learnt.engine, { model: model!, signal });
  }
  const engine = restored(source);
  const name = engine.state.settings.model?.name ?? DEFAULT_MODEL;
  const isBuiltIn = modelNames().includes(name);
  if (isBuiltIn ? (model ?? name) !== name : typeof model !== "function")
    throw new InputError(`this monitor was started with ${name}; give that as its \`model\``);
  return withModel(monitorOf(engine, [], []), engine, { model: model ?? name, signal });
}
