// Probabilistic robust matrix factorisation: Wang, Yao, Wang and Yeung, 2012.
// min |M - UV|_1 + lambda/2 (|U|^2 + |V|^2) over the observed cells, by reweighted ridge regressions on U and V in turn.
import { median } from "../series/averages";
import { Random } from "../tensor/random";
import { sensorRow, type Series } from "../series/series";
import { Pacer } from "./pacer";
import { chooseRank, RANK } from "./baselines/rank";
import { reweightedRidge } from "./baselines/reweighted-ridge";
import { addMultiple, dot, type Factor, norm, normalFactor, productRow, scale } from "./baselines/vectors";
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

/** The data by sensor and by step, L and S. */
const MATRICES = 4;

/** The median size of the values other than 0, which no outlier moves; 1 if there is none. */
function typicalValue(values: Float64Array): number {
  let count = 0;
  for (let cell = 0; cell < values.length; cell++) if (values[cell]) count++;
  const stride = Math.ceil(count / MOST_SAMPLED);
  const sizes: number[] = [];
  for (let cell = 0, seen = 0; cell < values.length; cell++)
    if (values[cell] && seen++ % stride === 0) sizes.push(Math.abs(values[cell]));
  return median(sizes) || 1;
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

/** The data in multiples of `unit`, and its transpose. */
async function bothWays({ series, warn }: Problem, unit: number, pacer: Pacer): Promise<[Series, Series]> {
  const { sensors, steps, values } = series;
  const [bySensor, byStep] = [new Float64Array(values.length), new Float64Array(values.length)];
  const seen = new Uint8Array(steps);
  await pacer.repeat(sensors, (sensor) => {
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
  return [
    { sensors, steps, values: bySensor },
    { sensors: steps, steps: sensors, values: byStep },
  ];
}

async function start(problem: Problem<typeof OPTIONS>): Promise<Solver> {
  const { sensors, steps, values } = problem.series;
  const { lambda = 5, seed = 1, tol = 1e-5, maxIterations = 500 } = problem.options;
  const rank = chooseRank(problem, MATRICES);
  const pacer = new Pacer(problem.signal);
  // Both terms grow in proportion to the data, so lambda means the same in any unit.
  const unit = typicalValue(values);
  const [bySensor, byStep] = await bothWays(problem, unit, pacer);

  const left = normalFactor(rank, sensors, new Random(seed, "prmf U"));
  const right = normalFactor(rank, steps, new Random(seed, "prmf V"));
  const fitSensor = reweightedRidge(left, right, lambda, LEAST_RESIDUAL);
  const fitStep = reweightedRidge(right, left, lambda, LEAST_RESIDUAL);
  const lowRank = { sensors, steps, values: new Float64Array(values.length) };
  const product = new Float64Array(steps);
  let lastSquares = 0;

  return {
    options: { rank, lambda, seed, tol, maxIterations },
    async step() {
      await pacer.repeat(sensors, (sensor) => fitSensor(sensorRow(bySensor, sensor), sensor));
      await pacer.repeat(steps, (step) => fitStep(sensorRow(byStep, step), step));
      balance(left, right);

      let [change, squares] = [0, 0];
      await pacer.repeat(sensors, (sensor) => {
        const row = sensorRow(lowRank, sensor);
        productRow(left, right, sensor, product);
        addMultiple(row, -1, product);
        change += dot(row, row);
        squares += dot(product, product);
        row.set(product);
      });
      // An L that fades to 0 never settles against its own size, and one that grows from near 0 must not seem to.
      const size = squares > lastSquares ? squares : Math.max(squares, values.length);
      lastSquares = squares;
      return { residual: Math.sqrt(change / size) };
    },
    finish() {
      scale(lowRank.values, unit);
      const sparse = values.slice();
      addMultiple(sparse, -1, lowRank.values);
      return { lowRank: lowRank.values, sparse };
    },
  };
}

export const prmf: Model<typeof OPTIONS> = {
  name: "prmf",
  options: OPTIONS,
  start,
};
