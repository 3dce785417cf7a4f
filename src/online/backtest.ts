// Runs the engine over a recording from some step on, as if the rest had not yet happened.
import { InputError } from "../errors";
import type { Series } from "../series/series";
import type { Engine, StepResult } from "./engine";
import { Forecaster, type Outlook } from "./forecast/forecaster";
import { checkHorizon } from "./forecast/request";
import { type History, learn, type LearnOptions, LEAST_STEPS } from "./learn";

export function sliceSteps({ sensors, steps, values }: Series, first: number, end: number): Series {
  const slice = { sensors, steps: end - first, values: new Float64Array(sensors * (end - first)) };
  for (let sensor = 0; sensor < sensors; sensor++)
    slice.values.set(values.subarray(sensor * steps + first, sensor * steps + end), sensor * slice.steps);
  return slice;
}

export function historyBefore(recording: History, end: number): History {
  return {
    ...recording,
    series: sliceSteps(recording.series, 0, end),
    times: recording.times?.slice(0, end),
    timeLabels: recording.timeLabels?.slice(0, end),
  };
}

export function pushStep(engine: Engine, { series, times, summerTime }: History, step: number): StepResult {
  const values = new Float64Array(series.sensors).map(
    (_, sensor) => series.values[sensor * series.steps + step],
  );
  const position = times && engine.positionOf(times[step]);
  if (times && !(position! > engine.state.position))
    throw new InputError(
      `step ${step} is at a time of day or of the week that no step of the history has; give a later \`from\``,
    );
  return engine.push(
    values,
    position === undefined ? undefined : { position, lead: summerTime?.leads[step] },
  );
}

export interface Backtest {
  /** By distance ahead less 1. Each holds the steps from `from` on, each value at the step that it is a forecast of. */
  outlooks: Outlook[];
  /** Steps in a week, or in a period where the data shows no week. */
  week: number;
  notes: string[];
  warnings: string[];
}

export function runBacktest(
  recording: History,
  from: number,
  horizon: number,
  level: number,
  options: LearnOptions,
): Backtest {
  const { sensors, steps } = recording.series;
  checkHorizon(horizon, sensors * (steps - from));
  // The furthest forecast of the first step is made this early, so the history may not go beyond.
  const known = from - horizon + 1;
  if (known < LEAST_STEPS)
    throw new InputError(
      `\`from\` is step ${from}, which leaves too little history for a \`horizon\` of ${horizon}; give ${LEAST_STEPS + horizon - 1} or later`,
    );
  const { engine, notes, warnings } = learn(historyBefore(recording, known), options);
  const forecaster = new Forecaster(engine.state);
  const empty = (): Series => ({
    sensors,
    steps: steps - from,
    values: new Float64Array(sensors * (steps - from)),
  });
  const outlooks = Array.from({ length: horizon }, () => ({
    forecast: empty(),
    lower: empty(),
    upper: empty(),
    routine: empty(),
  }));
  for (let next = known; next < steps; next++) {
    const made = forecaster.forecast(horizon, level);
    for (const part of ["forecast", "lower", "upper", "routine"] as const) {
      for (let ahead = Math.max(0, from - next); ahead < Math.min(horizon, steps - next); ahead++) {
        const [source, target] = [made[part].values, outlooks[ahead][part].values];
        for (let sensor = 0; sensor < sensors; sensor++)
          target[sensor * (steps - from) + next + ahead - from] = source[sensor * horizon + ahead];
      }
    }
    pushStep(engine, recording, next);
  }
  const { memory, clock } = engine.state;
  const days = memory.isDated
    ? clock!.weekdays.filter((status) => status !== "closed").length
    : memory.week.kindAt.length;
  return { outlooks, week: days * memory.period, notes, warnings };
}
