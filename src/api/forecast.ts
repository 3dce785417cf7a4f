import type { Matrix } from "ml-matrix";
import { requireKnown } from "../checks";
import { toRecording } from "../io/read/data-frame";
import { stepAt } from "../watch/stamps";
import type { Forecast } from "./monitor";
import { runBacktest } from "../online/backtest";
import { type ForecastErrors, forecastErrors } from "../online/forecast/accuracy";
import type { Outlook } from "../online/forecast/forecaster";
import { type PredictOptions, Predictor } from "../online/forecast/predictor";
import { checkHorizon, levelOf, stepsAhead } from "../online/forecast/request";
import { LEARN_OPTIONS } from "../online/learn";
import { type Data, toMatrices, toMatrix } from "../series/convert";
import type { Reading } from "../series/recording";

export interface ForecastOptions extends PredictOptions {
  /** Steps ahead, or a time such as "1d"; 1 by default. */
  horizon?: number | string;
  /** The share of values that the intervals should hold; 0.9 by default. */
  level?: number;
}

type Account = Pick<Reading, "notes" | "warnings">;

export interface BacktestResult extends Account {
  /** `ahead[h - 1]` holds the forecasts made h steps earlier, for the steps from `from` on. */
  ahead: Forecast[];
  errors: ForecastErrors[];
}

const OPTIONS = [...LEARN_OPTIONS, "horizon", "level"];

function inMatrices({ forecast, lower, upper, routine, times }: Outlook): Outlook<Matrix> {
  return {
    forecast: toMatrix(forecast),
    lower: toMatrix(lower),
    upper: toMatrix(upper),
    routine: toMatrix(routine),
    times,
  };
}

const joined = (first: Account, second: Account): Account => ({
  notes: [...first.notes, ...second.notes],
  warnings: [...first.warnings, ...second.warnings],
});

/** The steps after the end of sensors x time data, with intervals. */
export function forecast(
  data: Data,
  options: ForecastOptions = {},
): Forecast & Account & { effects?: Record<string, Matrix> } {
  requireKnown("forecast", options, OPTIONS);
  const level = levelOf(options.level);
  const recording = toRecording(data);
  const horizon = stepsAhead(options.horizon ?? 1, recording.times);
  checkHorizon(horizon, recording.series.sensors);
  const predictor = new Predictor(recording, options, recording.series.steps, horizon);
  const outlook = predictor.forecast(horizon, level);
  const effects = predictor.effectsOn(outlook);
  return {
    ...inMatrices(outlook),
    sensorNames: recording.sensorNames,
    ...joined(recording, predictor.account),
    ...(effects && { effects: toMatrices(effects) }),
  };
}

/** Forecasts every step from a step or a time on, each from only what was known before. */
export function backtest(data: Data, options: ForecastOptions & { from: number | string }): BacktestResult {
  requireKnown("backtest", options, [...OPTIONS, "from"]);
  const recording = toRecording(data);
  const from = stepAt(recording, options.from, options);
  const made = runBacktest(
    recording,
    from,
    stepsAhead(options.horizon ?? 1, recording.times),
    levelOf(options.level),
    options,
  );
  const labels = { sensorNames: recording.sensorNames, times: recording.times?.slice(from) };
  return {
    ahead: made.outlooks.map((outlook) => ({ ...inMatrices(outlook), ...labels })),
    errors: forecastErrors(recording.series, made),
    ...joined(recording, made),
  };
}
