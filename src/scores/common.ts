// The score that any model gets. It reads the data and L, and nothing else, so a model is judged by its own work.
import { spread } from "../series/noise";
import { bySensor, difference } from "../series/series";
import { findDepartures } from "./departures";
import { scoreDepartures, type Scores, type Scoring } from "./score";

/** From second differences, which a smooth course hardly has: between neighbours, or also between periods if that is less. */
export function whiteNoise(row: Float64Array, period: number): number {
  const moves = difference(row.subarray(1), row);
  const [near, far] = [1, period].map((lag) => spread(moves.subarray(lag), moves));
  return Math.min(near / Math.sqrt(6), far / 2 || Infinity);
}

export function commonScore(lowRank: Float64Array, scoring: Scoring): Promise<Scores> {
  const { scale, calendar, parameters } = scoring;
  const { data } = scale;
  const baseline = scale.isRooted
    ? bySensor(data, (sensor) => scale.row(sensor, lowRank))
    : { ...data, values: lowRank };
  // The paper's models leave most of the noise in L, so their residuals alone would understate it.
  const leastUnits = scale.leastNoise.map((least, sensor) =>
    Math.max(least, parameters["scan.white"] * whiteNoise(scale.row(sensor), calendar.period)),
  );
  const departures = findDepartures(scale, baseline, parameters, leastUnits);
  return scoreDepartures(departures, { ...data, values: departures.values.slice() }, scoring);
}
