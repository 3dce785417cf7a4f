import type { Matrix } from "ml-matrix";
import { requireKnown } from "../checks";
import { toRecording } from "../io/read/data-frame";
import { stepAt, withSummerTime } from "../watch/stamps";
import type { Forecast } from "./monitor";
import { runBacktest } from "../online/backtest";
import { type ForecastErrors, forecastErrors } from "../online/forecast/accuracy";
import { Forecaster, type Outlook } from "../online/forecast/forecaster";
import { checkHorizon, levelOf } from "../online/forecast/request";
import { learn, LEARN_OPTIONS, type LearnOptions } from "../online/learn";
import { type Data, toMatrix } from "../series/convert";
import type { Reading } from "../series/recording";

export type { ForecastErrors };

export interface ForecastOptions extends LearnOptions {
  /** Steps ahead; 1 by default. */
  horizon?: number;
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

function toMatrices({ forecast, lower, upper, routine, times }: Outlook): Outlook<Matrix> {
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
export function forecast(data: Data, options: ForecastOptions = {}): Forecast & Account {
  requireKnown("forecast", options, OPTIONS);
  const [{ horizon = 1 }, level] = [options, levelOf(options.level)];
  checkHorizon(horizon);
  const recording = withSummerTime(toRecording(data));
  const learnt = learn(recording, options);
  const outlook = new Forecaster(learnt.engine.state).forecast(horizon, level);
  return { ...toMatrices(outlook), sensorNames: recording.sensorNames, ...joined(recording, learnt) };
}

/** Forecasts every step from a step or a time on, each from only what was known before. */
export function backtest(data: Data, options: ForecastOptions & { from: number | string }): BacktestResult {
  requireKnown("backtest", options, [...OPTIONS, "from"]);
  const recording = withSummerTime(toRecording(data));
  const from = stepAt(recording, options.from);
  const made = runBacktest(recording, from, options.horizon ?? 1, levelOf(options.level), options);
  const labels = { sensorNames: recording.sensorNames, times: recording.times?.slice(from) };
  return {
    ahead: made.outlooks.map((outlook) => ({ ...toMatrices(outlook), ...labels })),
    errors: forecastErrors(recording.series, made),
    ...joined(recording, made),
  };
}
