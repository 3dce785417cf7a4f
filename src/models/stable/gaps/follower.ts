// A baseline, such as the routine, follows the data around a gap by a regression for each sensor.
import { clamp, robustDeviation } from "../../../series/quantile";
import { sensorRow, type Series } from "../../../series/series";
import type { Pacer } from "../../pacer";
import { FEATURES, featuresOf, findPartners } from "./neighbourhood";
import { Regression } from "../../../series/regression";

/** In robust deviations of the sensor's residuals. */
const CLIP = 50;

/** Once the average sensor has this many samples, further folds are left out. */
const ENOUGH_SAMPLES = 1500;

/** A sensor's weights start from those of all sensors, which count as this many samples of its own. */
const POOLED_SAMPLES = 100;

export interface Folds {
  /** By cell. */
  foldOf: Uint8Array;
  count: number;
}

/** Gives the baseline plus, in the data's gaps, the residual that the known cells predict. */
export type Follower = (data: Series, baseline: Float64Array) => Promise<Float64Array>;

/** Learns by hiding observed cells a fold at a time. */
export async function learnFollower(
  training: Series,
  trainingBaseline: Float64Array,
  folds: Folds,
  tau: number,
  pacer: Pacer,
): Promise<Follower> {
  const { sensors, steps } = training;
  let units: number[] | undefined;
  const residualsOf = (data: Series, baseline: Float64Array): Series => {
    const residuals = { ...data, values: new Float64Array(baseline.length) };
    for (let cell = 0; cell < baseline.length; cell++)
      residuals.values[cell] = data.values[cell] - baseline[cell];
    units ??= Array.from(
      { length: sensors },
      (_, sensor) => robustDeviation(sensorRow(residuals, sensor)) || 1,
    );
    units.forEach((unit, sensor) => {
      const row = sensorRow(residuals, sensor);
      for (let step = 0; step < row.length; step++) row[step] = clamp(row[step] / unit, CLIP);
    });
    return residuals;
  };

  const residuals = residualsOf(training, trainingBaseline);
  const partners = findPartners(residuals);
  const regressions = Array.from({ length: sensors }, () => new Regression(FEATURES));
  const sample = new Float64Array(FEATURES + 1);
  for (let fold = 0, samples = 0; fold < folds.count && samples < ENOUGH_SAMPLES * sensors; fold++) {
    const known = residuals.values.slice();
    for (let cell = 0; cell < known.length; cell++) if (folds.foldOf[cell] === fold) known[cell] = NaN;
    const featuresAt = featuresOf({ sensors, steps, values: known }, partners, tau);
    await pacer.repeat(sensors, (sensor) => {
      const features = featuresAt(sensor, sensorRow({ sensors, steps, values: trainingBaseline }, sensor));
      for (let step = 0, cell = sensor * steps; step < steps; step++, cell++) {
        if (folds.foldOf[cell] !== fold || Number.isNaN(residuals.values[cell])) continue;
        for (let feature = 0; feature < FEATURES; feature++) sample[feature] = features[feature][step];
        sample[FEATURES] = residuals.values[cell];
        regressions[sensor].add(sample);
        samples++;
      }
    });
  }
  const pooled = new Regression(FEATURES);
  for (const regression of regressions) pooled.absorb(regression);
  const weights = regressions.map((regression) => {
    regression.absorb(pooled, POOLED_SAMPLES);
    return regression.solve().weights;
  });

  return async (data, baseline) => {
    const featuresAt = featuresOf(residualsOf(data, baseline), partners, tau);
    const followed = baseline.slice();
    await pacer.repeat(sensors, (sensor) => {
      const row = sensorRow(data, sensor);
      if (!row.some(Number.isNaN)) return;
      featuresAt(sensor, sensorRow({ ...data, values: baseline }, sensor)).forEach((feature, index) => {
        const weight = units![sensor] * weights[sensor][index];
        for (let step = 0; step < row.length; step++)
          if (Number.isNaN(row[step])) followed[sensor * row.length + step] += weight * feature[step];
      });
    });
    return followed;
  };
}
