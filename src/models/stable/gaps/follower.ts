// A baseline, such as the routine, follows the data around a gap by a regression for each sensor.
import { clamp, orZero, robustDeviation } from "../../../series/quantile";
import { bySensor, difference, sensorRow, type Series } from "../../../series/series";
import {
  type Following,
  foretell,
  heightsOf,
  learnSlopes,
  networkMeans,
  type NetworkSums,
  networkSums,
  type Surroundings,
} from "../../../regression/follow";
import { findPartners } from "../../../regression/partners";
import { countBelow } from "../../../series/timeline";

/** Once the average sensor has this many samples, further folds are left out. */
const ENOUGH_SAMPLES = 1500;

export interface Folds {
  /** By cell. */
  foldOf: Uint8Array;
  count: number;
}

/** For some of the data's gaps, in rising order: the baseline plus the residual that the known cells predict. */
export type Follower = (data: Series, baseline: Float64Array, cells: Uint32Array) => Float64Array;

function clampAll(values: Float64Array, limit: number): void {
  for (let at = 0; at < values.length; at++) values[at] = clamp(values[at], limit);
}

/** By fold: its observed cells, in rising order. */
function cellsByFold(values: Float64Array, { foldOf, count }: Folds): Uint32Array[] {
  const sizes = new Uint32Array(count);
  for (let cell = 0; cell < values.length; cell++) sizes[foldOf[cell]] += +(values[cell] === values[cell]);
  const cells = Array.from(sizes, (size) => new Uint32Array(size));
  sizes.fill(0);
  for (let cell = 0; cell < values.length; cell++)
    if (values[cell] === values[cell]) cells[foldOf[cell]][sizes[foldOf[cell]]++] = cell;
  return cells;
}

/** Makes gaps of some cells of `known`, and takes them out of its `networkSums`. */
function hide({ steps, values }: Series, cells: Uint32Array, { totals, counts }: NetworkSums): void {
  for (let at = 0, first = 0; at < cells.length; at++) {
    while (cells[at] >= first + steps) first += steps;
    totals[cells[at] - first] -= values[cells[at]];
    counts[cells[at] - first]--;
    values[cells[at]] = NaN;
  }
}

/** Each fold in turn is hidden, and is the targets. */
function* trainingSets(residuals: Series, allHeights: Series, folds: Folds): Generator<Following> {
  const { sensors, steps, values } = residuals;
  const [known, all] = [{ ...residuals, values: new Float64Array(values.length) }, networkSums(residuals)];
  let samples = 0;
  for (const cells of cellsByFold(values, folds)) {
    if (samples >= ENOUGH_SAMPLES * sensors) return;
    samples += cells.length;
    const sums = { totals: all.totals.slice(), counts: all.counts.slice() };
    known.values.set(values);
    hide(known, cells, sums);
    const write: Following["write"] = (sensor, { targets, heights }) => {
      heights.set(sensorRow(allHeights, sensor));
      targets.fill(NaN);
      const first = sensor * steps;
      for (let at = countBelow(cells, first); at < cells.length && cells[at] < first + steps; at++)
        targets[cells[at] - first] = values[cells[at]];
    };
    yield { residuals: known, network: networkMeans(sums), ahead: 0, write };
  }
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
  const allHeights = bySensor(training, (sensor) =>
    heightsOf(sensorRow({ ...training, values: trainingBaseline }, sensor)),
  );
  const slopes = learnSlopes(trainingSets(residuals, allHeights, folds), 0, surroundings);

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
