import { detectPeriod } from "../series/period";
import { InputError } from "../errors";
import type { Series } from "../series/series";
import type { Model } from "./model";

export interface Window {
  tau: number;
  /** The cycle that the routine is to follow. */
  period?: number;
  /** How it was chosen, where the user did not give it. */
  note?: string;
  warning?: string;
}

/** The user's `tau`, or else the period. A period that is `known` is the user's too, and `tau` does not change it. */
export function chooseWindow(
  model: Model,
  series: Series,
  given?: number,
  hint?: number,
  known?: number,
): Window {
  const { steps } = series;
  if (known !== undefined && (given ?? known) <= steps) return { tau: given ?? known, period: known };
  if (given !== undefined && given <= steps) {
    // A window is taken for the period, unless it may be the one for data with none, or the times say otherwise.
    const isFallback = given === model.windowWithoutPeriod?.(steps);
    const found = isFallback || (hint ?? given) !== given ? detectPeriod(series, hint) : undefined;
    return { tau: given, period: isFallback || (found !== undefined && found === hint) ? found : given };
  }
  const period = detectPeriod(series, hint);
  if (given !== undefined) {
    const fix = period ? `try \`tau\` ${period}, its period` : `give 1 to ${steps}, usually the period`;
    throw new InputError(`\`tau\` ${given} is longer than the series (${steps} steps); ${fix}`);
  }
  if (period !== undefined) {
    return {
      tau: period,
      period,
      note: `The period is ${period} steps, from ${period === hint ? "the data's times or shape" : "the autocorrelation"}.`,
    };
  }
  const tau = model.windowWithoutPeriod?.(steps);
  if (tau === undefined) {
    throw new InputError(
      `the data has no clear period, so ${model.name} needs \`tau\`; give a window of 1 to ${steps} steps, such as the steps in a day`,
    );
  }
  return {
    tau,
    warning: `the data has no clear period, so ${model.name} uses a short window of ${tau}; if you know the period, give it as \`tau\``,
  };
}
