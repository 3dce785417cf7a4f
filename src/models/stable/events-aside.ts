// Low rank keeps whatever is strong, whether or not it recurs. The routine tells the two apart, before the fit and after.
import { clearRuns, type Departures, networkPart } from "../../routine/departures";
import { scaledRow, unscaled } from "../../routine/scale";
import { orZero, quantile } from "../../series/quantile";
import { sensorRow, type Series } from "../../series/series";
import type { Standardized } from "./standardize";

/** In noise levels: a miss counts up to the first size, and fit and routine must differ by the second to be compared. */
const [MOST_MISS, LEAST_DISPUTE] = [3, 2];

/** The routine must have the better of the fit on about this many days at a slot. */
const LEAST_WINS = 2.5;

const missOf = (residual: number): number => Math.min(1, (residual / MOST_MISS) ** 2);

/** The data with what was expected in each clear run. */
export function withoutRuns({ survey, expected, runs }: Departures): Series {
  const { series, counts } = survey;
  const values = series.values.slice();
  runs.forEach((own, sensor) => {
    for (const { start, end } of clearRuns(own)) {
      for (let cell = sensor * series.steps + start; cell <= sensor * series.steps + end; cell++)
        if (!Number.isNaN(values[cell] + expected.values[cell]))
          values[cell] = unscaled(expected.values[cell], counts);
    }
  });
  return { ...series, values };
}

/** The routine stands for L in a run where it is no more than this many times as noisy as the fit. */
const MOST_NOISE = 2;

/** The fit has only smoothed what it was given in each run. Where the routine is sound, that is put back as it was. */
export function keepExpected(
  data: Standardized,
  fit: Float64Array,
  levels: Float64Array,
  { survey, runs }: Departures,
): void {
  const { steps, values } = data.series;
  if (survey.counts !== data.rooted) return;
  runs.forEach((own, sensor) => {
    const most = MOST_NOISE * levels[sensor] * data.sizes[sensor];
    for (const { start, end } of clearRuns(own)) {
      for (let cell = sensor * steps + start; cell <= sensor * steps + end; cell++)
        if (survey.noise.values[cell] <= most && !Number.isNaN(survey.deviations.values[cell]))
          fit[cell] = values[cell];
    }
  });
}

/** Adds the network's events to a matrix in the data's units, or with a `sign` of -1 takes them out. In place. */
export function shiftByNetwork(series: Series, departures: Departures, sign: 1 | -1): Series {
  const { counts } = departures.survey;
  const { change } = departures;
  for (let sensor = 0; sensor < series.sensors && change.some(Boolean); sensor++) {
    const [row, scaled, part] = [
      sensorRow(series, sensor),
      scaledRow(series, sensor, counts),
      networkPart(departures, sensor),
    ];
    for (let step = 0; step < row.length; step++)
      if (part[step] !== 0) row[step] = unscaled(scaled[step] + sign * part[step], counts);
  }
  return series;
}

/**
 * A sharp feature, such as a shift change, is spread thinly over all Fourier slices, so the fit leaves it out.
 * At each slot where the routine explains the days better, L takes the routine's values. `levels` fall with the residuals.
 */
export function restoreRecurring(
  data: Standardized,
  fit: Float64Array,
  levels: Float64Array,
  departures: Departures,
): void {
  const { sensors, steps } = data.series;
  const { period, slotOf, holiday } = departures.survey.calendar;
  const { counts, noise } = departures.survey;
  const wins = new Float64Array(period);
  for (let sensor = 0; sensor < sensors; sensor++) {
    const [row, fitted] = [
      sensorRow(data.series, sensor),
      sensorRow({ sensors, steps, values: fit }, sensor),
    ];
    const offered = networkPart(departures, sensor);
    const [expected, own] = [sensorRow(departures.expected, sensor), sensorRow(noise, sensor)];
    for (let step = 0; step < steps; step++) offered[step] = expected[step] - offered[step];
    data.convert(sensor, offered, counts);
    const perUnit = counts === data.rooted ? 1 / data.sizes[sensor] : Infinity;
    wins.fill(0);
    for (let step = 0; step < steps; step++) {
      const level = Math.min(levels[sensor], perUnit * own[step]);
      if (holiday[step] || !(Math.abs(offered[step] - fitted[step]) > LEAST_DISPUTE * level))
        offered[step] = NaN;
      else
        wins[slotOf[step]] += orZero(
          missOf((row[step] - fitted[step]) / level) - missOf((row[step] - offered[step]) / level),
        );
    }
    if (!wins.some((count) => count > LEAST_WINS)) continue;
    const typicalResidual = (): number =>
      quantile(
        row.map((value, step) => Math.abs(value - fitted[step])),
        0.5,
      );
    const before = typicalResidual();
    for (let step = 0; step < steps; step++)
      if (wins[slotOf[step]] > LEAST_WINS && !Number.isNaN(offered[step])) fitted[step] = offered[step];
    if (before > 0)
      levels[sensor] = Math.max(
        data.leastNoise[sensor],
        levels[sensor] * Math.min(1, typicalResidual() / before),
      );
  }
}
