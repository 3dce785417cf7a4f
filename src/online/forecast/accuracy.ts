// A backtest's errors, beside those of three simple forecasts on the same cells.
import type { Series } from "../../series/series";
import type { Backtest } from "../backtest";

export interface ForecastErrors {
  /** Steps ahead. */
  ahead: number;
  method: "forecast" | "last value" | "a week ago" | "routine";
  rmse: number;
  mae: number;
  /** Of the forecast: the share of the values within its interval. */
  coverage?: number;
}

/** The latest value that is a whole number of strides before `step`, and was known at `known`. */
function latest(row: Float64Array, step: number, known: number, stride: number): number {
  let at = step - stride * Math.ceil((step - known) / stride);
  while (at >= 0 && Number.isNaN(row[at])) at -= stride;
  return row[at] ?? NaN;
}

/** A simple forecast with nothing to go by takes the routine's value, or else ours. One that never has anything is left out. */
export function forecastErrors(
  { sensors, steps, values }: Series,
  { outlooks, week }: Backtest,
): ForecastErrors[] {
  return outlooks.flatMap(({ forecast, lower, upper, routine }, index) => {
    const [ahead, from] = [index + 1, steps - forecast.steps];
    const methods = ["forecast", "last value", "a week ago", "routine"] as const;
    const [guesses, squares, sizes, made] = [0, 1, 2, 3].map(() => new Float64Array(methods.length));
    let [count, inside] = [0, 0];
    for (let sensor = 0, at = 0; sensor < sensors; sensor++) {
      const row = values.subarray(sensor * steps, (sensor + 1) * steps);
      for (let step = from; step < steps; step++, at++) {
        if (Number.isNaN(row[step] + forecast.values[at])) continue;
        const fallback = Number.isNaN(routine.values[at]) ? forecast.values[at] : routine.values[at];
        guesses[0] = forecast.values[at];
        guesses[1] = latest(row, step, step - ahead, 1);
        guesses[2] = latest(row, step, step - ahead, week);
        guesses[3] = routine.values[at];
        for (let method = 0; method < guesses.length; method++) {
          const error = (Number.isNaN(guesses[method]) ? fallback : guesses[method]) - row[step];
          squares[method] += error * error;
          sizes[method] += Math.abs(error);
          made[method] += Number(!Number.isNaN(guesses[method]));
        }
        count++;
        inside += Number(lower.values[at] <= row[step] && row[step] <= upper.values[at]);
      }
    }
    return methods
      .map((method, at) => ({
        ahead,
        method,
        rmse: Math.sqrt(squares[at] / count),
        mae: sizes[at] / count,
        ...(at === 0 && { coverage: inside / count }),
      }))
      .filter((_, at) => made[at] > 0);
  });
}

/** The distances that a summary shows, at most. */
const MOST_SHOWN = 4;

/** The errors at the nearest and the furthest distance, and at a few between. */
export function someHorizons(errors: ForecastErrors[]): ForecastErrors[] {
  const furthest = errors.at(-1)?.ahead ?? 0;
  const shown = [1, furthest / 4, furthest / 2, furthest].map(Math.round);
  return furthest <= MOST_SHOWN ? errors : errors.filter(({ ahead }) => shown.includes(ahead));
}
