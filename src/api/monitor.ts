import type { Matrix } from "ml-matrix";
import { refuse, requireKnown } from "../checks";
import { InputError } from "../errors";
import { toRecording } from "../io/read/data-frame";
import { parseLateStamp } from "../io/time/parse-time";
import { ownTime, parseTime, withSummerTime } from "../watch/stamps";
import type { EventChange } from "../online/alarms";
import type { Moment } from "../online/clock";
import { Engine, type StepResult } from "../online/engine";
import { Forecaster, type Outlook } from "../online/forecast/forecaster";
import { levelOf } from "../online/forecast/request";
import type { Notice } from "../online/health";
import { checkRate, learn, LEARN_OPTIONS, type LearnOptions, setThreshold } from "../online/learn";
import { decodeState, encodeState } from "../online/stored";
import { type Data, toMatrix } from "../series/convert";

export type { EventChange, Notice, StepResult };

export interface MonitorOptions extends LearnOptions {
  /** For the whole network. By default, at most 1. */
  alarmsPerDay?: number;
}

/** Sensors x steps ahead. */
export type Forecast = Outlook<Matrix> & { sensorNames?: readonly string[] };

export interface Monitor {
  readonly sensorNames?: readonly string[];
  /** The steps so far, those of the history too. */
  readonly steps: number;
  /** The size of score that raises an alarm. */
  readonly threshold: number;
  /** What was learnt from the history, and doubts about it. A restored monitor has none. */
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
      ? ownTime(clock, parseTime(time), parseLateStamp(time.trim())?.offset)
      : { time: Number(time) };
  const position = engine.positionOf(own.time);
  if (position === undefined) refuse("time", time, "the time of a step, on the history's timetable");
  if (position <= engine.state.position) refuse("time", time, "a time after the last step's");
  return { position, lead: own.lead };
}

function monitorOf(engine: Engine, notes: string[], warnings: string[]): Monitor {
  const { state } = engine;
  const { sensorNames } = state;
  const forecaster = new Forecaster(state);
  return {
    ...{ sensorNames, notes, warnings },
    threshold: state.alarms.threshold,
    get steps() {
      return state.step + 1;
    },
    push: (values, time) =>
      engine.push(
        checkValues(values, state.memory.sensors),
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

/** Learns from sensors x time data, and then scores one step at a time. */
export function createMonitor(history: Data, options: MonitorOptions = {}): Monitor {
  requireKnown("createMonitor", options, [...LEARN_OPTIONS, "alarmsPerDay"]);
  checkRate(options.alarmsPerDay);
  const recording = withSummerTime(toRecording(history));
  const learnt = learn(recording, options);
  setThreshold(learnt, options.alarmsPerDay);
  return monitorOf(
    learnt.engine,
    [...recording.notes, ...learnt.notes],
    [...recording.warnings, ...learnt.warnings],
  );
}

/** A monitor that goes on exactly as the saved one would have. */
export function restoreMonitor(saved: Uint8Array): Monitor {
  if (!ArrayBuffer.isView(saved))
    throw new InputError("restoreMonitor takes the bytes that a monitor's save() gave");
  return monitorOf(new Engine(decodeState(saved, "the saved state")), [], []);
}
