// Runs the engine over a recording from some step on, as if the rest had not yet happened.
import { InputError } from "../errors";
import type { Series } from "../series/series";
import type { Outlook } from "./forecast/forecaster";
import { type PredictOptions, Predictor } from "./forecast/predictor";
import { checkHorizon } from "./forecast/request";
import { type History, LEAST_STEPS } from "./learn";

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
  options: PredictOptions,
): Backtest {
  const { sensors, steps } = recording.series;
  checkHorizon(horizon, sensors * (steps - from));
  // The furthest forecast of the first step is made this early, so the history may not go beyond.
  const known = from - horizon + 1;
  if (known < LEAST_STEPS)
    throw new InputError(
      `\`from\` is step ${from}, which leaves too little history for a \`horizon\` of ${horizon}; give ${LEAST_STEPS + horizon - 1} or later`,
    );
  const predictor = new Predictor(recording, options, known);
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
    const reach = Math.min(horizon, steps - next);
    const made = predictor.forecast(reach, level);
    for (const part of ["forecast", "lower", "upper", "routine"] as const) {
      for (let ahead = Math.max(0, from - next); ahead < reach; ahead++) {
        const [source, target] = [made[part].values, outlooks[ahead][part].values];
        for (let sensor = 0; sensor < sensors; sensor++)
          target[sensor * (steps - from) + next + ahead - from] = source[sensor * reach + ahead];
      }
    }
    predictor.advance();
  }
  const { calendar, week } = predictor.learnt.engine.plan().routinePlan;
  return { outlooks, week: week.length * calendar.period, ...predictor.account };
}
