// A baseline, such as the routine, follows the data around a gap by a regression for each sensor.
import { clamp, orZero, robustDeviation } from "../../../series/quantile";
import { difference, sensorRow, type Series } from "../../../series/series";
import {
  type Folds,
  type Following,
  foretell,
  heightsOf,
  learnSlopes,
  type Surroundings,
} from "../../../regression/follow";
import { findPartners } from "../../../regression/partners";

/** Once the average sensor has this many samples, further folds are left out. */
const ENOUGH_SAMPLES = 1500;

/** For some of the data's gaps, in rising order: the baseline plus the residual that the known cells predict. */
export type Follower = (data: Series, baseline: Float64Array, cells: Uint32Array) => Float64Array;

function clampAll(values: Float64Array, limit: number): void {
  for (let at = 0; at < values.length; at++) values[at] = clamp(values[at], limit);
}

/** The first of the folds, which hold enough samples. */
function enoughOf({ foldOf, count }: Folds, { sensors, values }: Series): Folds {
  const sizes = new Float64Array(count);
  for (let cell = 0; cell < values.length; cell++) sizes[foldOf[cell]] += +(values[cell] === values[cell]);
  let used = 0;
  for (let samples = 0; used < count && samples < ENOUGH_SAMPLES * sensors;) samples += sizes[used++];
  return { foldOf, count: used };
}

/** Learns by hiding observed cells a fold at a time. */
export function learnFollower(
  training: Series,
  trainingBaseline: Float64Array,
  folds: Folds,
  { period, threads, parameters }: Omit<Surroundings, "partners">,
): Follower {
  const { sensors } = training;
  const units = Array.from({ length: sensors }, (_, sensor) => {
    const usual = sensorRow({ ...training, values: trainingBaseline }, sensor);
    return robustDeviation(difference(sensorRow(training, sensor), usual)) || 1;
  });
  const residualsOf = (data: Series, baseline: Float64Array): Series => {
    const residuals = { ...data, values: new Float64Array(baseline.length) };
    for (let sensor = 0; sensor < sensors; sensor++) {
      const [row, usual] = [sensorRow(residuals, sensor), baseline.subarray(sensor * data.steps)];
      clampAll(
        difference(sensorRow(data, sensor), usual, units[sensor], row),
        parameters["gaps.residualClip"],
      );
    }
    return residuals;
  };

  const residuals = residualsOf(training, trainingBaseline);
  const surroundings = { partners: findPartners(residuals, threads), period, threads, parameters };
  const write: Following["write"] = (sensor, { targets, heights }) => {
    heightsOf(sensorRow({ ...training, values: trainingBaseline }, sensor), heights);
    targets.set(sensorRow(residuals, sensor));
  };
  const slopes = learnSlopes(
    { residuals, folds: enoughOf(folds, residuals), ahead: 0, write },
    0,
    surroundings,
  );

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
