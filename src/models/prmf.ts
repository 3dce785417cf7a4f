// Probabilistic robust matrix factorisation: Wang, Yao, Wang and Yeung, 2012.
// min |M - UV|_1 + lambda/2 (|U|^2 + |V|^2) over the observed cells, by reweighted ridge regressions on U and V in turn.
import { select } from "../series/quantile";
import { countMissing } from "../series/series";
import { Random } from "../tensor/random";
import { Pacer } from "./pacer";
import { chooseRank, RANK } from "./baselines/rank";
import { reweightedRidge } from "./baselines/reweighted-ridge";
import { holding, openRows } from "./baselines/rows";
import {
  addMultiple,
  dot,
  type Factor,
  factorIn,
  fillNormal,
  norm,
  productRow,
  scale,
  total,
} from "./baselines/vectors";
import type { Model, Problem, Solver } from "./model";
import { count, positive, STOPPING } from "./option-rules";

const OPTIONS = {
  ...RANK,
  /** Ridge penalty on both factors in `prmf`. */
  lambda: positive("L", "ridge penalty on both factors"),
  /** Seed of `prmf`'s random start. */
  seed: count("N", "seed of the random start", 0),
  ...STOPPING,
};

/** Caps a cell's weight. In typical values: about 0.001 on the paper's synthetic data. */
const LEAST_RESIDUAL = 5e-5;

/** The typical value is taken from at most so many cells. */
const MOST_SAMPLED = 200_000;

/** The data by sensor and by step, L, and the L and S that are returned. */
const MATRICES = 5;

/** The median size of the values other than 0, which no outlier moves; 1 if there is none. */
function typicalValue(values: Float64Array): number {
  let count = 0;
  for (let cell = 0; cell < values.length; cell++) if (values[cell]) count++;
  if (count === 0) return 1;
  const stride = Math.ceil(count / MOST_SAMPLED);
  const sizes = new Float64Array(Math.ceil(count / stride));
  for (let cell = 0, seen = 0; cell < values.length; cell++)
    if (values[cell] && seen++ % stride === 0) sizes[(seen - 1) / stride] = Math.abs(values[cell]);
  return (select(sizes, (sizes.length - 1) >> 1) + select(sizes, sizes.length >> 1)) / 2;
}

/** Equal lengths leave UV as it is and lower the penalty, which the regressions alone do only slowly. */
function balance(left: Factor, right: Factor): void {
  left.forEach((vector, part) => {
    const ratio = Math.sqrt(norm(right[part]) / norm(vector));
    if (!(ratio > 0 && ratio < Infinity)) return;
    scale(vector, ratio);
    scale(right[part], 1 / ratio);
  });
}

/** Writes the data in multiples of `unit`, and its transpose. */
async function writeBothWays(
  { series, warn, signal }: Problem,
  unit: number,
  bySensor: Float64Array,
  byStep: Float64Array,
): Promise<void> {
  const { sensors, steps, values } = series;
  const seen = new Uint8Array(steps);
  await new Pacer(signal).repeat(sensors, (sensor) => {
    for (let step = 0, cell = sensor * steps; step < steps; step++, cell++) {
      bySensor[cell] = byStep[step * sensors + sensor] = values[cell] / unit;
      if (!Number.isNaN(values[cell])) seen[step] = 1;
    }
  });
  const unseen = seen.filter((mark) => mark === 0).length;
  if (unseen > 0) {
    warn(
      `no sensor is observed at ${unseen} of the steps, and prmf can only put 0 there; try \`model\` ht-rmc`,
    );
  }
}

export async function startPrmf(problem: Problem<typeof OPTIONS>, open = openRows): Promise<Solver> {
  const { sensors, steps, values } = problem.series;
  const { lambda = 5, seed = 1, tol = 1e-5, maxIterations = 500 } = problem.options;
  const rank = chooseRank(problem, MATRICES);
  // Both terms grow in proportion to the data, so lambda means the same in any unit.
  const unit = typicalValue(values);
  const cells = values.length;
  const hasGaps = Number(countMissing(problem.series) > 0);
  const rows = await open(
    {
      lengths: {
        bySensor: cells,
        byStep: cells,
        lowRank: cells,
        u: rank * sensors,
        v: rank * steps,
        changes: sensors,
        squares: sensors,
      },
      scratchLength: (rank + 5) * (Math.max(sensors, steps) + rank + 2),
      flops: 4 * (rank + 4) ** 2 * cells,
    },
    problem,
  );
  const { bySensor, byStep, lowRank, u, v, changes, squares } = rows.arrays;
  const [left, right] = [factorIn(u, rank), factorIn(v, rank)];

  /** The regressions of each row of `data` on the vectors of `fixed`. */
  function regressions(data: Float64Array, free: Factor, fixed: Factor): () => Promise<void> {
    const fit = reweightedRidge(free, fixed, lambda, LEAST_RESIDUAL);
    const { length } = fixed[0];
    return () =>
      rows.forEach(
        free[0].length,
        ["refitRows", data, length, hasGaps, rank, free[0], fixed[0], lambda, LEAST_RESIDUAL],
        (row) => fit(data.subarray(row * length, (row + 1) * length), row),
      );
  }

  const product = new Float64Array(steps);
  function renewRow(sensor: number): void {
    const row = lowRank.subarray(sensor * steps, (sensor + 1) * steps);
    productRow(left, right, sensor, product);
    addMultiple(row, -1, product);
    [changes[sensor], squares[sensor]] = [dot(row, row), dot(product, product)];
    row.set(product);
  }

  return holding<Solver>(rows, async () => {
    await writeBothWays(problem, unit, bySensor, byStep);
    fillNormal(u, new Random(seed, "prmf U"));
    fillNormal(v, new Random(seed, "prmf V"));
    const [fitSensors, fitSteps] = [regressions(bySensor, left, right), regressions(byStep, right, left)];
    let lastSize = 0;
    return {
      options: { rank, lambda, seed, tol, maxIterations },
      async step() {
        await fitSensors();
        await fitSteps();
        balance(left, right);
        await rows.forEach(sensors, ["renewRows", lowRank, steps, rank, u, v, changes, squares], renewRow);
        const size = total(squares);
        // An L that fades to 0 never settles against its own size, and one that grows from near 0 must not seem to.
        const against = size > lastSize ? size : Math.max(size, cells);
        lastSize = size;
        return { residual: Math.sqrt(total(changes) / against) };
      },
      finish() {
        const [regular, sparse] = [lowRank.slice(), values.slice()];
        scale(regular, unit);
        addMultiple(sparse, -1, regular);
        return { lowRank: regular, sparse };
      },
    };
  });
}

export const prmf: Model<typeof OPTIONS> = {
  name: "prmf",
  options: OPTIONS,
  start: startPrmf,
};
