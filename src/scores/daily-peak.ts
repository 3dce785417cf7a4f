// What a sensor does every day is no event, though it may come at any hour.
import { DAY, usualInterval } from "../series/duration";
import { quantile } from "../series/quantile";

/** Days of fewer steps are taken together. */
const LEAST_STEPS = 7;

/** With fewer days, one event could pass for the typical daily peak. */
const LEAST_DAYS = 5;

/** The steps over which each peak is taken: a day at most, even where the period is a year. */
export function peakSteps(period: number, times?: ArrayLike<number>): number {
  const ofDay = (times && Math.round(DAY / usualInterval(times))) ?? Infinity;
  return Math.max(LEAST_STEPS, ofDay < period ? ofDay : period);
}

/** The median of the days' largest scores; 0 where the days are too few. */
export function dailyPeakOf(scores: Float64Array, day: number): number {
  const peaks = new Float64Array(Math.ceil(scores.length / day)).fill(NaN);
  for (let block = 0; block < peaks.length; block++) {
    let peak = -1;
    for (let step = block * day; step < Math.min(scores.length, (block + 1) * day); step++)
      if (Math.abs(scores[step]) > peak) peak = Math.abs(scores[step]);
    if (peak >= 0) peaks[block] = peak;
  }
  return peaks.length < LEAST_DAYS ? 0 : quantile(peaks, 0.5);
}
