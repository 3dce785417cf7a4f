// A baseline, such as the routine, follows the data around a gap by a regression for each sensor.
import type { Parameters } from "../../../routine/parameters";
import { clamp, orZero, robustDeviation } from "../../../series/quantile";
import { Regression } from "../../../series/regression";
import { sensorRow, type Series } from "../../../series/series";
import type { Pacer } from "../../pacer";
import { FEATURES, followRows } from "./neighbourhood";
import { findPartners } from "./partners";

/** Once the average sensor has this many samples, further folds are left out. */
const ENOUGH_SAMPLES = 1500;

export interface Folds {
  /** By cell. */
  foldOf: Uint8Array;
  count: number;
}

/** For some of the data's gaps, in rising order: the baseline plus the residual that the known cells predict. */
export type Follower = (data: Series, baseline: Float64Array, cells: Uint32Array) => Float64Array;

/** Learns by hiding observed cells a fold at a time. */
export async function learnFollower(
  training: Series,
  trainingBaseline: Float64Array,
  folds: Folds,
  {
    period,
    threads,
    pacer,
    parameters,
  }: { period: number; threads: number; pacer: Pacer; parameters: Parameters },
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
      for (let step = 0; step < row.length; step++)
        row[step] = clamp(row[step] / unit, parameters["gaps.residualClip"]);
    });
    return residuals;
  };

  const residuals = residualsOf(training, trainingBaseline);
  const surroundings = { partners: findPartners(residuals, threads), period, threads };
  const regressions = Array.from({ length: sensors }, () => new Regression(FEATURES));
  const known = { ...residuals, values: new Float64Array(residuals.values.length) };
  let samples = 0;
  await pacer.repeat(folds.count, (fold) => {
    if (samples >= ENOUGH_SAMPLES * sensors) return;
    const [{ values }, { foldOf }] = [residuals, folds];
    for (let cell = 0; cell < values.length; cell++)
      known.values[cell] = foldOf[cell] === fold ? NaN : values[cell];
    const counts: number[] = [];
    followRows(known, { ...known, values: trainingBaseline }, surroundings, {
      isLearning: true,
      write(sensor, { targets }) {
        let count = 0;
        for (let step = 0, cell = sensor * steps; step < steps; step++, cell++) {
          targets[step] = foldOf[cell] === fold ? values[cell] : NaN;
          count += +(targets[step] === targets[step]);
        }
        samples += counts[sensor] = count;
      },
      read: (sensor, { model }) => regressions[sensor].addMoments(model, counts[sensor]),
    });
  });
  const pooled = new Regression(FEATURES);
  for (const regression of regressions) pooled.absorb(regression);
  const weights = regressions.map((regression) => {
    regression.absorb(pooled, parameters["gaps.pooled"]);
    return regression.solve();
  });

  return (data, baseline, cells) => {
    const followed = new Float64Array(cells.length);
    let [asked, taken] = [0, 0];
    followRows(residualsOf(data, baseline), { ...data, values: baseline }, surroundings, {
      isLearning: false,
      write(sensor, { targets, model }) {
        targets.fill(NaN);
        for (const first = sensor * data.steps; cells[asked] < first + data.steps; asked++)
          targets[cells[asked] - first] = 0;
        model.set(weights[sensor]);
      },
      read(sensor, { targets }) {
        for (const first = sensor * data.steps; cells[taken] < first + data.steps; taken++)
          followed[taken] = baseline[cells[taken]] + units![sensor] * orZero(targets[cells[taken] - first]);
      },
    });
    return followed;
  };
}
