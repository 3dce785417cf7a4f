// The score that any model gets. It reads the data and L, and nothing else, so a model is judged by its own work.
import { spread } from "../series/noise";
import { bySensor, difference } from "../series/series";
import { findDepartures } from "./departures";
import { scoreDepartures, type Scores, type Scoring } from "./score";

/** A new array for each row would cost more than its noise. */
let spare = new Float64Array();

/** From second differences, which a smooth course hardly has: between neighbours, or also between periods if that is less. */
export function whiteNoise(row: Float64Array, period: number): number {
  if (spare.length < row.length) spare = new Float64Array(row.length);
  const moves = difference(row.subarray(1), row, 1, spare.subarray(0, row.length - 1));
  const [near, far] = [1, period].map((lag) => spread(moves.subarray(lag), moves));
  return Math.min(near / Math.sqrt(6), far / 2 || Infinity);
}

/** By sensor. A baseline may hold much of the noise, as the paper's L does, so its residuals alone would understate it. */
export function leastNoiseOf({ scale, calendar, parameters }: Scoring): Float64Array {
  return scale.leastNoise.map((least, sensor) =>
    Math.max(least, parameters["scan.white"] * whiteNoise(scale.row(sensor), calendar.period)),
  );
}

export function commonScore(lowRank: Float64Array, scoring: Scoring): Promise<Scores> {
  const { scale, parameters } = scoring;
  const { data } = scale;
  const baseline = scale.isRooted
    ? bySensor(data, (sensor) => scale.row(sensor, lowRank))
    : { ...data, values: lowRank };
  const departures = findDepartures(scale, baseline, parameters, leastNoiseOf(scoring));
  return scoreDepartures(departures, { ...data, values: departures.values.slice() }, scoring);
}
