// The fit is kept stiff so that anomalies stay out of it. In a gap it may follow the data around more closely.
import { sensorRow, type Series } from "../../series/series";
import type { Pacer } from "../pacer";
import { dealFolds, shapeOfGaps } from "./gap-shape";
import { NEIGHBOURHOODS, neighbourhoodMeans } from "./neighbourhood";
import { Regression } from "./regression";

/** In noise levels. */
const CLIP = 10;

const FOLDS = 6;

/** Once the average sensor has this many samples, further folds are left out. */
const ENOUGH_SAMPLES = 2000;

/** A sensor's weights start from those of all sensors, which count as this many samples of its own. */
const POOLED_SAMPLES = 150;

/** Under this share of the variance, or this many times what one weight explains by chance, the fit stays as it is. */
const [LEAST_EXPLAINED, LEAST_EVIDENCE] = [0.01, 50];

const FEATURES = 2 * NEIGHBOURHOODS + 1;

const NO_FOLD = -1;

/**
 * Adds to `fit`, in the gaps, the residual that the cells around predict. The weights are learnt by hiding observed
 * cells in the shape of the gaps. Returns the share of their variance explained, or 0 if it changed nothing.
 */
export async function refineGaps(
  data: Series,
  fit: Float64Array,
  levels: Float64Array,
  tau: number,
  pacer: Pacer,
): Promise<number> {
  const shape = shapeOfGaps(data);
  if (!shape) return 0;
  const { sensors, steps, values } = data;
  const foldOf = dealFolds(data, shape, FOLDS);
  const residualAt = (sensor: number, cell: number): number =>
    Math.max(-CLIP, Math.min(CLIP, (values[cell] - fit[cell]) / levels[sensor]));

  const residuals = { sensors, steps, values: new Float64Array(values.length) };
  const known = new Uint8Array(values.length);
  const featuresWithout = async (fold: number): Promise<(sensor: number) => Float64Array[]> => {
    await pacer.repeat(sensors, (sensor) => {
      for (let cell = sensor * steps; cell < (sensor + 1) * steps; cell++) {
        known[cell] = Number.isNaN(values[cell]) || foldOf[cell] === fold ? 0 : 1;
        residuals.values[cell] = known[cell] ? residualAt(sensor, cell) : 0;
      }
    });
    const means = neighbourhoodMeans(residuals, known, tau);
    return (sensor) =>
      featuresFrom(means(sensor), sensorRow({ ...data, values: fit }, sensor), levels[sensor]);
  };

  const regressions = Array.from({ length: sensors }, () => new Regression(FEATURES));
  const sample = new Float64Array(FEATURES + 1);
  for (let fold = 0, samples = 0; fold < FOLDS && samples < ENOUGH_SAMPLES * sensors; fold++) {
    const featuresOf = await featuresWithout(fold);
    await pacer.repeat(sensors, (sensor) => {
      const features = featuresOf(sensor);
      for (let step = 0, cell = sensor * steps; step < steps; step++, cell++) {
        if (foldOf[cell] !== fold || Number.isNaN(values[cell])) continue;
        for (let feature = 0; feature < FEATURES; feature++) sample[feature] = features[feature][step];
        sample[FEATURES] = residualAt(sensor, cell);
        regressions[sensor].add(sample);
        samples++;
      }
    });
  }

  const pooled = new Regression(FEATURES);
  for (const regression of regressions) pooled.absorb(regression);
  const { explained } = pooled.solve();
  if (explained < LEAST_EXPLAINED || explained * pooled.samples < LEAST_EVIDENCE) return 0;

  const featuresOf = await featuresWithout(NO_FOLD);
  await pacer.repeat(sensors, (sensor) => {
    regressions[sensor].absorb(pooled, POOLED_SAMPLES);
    const { weights } = regressions[sensor].solve();
    featuresOf(sensor).forEach((feature, index) => {
      for (let step = 0, cell = sensor * steps; step < steps; step++, cell++)
        if (!known[cell]) fit[cell] += levels[sensor] * weights[index] * feature[step];
    });
  });
  return explained;
}

/**
 * Each mean twice, weighted towards the sensor's quiet times and towards its peaks, where residuals are more alike.
 * Last comes the fit about its own mean, which shrinkage has left too flat.
 */
function featuresFrom(means: Float64Array[], fit: Float64Array, level: number): Float64Array[] {
  let [total, least, most] = [0, Infinity, -Infinity];
  for (const value of fit)
    [total, least, most] = [total + value, Math.min(least, value), Math.max(most, value)];
  const perRange = most > least ? 1 / (most - least) : 0;
  const features = means.flatMap((mean) => {
    const [quiet, peak] = [new Float64Array(fit.length), new Float64Array(fit.length)];
    for (let step = 0; step < fit.length; step++) {
      peak[step] = mean[step] * (fit[step] - least) * perRange;
      quiet[step] = mean[step] - peak[step];
    }
    return [quiet, peak];
  });
  return [...features, fit.map((value) => (value - total / fit.length) / level)];
}
