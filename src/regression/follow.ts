// The one regression of a residual on those near it: the sensor's own, its partners' and the network's. A gap looks both
// ways, and a forecast looks back. kernels/assembly/method/follow.ts makes the features.
import { mapRows, type RowJob } from "../kernels/map-rows";
import type { Parameters } from "../routine/parameters";
import { orZero } from "../series/quantile";
import { solveSensors, sumsLength } from "../series/ridge";
import { copyCells, type Series } from "../series/series";
import { type Partner, PARTNERS } from "./partners";
import { rangeOf } from "../series/resolution";

/** Eight means come twice; the height, the line, a constant, the partners and two means of those once. With the target they come in threes. */
const FEATURES = 16 + 3 + PARTNERS + 2;

/**
 * A forecast's further features, each with its slope where the history says nothing of it, and the weight of that prior.
 * A new anomaly is partly carried on, and one that has lasted in full. The errors of one disruption are correlated, so they need strong shrinkage.
 */
const CARRIED = [[0, 1], [0, 1], [0, 1], [0, 1], [0.65, 4], [0.65, 4], [1, 4], [1, 4], [1, 70]]; // prettier-ignore

export const widthOf = (ahead: number): number => FEATURES + (ahead > 0 ? CARRIED.length : 0);

export interface Folds {
  /** By cell. Only the first `count` folds are used. */
  foldOf: Uint8Array;
  count: number;
}

/** By step: the mean of the sensors that report, drawn towards 0 as if by three more. With `folds`, a row without each. */
export function networkMeans({ steps, values }: Series, folds?: Folds): Float64Array {
  const rows = folds?.count ?? 1;
  // The row after the folds' is for the cells in none of them.
  const [totals, counts] = [0, 1].map(() => new Float64Array((rows + 1) * steps));
  for (let cell = 0; cell < values.length;) {
    for (let step = 0; step < steps; step++, cell++) {
      const at = (folds ? Math.min(rows, folds.foldOf[cell]) : rows) * steps + step;
      totals[at] += orZero(values[cell]);
      counts[at] += +(values[cell] === values[cell]);
    }
  }
  return new Float64Array(rows * steps).map((_, own) => {
    let [total, count] = [0, 3];
    for (let at = own % steps; at < totals.length; at += steps) {
      if (at === own) continue;
      total += totals[at];
      count += counts[at];
    }
    return total / count;
  });
}

/** A baseline as its height above its lowest level, from 0 to 1. */
export function heightsOf(
  baseline: Float64Array,
  heights: Float64Array = new Float64Array(baseline.length),
): Float64Array {
  const [low, high] = rangeOf(baseline);
  for (let step = 0; step < baseline.length; step++)
    heights[step] = orZero((baseline[step] - low) / (high - low));
  return heights;
}

export interface Surroundings {
  partners: Partner[][];
  period: number;
  threads: number;
  parameters: Parameters;
}

type Given = "heights" | "targets" | "weights" | "loud" | "noise" | "levels";

export interface Following {
  /** In noise levels, with NaN in gaps. */
  residuals: Series;
  /** In learning: each in turn is hidden, and gives the targets. */
  folds?: Folds;
  /** Their `networkMeans`, where those are at hand. */
  network?: Float64Array;
  /** How many steps earlier a target is foretold, and the last step that may be read for it. With 0, both sides are. */
  ahead: number;
  last?: number;
  /** Fills a sensor's `heights`, and its `targets` with NaN at the steps that are not wanted. Only a forecast has the rest. */
  write: RowJob<Given>["write"];
}

function run(
  {
    residuals,
    folds,
    network = networkMeans(residuals, folds),
    ahead,
    last = residuals.steps,
    write,
  }: Following,
  { partners, period, threads }: Surroundings,
  slopes: Float64Array[],
  read: RowJob<"model" | "made">["read"],
): void {
  const { sensors, steps } = residuals;
  const [width, own] = [widthOf(ahead), ahead > 0 ? steps : 0];
  const lengths = {
    rows: 1 + PARTNERS,
    heights: steps,
    shares: PARTNERS,
    targets: steps,
    weights: own,
    loud: own,
    noise: own,
    levels: own,
    model: slopes.length * width || sumsLength(width),
    made: slopes.length * steps,
  };
  mapRows<keyof typeof lengths>(
    {
      kernel: "followRow",
      args: [
        residuals.values,
        steps,
        period,
        network,
        ahead,
        last,
        slopes.length,
        folds?.foldOf ?? [],
        folds?.count ?? 0,
      ],
      lengths,
      rows: sensors,
      scratchLength: 56 * (steps + 2),
      flops: (slopes.length > 0 ? 500 : 2000) * steps * (folds?.count ?? 1),
      read,
      write(sensor, arrays) {
        const near = partners[sensor];
        arrays.rows[0] = sensor;
        for (let rank = 0; rank < PARTNERS; rank++) {
          const share = Math.max(0, near[rank]?.likeness / near[0]?.likeness || 0);
          arrays.rows[1 + rank] = near[rank]?.other ?? -1;
          arrays.shares[rank] = (share * share) ** 2;
        }
        slopes.forEach((all, at) => copyCells(all, sensor * width, width, arrays.model, at * width));
        write(sensor, arrays);
      },
    },
    threads,
  );
}

/** Sensors x features: each sensor's slopes, drawn towards those that fit all. */
export function learnSlopes(training: Following, ahead: number, surroundings: Surroundings): Float64Array {
  const { partners, parameters } = surroundings;
  const [width, length] = [widthOf(ahead), sumsLength(widthOf(ahead))];
  const sums = new Float64Array(partners.length * length);
  run(training, surroundings, [], (sensor, { model }) => sums.set(model, sensor * length));
  const priors = [...Array<number[]>(FEATURES).fill([0, 1]), ...CARRIED].slice(0, width);
  const [network, sensor] = (["follow.network", "follow.sensor"] as const).map((name) =>
    priors.map(([, weight]) => weight * parameters[name]),
  );
  const slopes = new Float64Array(partners.length * width);
  // A baseline has seen the cells that are hidden to learn gaps, and a negative slope could read them back from its other days.
  const isPositive = ahead === 0;
  solveSensors(sums, { prior: priors.map(([slope]) => slope), network, sensor, isPositive }, slopes);
  return slopes;
}

/** `read` gets a row for each set of slopes in turn, which holds its residuals at the sensor's wanted steps. */
export function foretell(
  following: Following,
  surroundings: Surroundings,
  slopes: Float64Array[],
  read: (sensor: number, made: Float64Array) => void,
): void {
  run(following, surroundings, slopes, (sensor, { made }) => read(sensor, made));
}
