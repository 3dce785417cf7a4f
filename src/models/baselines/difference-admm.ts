// ADMM for  min |UV|_* + lambda1 |S|_1 + lambda2 |P|_1  with  L + S = M,  L = UV  and  DL = P,
// where D takes differences along time at one lag. UV, S and P are one block, and L the other.
import { unitOf } from "../../series/series";
import { shrink } from "../../tensor/shrink";
import type { Problem, Solver } from "../model";
import { atLeast, positive } from "../option-rules";
import { ADMM_OPTIONS, requirePenaltyInScale, resolveAdmmOptions } from "../penalty";
import { LeadingSubspace } from "./leading-subspace";
import { Pacer } from "../pacer";
import { chooseRank, RANK } from "./rank";
import { holding, openRows } from "./rows";
import { norm, productRow, scale, total } from "./vectors";

export const DIFFERENCE_OPTIONS = {
  ...RANK,
  /** Weight of the anomalies in `rpca-tv` and `rpca-tau`. */
  lambda1: positive("L", "weight of the anomalies"),
  /** Weight of L's differences along time in `rpca-tv` and `rpca-tau`. */
  lambda2: atLeast(0, "L", "weight of the differences along time"),
  ...ADMM_OPTIONS,
};

/** Steps of subspace iteration that give the first UV. */
const FIRST_REFINEMENTS = 8;

/** The three duals belong to the three constraints. `target` is the matrix that the next UV step thresholds. */
const MATRICES = ["data", "lowRank", "sparse", "sumDual", "productDual", "differenceDual", "target"] as const;

/** One sensor's row of each matrix, and of UV and P, which need not outlive it. */
type SensorRows = Record<(typeof MATRICES)[number] | "product" | "differences", Float64Array>;

/** Fills in one over each pivot of 2I + D^T D, which is tridiagonal along each chain of steps `lag` apart. */
export function findPivots(perPivot: Float64Array, lag: number): Float64Array {
  const steps = perPivot.length;
  for (let step = 0; step < steps; step++)
    perPivot[step] = 1 / (2 + (step >= lag ? 1 - perPivot[step - lag] : 0) + (step + lag < steps ? 1 : 0));
  return perPivot;
}

/** Solves (2I + D^T D) x = b in place. */
export function solveChains(row: Float64Array, perPivot: Float64Array, lag: number): void {
  const steps = row.length;
  for (let step = 0; step < lag; step++) row[step] *= perPivot[step];
  for (let step = lag; step < steps; step++) row[step] = (row[step] + row[step - lag]) * perPivot[step];
  for (let step = steps - lag - 1; step >= 0; step--) row[step] += perPivot[step] * row[step + lag];
}

/** The S and P steps. It leaves the right-hand side of the L step in place of L. */
function shrinkRow(rows: SensorRows, lag: number, lambda1: number, lambda2: number, perRho: number): void {
  const { data, lowRank, sparse, product, differences, sumDual, productDual, differenceDual } = rows;
  for (let step = lag; step < data.length; step++) {
    const difference = lowRank[step] - lowRank[step - lag];
    differences[step] = shrink(difference + differenceDual[step] * perRho, lambda2 * perRho);
  }
  for (let step = 0; step < data.length; step++) {
    const pulled = data[step] + sumDual[step] * perRho;
    sparse[step] = shrink(pulled - lowRank[step], lambda1 * perRho);
    lowRank[step] = pulled - sparse[step] + product[step] - productDual[step] * perRho;
    if (step < lag) continue;
    const pull = differences[step] - differenceDual[step] * perRho;
    lowRank[step] += pull;
    lowRank[step - lag] -= pull;
  }
}

/** The dual steps and the next target. Returns the sum of the three constraints' squared residuals. */
function ascendRow(rows: SensorRows, lag: number, rho: number, perNextRho: number): number {
  const { data, lowRank, sparse, product, differences, sumDual, productDual, differenceDual, target } = rows;
  let squares = 0;
  for (let step = 0; step < data.length; step++) {
    const offSum = data[step] - lowRank[step] - sparse[step];
    const offProduct = lowRank[step] - product[step];
    const offDifference = step < lag ? 0 : lowRank[step] - lowRank[step - lag] - differences[step];
    sumDual[step] += rho * offSum;
    productDual[step] += rho * offProduct;
    differenceDual[step] += rho * offDifference;
    target[step] = lowRank[step] + productDual[step] * perNextRho;
    squares += offSum * offSum + offProduct * offProduct + offDifference * offDifference;
  }
  return squares;
}

export async function startDifferenceAdmm(
  problem: Problem<typeof DIFFERENCE_OPTIONS>,
  lag: number,
  open = openRows,
): Promise<Solver> {
  const { sensors, steps, values } = problem.series;
  // The paper's weights on its synthetic data.
  const { lambda1 = 10, lambda2 = 0.1 } = problem.options;
  // L and S are returned as copies.
  const rank = chooseRank(problem, MATRICES.length + 2);
  const matrices = Object.fromEntries(MATRICES.map((name) => [name, values.length]));
  const rows = await open(
    {
      lengths: {
        ...(matrices as Record<(typeof MATRICES)[number], number>),
        basis: rank * sensors,
        left: rank * sensors,
        loadings: rank * steps,
        perPivot: steps,
        squares: sensors,
      },
      scratchLength: 4 * steps + 2,
      flops: (12 * rank + 150) * values.length,
    },
    problem,
  );
  const { arrays } = rows;
  const { data, lowRank, sparse, target, perPivot, squares } = arrays;
  const subspace = new LeadingSubspace(
    { sensors, steps, values: target },
    rank,
    rows,
    new Pacer(problem.signal),
  );

  const own = {
    product: new Float64Array(steps),
    differences: new Float64Array(steps),
  } as unknown as SensorRows;
  function updateRows(rho: number, nextRho: number): Promise<void> {
    const state = [...MATRICES.map((name) => arrays[name]), arrays.left, arrays.loadings, perPivot, squares];
    const settings = [steps, rank, lag, lambda1, lambda2, rho, nextRho];
    return rows.forEach(sensors, ["differenceRows", ...state, ...settings], (sensor) => {
      for (const name of MATRICES) own[name] = arrays[name].subarray(sensor * steps, (sensor + 1) * steps);
      productRow(subspace.left, subspace.loadings, sensor, own.product);
      shrinkRow(own, lag, lambda1, lambda2, 1 / rho);
      solveChains(own.lowRank, perPivot, lag);
      squares[sensor] = ascendRow(own, lag, rho, 1 / nextRho);
    });
  }

  return holding<Solver>(rows, async () => {
    // Working in a power of two changes no digit, and keeps squares clear of overflow.
    const unit = unitOf(values);
    data.set(values);
    scale(data, 1 / unit);
    for (const matrix of [lowRank, target]) matrix.set(data);
    findPivots(perPivot, lag);
    const size = norm(data);
    for (let round = 0; round < FIRST_REFINEMENTS; round++) await subspace.refine();
    const sigma = (await subspace.threshold(0)).largest || 1;
    const options = { rank, lambda1, lambda2, ...resolveAdmmOptions(problem.options, 10 / sigma / unit) };
    let { rho } = options;
    requirePenaltyInScale(rho, unit);

    return {
      options,
      async step() {
        const [used, next] = [rho, Math.min(options.beta * rho, options.rhoMax, 1e200 / unit)];
        await subspace.refine();
        const { kept } = await subspace.threshold(1 / (used * unit));
        await updateRows(used * unit, next * unit);
        rho = next;
        return { residual: size > 0 ? Math.sqrt(total(squares)) / size : 0, rho: used, kept };
      },
      finish() {
        const parts = { lowRank: lowRank.slice(), sparse: sparse.slice() };
        for (const part of Object.values(parts)) scale(part, unit);
        return parts;
      },
    };
  });
}
