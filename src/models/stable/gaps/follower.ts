// A baseline, such as the routine, follows the data around a gap by a regression for each sensor.
import { clamp, orZero, robustDeviation } from "../../../series/quantile";
import { bySensor, difference, sensorRow, type Series } from "../../../series/series";
import {
  type Following,
  foretell,
  heightsOf,
  learnSlopes,
  type Surroundings,
} from "../../../regression/follow";
import { findPartners } from "../../../regression/partners";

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
export function learnFollower(
  training: Series,
  trainingBaseline: Float64Array,
  folds: Folds,
  { period, threads, parameters }: Omit<Surroundings, "partners">,
): Follower {
  const { sensors, steps } = training;
  const units = Array.from({ length: sensors }, (_, sensor) => {
    const usual = sensorRow({ ...training, values: trainingBaseline }, sensor);
    return robustDeviation(difference(sensorRow(training, sensor), usual)) || 1;
  });
  const residualsOf = (data: Series, baseline: Float64Array): Series => {
    const [values, limit] = [new Float64Array(baseline.length), parameters["gaps.residualClip"]];
    for (let sensor = 0, cell = 0; sensor < sensors; sensor++)
      for (let step = 0; step < data.steps; step++, cell++)
        values[cell] = clamp((data.values[cell] - baseline[cell]) / units[sensor], limit);
    return { ...data, values };
  };

  const residuals = residualsOf(training, trainingBaseline);
  const surroundings = { partners: findPartners(residuals, threads), period, threads, parameters };
  const allHeights = bySensor(training, (sensor) =>
    heightsOf(sensorRow({ ...training, values: trainingBaseline }, sensor)),
  );
  function* trainingSets(): Generator<Following> {
    const [{ values }, { foldOf }] = [residuals, folds];
    const known = { ...residuals, values: new Float64Array(values.length) };
    for (let fold = 0, samples = 0; fold < folds.count && samples < ENOUGH_SAMPLES * sensors; fold++) {
      // By fold: a factor that hides a cell, or keeps it. Folds fall at random, so a branch would often be guessed wrong.
      const ifKnown = new Float64Array(folds.count).fill(1).fill(NaN, fold, fold + 1);
      const ifTarget = ifKnown.map((factor) => (factor === 1 ? NaN : 1));
      for (let cell = 0; cell < values.length; cell++) {
        known.values[cell] = ifKnown[foldOf[cell]] * values[cell];
        samples += +(foldOf[cell] === fold) & +(values[cell] === values[cell]);
      }
      yield {
        residuals: known,
        ahead: 0,
        write(sensor, { targets, heights }) {
          heights.set(sensorRow(allHeights, sensor));
          for (let step = 0, cell = sensor * steps; step < steps; step++, cell++)
            targets[step] = ifTarget[foldOf[cell]] * values[cell];
        },
      };
    }
  }
  const slopes = learnSlopes(trainingSets(), 0, surroundings);

  return (data, baseline, cells) => {
    const followed = new Float64Array(cells.length);
    let [asked, taken] = [0, 0];
    const write: Following["write"] = (sensor, { targets, heights }) => {
      heightsOf(sensorRow({ ...data, values: baseline }, sensor), heights);
      targets.fill(NaN);
      for (const first = sensor * data.steps; cells[asked] < first + data.steps; asked++)
        targets[cells[asked] - first] = 0;
    };
    foretell(
      { residuals: residualsOf(data, baseline), ahead: 0, write },
      surroundings,
      [slopes],
      (sensor, made) => {
        for (const first = sensor * data.steps; cells[taken] < first + data.steps; taken++)
          followed[taken] = baseline[cells[taken]] + units[sensor] * orZero(made[cells[taken] - first]);
      },
    );
    return followed;
  };
}
