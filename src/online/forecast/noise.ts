// A forecast works in the noise levels of each step, which follow the baseline's level and slope.
import type { Scanning } from "../../scores/scan";
import { usualSizes } from "../../scores/usual";
import { spread } from "../../series/noise";
import { bySensor, difference, sensorRow, type Series } from "../../series/series";

/** The least noise at a quiet hour, as a share of the sensor's. */
const QUIETEST = 0.05;

/** Busy hours weigh more, as their errors are larger, up to this many times the usual weight. */
const MOST_WEIGHT = 5;

/** By cell, gaps too, in the data's terms. `leastOf` gives the least that a sensor's noise is taken to be on average. */
export function noiseAbout(
  data: Series,
  baseline: Series,
  leastOf: (sensor: number) => number,
  period: number,
  { parameters, threads }: Scanning,
): Series {
  const units = new Float64Array(data.sensors);
  const noise = bySensor(data, (sensor) => {
    const row = difference(sensorRow(data, sensor), sensorRow(baseline, sensor));
    const unit = (units[sensor] = Math.max(spread(row), leastOf(sensor)));
    for (let step = 0; step < row.length; step++) row[step] /= unit;
    return row;
  });
  const yardstick = { white: QUIETEST, clip: parameters["noise.calm"], byPart: false };
  const calendar = { period, slotOf: new Uint32Array() };
  usualSizes(noise, baseline, yardstick, { parameters, threads, calendar }, (sensor, factors) => {
    // With too few residuals there is no curve, and every factor is 1.
    const unit = units[sensor] * (factors.some((factor) => factor > 1) ? QUIETEST : 1);
    const row = sensorRow(noise, sensor);
    for (let step = 0; step < row.length; step++) row[step] = unit * factors[step];
  });
  return noise;
}

/** Fills in the root of each step's weight. */
export function weighByNoise(noise: Float64Array, weights: Float64Array): void {
  let typical = 0;
  for (let step = 0; step < noise.length; step++) typical += noise[step] / noise.length;
  for (let step = 0; step < noise.length; step++)
    weights[step] = Math.sqrt(Math.min(noise[step] / typical, MOST_WEIGHT)) || 0;
}
