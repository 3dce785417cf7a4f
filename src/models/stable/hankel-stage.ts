// ht-stable's own stage: what the departures from the baseline share, across sensors and over time.
import type { Baseline } from "../../routine/baseline";
import { clipped, findDepartures, takeOff } from "../../scores/departures";
import { scoreDepartures, type Scores } from "../../scores/score";
import { THRESHOLD } from "../../scores/search";
import { shrinkInPlace } from "../../scores/shrink";
import type { Survey } from "../../scores/survey";
import { orZero } from "../../series/quantile";
import { sensorRow, type Series } from "../../series/series";

export interface Fit {
  /** L, on the scale. Within a shift it follows the new level. */
  lowRank: Series;
  scores: Scores;
  /** By sensor: its noise level, on the scale. */
  units: Float64Array;
  kept: number;
}

/** The filter is learnt from the calm departures. It gives L from those, and the short windows' input from the loud ones. */
export async function runHankelStage(survey: Survey, baseline: Baseline, tau: number): Promise<Fit> {
  const { parameters } = survey;
  const { sensors, steps } = baseline;
  const departures = findDepartures(survey.scale, baseline, parameters);
  const { units, movement } = departures;
  const [lowRank, sharp] = [parameters["noise.calm"], parameters["noise.loud"]].map((limit) => ({
    sensors,
    steps,
    values: clipped(departures.values, limit),
  }));
  const shrinkage = { tau, edge: parameters["hankel.edge"], ridge: parameters["hankel.ridge"] };
  const kept = await shrinkInPlace(lowRank, shrinkage, survey, sharp.values);
  takeOff(sharp.values, departures.values, parameters);
  units.forEach((unit, sensor) => {
    const [row, usual] = [sensorRow(lowRank, sensor), sensorRow(baseline, sensor)];
    const [data, rest] = [survey.scale.row(sensor), sensorRow(departures, sensor)];
    for (let step = 0; step < steps; step++) {
      const ofNetwork = movement ? orZero(data[step] - usual[step] - unit * rest[step]) : 0;
      row[step] = unit < Infinity ? usual[step] + ofNetwork + unit * row[step] : usual[step];
    }
  });
  const scores = await scoreDepartures(departures, sharp, survey, baseline.shifts);
  // An event is no part of what is regular, however much of it the filter has passed.
  for (let cell = 0; cell < lowRank.values.length; cell++)
    if (Math.abs(scores.tested.values[cell]) >= THRESHOLD) lowRank.values[cell] = baseline.values[cell];
  return { lowRank, scores, units, kept };
}
