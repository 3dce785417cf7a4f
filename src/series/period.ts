// The period of a network's series. docs/models.md describes the rules.
import { sensorRow, type Series, sliceSteps } from "./series";
import { type LagProfile, lagProfile } from "./lag-profile";
import { quantile } from "./quantile";
import { sampleSensors } from "./sample";

const LEAST_STRENGTH = 0.1;

/** A peak must stand this many standard errors clear of chance. */
const SIGNIFICANCE = 5;

/** A day counts as the period though the week repeats better, if it is this share as strong. */
const SHARE_OF_BEST = 0.45;

/** The longest cycle that is read as a period with a strong harmonic. Five or seven of them are a week. */
const MOST_HARMONIC = 4;

/** Sensors that are asked whether a multiple repeats far better. */
const VOTERS = 9;

/** Differences under this share of a sensor's range say nothing. */
const ROUNDING = 1e-9;

class Strengths {
  /** By lag: 1 where the series repeats exactly, 0 where the lag is no better than the shorter ones. */
  private readonly values: Float64Array;

  constructor(private readonly profile: LagProfile) {
    let [total, lags] = [0, 0];
    this.values = profile.difference.map((difference, lag) => {
      if (lag === 0 || Number.isNaN(difference)) return NaN;
      const strength = 1 - (difference * lags) / total;
      [total, lags] = [total + difference, lags + 1];
      return strength;
    });
  }

  /** NaN where the data cannot tell. */
  at(lag: number): number {
    return this.values[lag] ?? NaN;
  }

  /** Standard error of a correlation at this lag. Smooth series have fewer independent pairs (Bartlett's formula). */
  private error(lag: number): number {
    const { difference, pairs } = this.profile;
    let alike = 1;
    for (let near = 1; near <= lag / 4; near++)
      alike += 2 * (((1 - difference[near] / 2) * (pairs[near] / pairs[0])) ** 2 || 0);
    return Math.sqrt(alike / pairs[lag]);
  }

  /** By how much two peaks' strengths may differ by chance. Only what does not repeat adds to it. */
  private margin(lag: number): number {
    return Math.max(0.02, SIGNIFICANCE * (1 - this.at(lag)) * this.error(lag));
  }

  /** The lag within a tenth of `lag` whose multiples repeat best: a broad peak alone does not pin it down. */
  refine(lag: number): number {
    const [low, high] = [Math.ceil(0.9 * lag), Math.floor(1.1 * lag)];
    const multiples = Math.min(7, Math.floor((this.values.length - 1) / high));
    const misfit = (tried: number): number => {
      let total = 0;
      for (let multiple = 1; multiple <= multiples; multiple++)
        total += this.profile.difference[multiple * tried];
      return total;
    };
    let best = lag;
    for (let tried = low; tried <= high; tried++) if (misfit(tried) < misfit(best)) best = tried;
    return best;
  }

  isClearPeak(lag: number): boolean {
    const strength = this.at(lag);
    if (!(
      strength >= LEAST_STRENGTH && strength >= SIGNIFICANCE * Math.sqrt(1 - strength ** 2) * this.error(lag)
    ))
      return false;
    if (this.profile.pairs[lag] < 6) return false;
    for (let step = 1; step <= Math.max(1, lag / 4); step++) {
      if (this.at(lag - step) > strength || this.at(lag + step) > strength) return false;
    }
    return !(this.at(2 * this.refine(lag)) < strength / 4);
  }

  /** The multiple of `lag` that repeats clearly better than the multiples beside it, or else `lag`. */
  fundamental(lag: number, longest: number): number {
    for (let multiple = 2; multiple <= MOST_HARMONIC; multiple++) {
      const whole = this.strongestNear(multiple * lag, multiple / 2);
      const beside = [multiple - 1, multiple + 1].map(
        (other) => this.at(this.strongestNear(other * lag, other / 2)) || 0,
      );
      if (whole <= longest && this.at(whole) > Math.max(this.at(lag), ...beside) + this.margin(whole)) {
        // From two thirds of the period, three times the lag is twice the period.
        const half = this.strongestNear(whole / 2, 0.5);
        const halves = half > lag && this.at(half) > this.at(whole) - this.margin(whole);
        return this.fundamental(this.refine(halves ? half : whole), longest);
      }
    }
    return lag;
  }

  private strongestNear(lag: number, reach: number): number {
    let best = lag;
    for (let tried = Math.ceil(lag - reach); tried <= lag + reach; tried++)
      if (this.at(tried) > this.at(best)) best = tried;
    return best;
  }
}

/** Outliers can hide a faint fundamental from the mean squares. It still shows in the typical difference. */
function exactMultiple(series: Series, lag: number, longest: number): number {
  const rows = sampleSensors(series, VOTERS).map((sensor) => sensorRow(series, sensor));
  const differences = (row: Float64Array, apart: number): Float64Array => {
    const sizes = new Float64Array(row.length - apart);
    for (let step = 0; step < sizes.length; step++) sizes[step] = Math.abs(row[step + apart] - row[step]);
    return sizes;
  };
  const bounds = rows.map(
    (row) =>
      quantile(differences(row, lag), 0.4) / 3 - ROUNDING * Math.abs(quantile(row, 1) - quantile(row, 0)),
  );
  for (let multiple = 2; multiple <= MOST_HARMONIC && multiple * lag <= longest; multiple++) {
    const closer = rows.filter(
      (row, index) => quantile(differences(row, multiple * lag), 0.6) < bounds[index],
    );
    if (closer.length > rows.length / 2) return multiple * lag;
  }
  return lag;
}

/** A hint is first tried on this many of its periods. No strength is above 1, so one above a half cannot be beaten twice over. */
const [TRIED_PERIODS, SURE_STRENGTH] = [14, 0.6];

function isBorneOut(series: Series, hint: number): boolean {
  const first = (series.steps - TRIED_PERIODS * hint) >> 1;
  if (first < 2 * TRIED_PERIODS * hint) return false;
  const middle = sliceSteps(series, first, first + TRIED_PERIODS * hint);
  return new Strengths(lagProfile(middle, hint)).at(hint) >= SURE_STRENGTH;
}

/**
 * The period in steps, or undefined where none is clear. `hint` is what the times suggest, such as the steps in a day;
 * it stands unless the values clearly repeat at another lag and not at this one.
 */
export function detectPeriod(series: Series, hint?: number): number | undefined {
  const longest = Math.floor(series.steps / 2);
  const usableHint = hint !== undefined && hint >= 2 && hint <= longest ? hint : undefined;
  if (longest < 2) return undefined;
  if (usableHint !== undefined && isBorneOut(series, usableHint)) return usableHint;

  // Lags past the longest period only show whether a peak is one.
  const strengths = new Strengths(lagProfile(series, Math.floor(0.7 * series.steps)));
  const peaks: number[] = [];
  let best = 0;
  for (let lag = 2; lag <= longest; lag++) {
    if (strengths.at(lag - 1) > strengths.at(lag) || strengths.at(lag + 1) > strengths.at(lag)) continue;
    if (!strengths.isClearPeak(lag)) continue;
    peaks.push(lag);
    best = Math.max(best, strengths.at(lag));
  }
  const first = peaks.find((lag) => strengths.at(lag) >= SHARE_OF_BEST * best);
  if (first === undefined) return usableHint;
  if (usableHint !== undefined && strengths.at(usableHint) >= strengths.at(first) / 2) return usableHint;
  return exactMultiple(series, strengths.fundamental(strengths.refine(first), longest), longest);
}
