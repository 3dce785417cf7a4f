import assert from "node:assert/strict";
import { inverse, Matrix, SingularValueDecomposition } from "ml-matrix";
import { mae, rmse } from "../../src/metrics";
import { median } from "../../src/series/averages";
import { decompose } from "../../src/api/decompose";
import { generatePaper, hideCells } from "../../src/synthetic";
import { Random } from "../../src/tensor/random";
import { assertNear } from "../support/assertions";

const svd = (matrix) => new SingularValueDecomposition(matrix, { autoTranspose: true });
const nuclearNorm = (matrix) => svd(matrix).diagonal.reduce((sum, value) => sum + value);
const sizes = (matrix) => Matrix.abs(matrix).sum();
const clip = (matrix, limit) =>
  new Matrix(matrix.to2DArray().map((row) => row.map((value) => Math.max(-limit, Math.min(limit, value)))));

/** L times this is L's differences at one lag. */
function differenceMatrix(steps, lag) {
  const matrix = new Matrix(steps, steps - lag);
  for (let step = lag; step < steps; step++) matrix.set(step, step - lag, 1).set(step - lag, step - lag, -1);
  return matrix;
}

/** The paper's objective with no cap on the rank, by Chambolle and Pock's primal-dual method: no ADMM and no factors. */
function primalDual(data, differences, lambda1, lambda2) {
  const stride = 0.44;
  let [lowRank, ahead] = [data, data];
  let [fit, smooth] = [Matrix.mul(data, 0), data.mmul(differences).mul(0)];
  for (let round = 0; round < 1500; round++) {
    fit = clip(Matrix.sub(ahead, data).mul(stride).add(fit), lambda1);
    smooth = clip(ahead.mmul(differences).mul(stride).add(smooth), lambda2);
    const moved = svd(smooth.mmul(differences.transpose()).add(fit).mul(-stride).add(lowRank));
    const next = moved.leftSingularVectors
      .mulRowVector(moved.diagonal.map((value) => Math.max(value - stride, 0)))
      .mmul(moved.rightSingularVectors.transpose());
    [lowRank, ahead] = [next, Matrix.mul(next, 2).sub(lowRank)];
  }
  return lowRank;
}

describe("rpca-tv and rpca-tau", () => {
  const { data } = generatePaper({ sensors: 4, steps: 18, period: 6, rank: 2, factorSd: 1, anomalySd: 3 });
  const steady = { rho: 1, beta: 1, tol: 1e-7, maxIterations: 5000 };

  for (const [model, tau] of [["rpca-tv"], ["rpca-tau", 6], ["rpca-tau", 11]] as const) {
    it(`${model} at lag ${tau ?? 1} reaches the minimum that another method finds`, async () => {
      const [lambda1, lambda2, differences] = [0.4, 0.15, differenceMatrix(18, tau ?? 1)];
      const objective = (lowRank) =>
        nuclearNorm(lowRank) +
        lambda1 * sizes(Matrix.sub(data, lowRank)) +
        lambda2 * sizes(lowRank.mmul(differences));
      const { lowRank, sparse } = await decompose(data, { model, tau, lambda1, lambda2, ...steady });
      assertNear(objective(lowRank) / objective(primalDual(data, differences, lambda1, lambda2)), 1, 1e-4);
      assertNear(rmse(sparse.add(lowRank), data), 0, 1e-6);
    });
  }

  it("give the median of the series, and of each slot, where no difference is allowed", async () => {
    const row = [3, 9, 1, 4, 7, 2, 50, 8, 1.5, 5, -20, 2.5, 3.5, 8.5, 0];
    const stiff = { lambda1: 10, lambda2: 1000, ...steady };
    const flat = await decompose([row], { model: "rpca-tv", ...stiff });
    const periodic = await decompose([row], { model: "rpca-tau", tau: 3, ...stiff });
    row.forEach((_, step) => {
      assertNear(flat.lowRank.get(0, step), median(row), 1e-4);
      assertNear(
        periodic.lowRank.get(0, step),
        median(row.filter((_, other) => other % 3 === step % 3)),
        1e-4,
      );
    });
  });

  it("keep to the rank, and refuse one that the data cannot have", async () => {
    const { diagonal } = svd((await decompose(data, { model: "rpca-tv", rank: 1 })).lowRank);
    assert.ok(diagonal[1] < 1e-4 * diagonal[0]);
    await assert.rejects(decompose(data, { model: "rpca-tv", rank: 5 }), /`rank` is 5.*at most 4/);
  });
});

describe("prmf", () => {
  const { data, lowRank: truth } = generatePaper({
    sensors: 20,
    steps: 60,
    period: 10,
    rank: 2,
    anomalyShare: 0.05,
  });

  it("keeps a constant just where its penalty, lambda sqrt(NT), is under its l1 norm", async () => {
    const constant = Matrix.ones(4, 9).mul(3);
    assertNear((await decompose(constant, { model: "prmf", lambda: 5 })).lowRank.mean(), 3, 1e-2);
    assertNear((await decompose(constant, { model: "prmf", lambda: 7 })).lowRank.mean(), 0, 1e-2);
  });

  it("ends where no nearby factors have a lower objective", async () => {
    const { lowRank } = await decompose(data, { model: "prmf", rank: 2, lambda: 2 });
    // The least (|U|^2 + |V|^2) / 2 over the factors of a matrix is its nuclear norm.
    const objective = (product) => sizes(Matrix.sub(data, product)) + 2 * nuclearNorm(product);
    const random = new Random(1, "nudges");
    const nudge = (size) =>
      Matrix.rand(size, size, { random: () => random.normal(1e-4) }).add(Matrix.eye(size));
    for (let trial = 0; trial < 10; trial++) {
      const [left, right] = [nudge(20), nudge(60)];
      assert.ok(objective(left.mmul(lowRank).mmul(right)) > objective(lowRank));
      assert.ok(objective(inverse(left).mmul(lowRank)) > objective(lowRank));
    }
    assert.ok(objective(lowRank) < objective(truth));
  });

  it("starts elsewhere for another seed", async () => {
    const [first, second] = await Promise.all(
      [1, 2].map((seed) => decompose(data, { model: "prmf", seed, maxIterations: 1 })),
    );
    assert.ok(rmse(first.lowRank, second.lowRank) > 0.1);
  });

  it("warns of steps that no sensor observed", async () => {
    const gaps = hideCells(data, { pattern: "blocks", share: 0.1, length: 6 });
    const { warnings, lowRank } = await decompose(gaps.data, { model: "prmf", rank: 2 });
    assert.match(warnings.join(), /no sensor is observed at 6 of the steps/);
    assert.equal(lowRank.mul(gaps.hidden).norm(), 0);
  });
});

describe("the baselines on the paper's synthetic data", () => {
  const table1 = [
    [{ model: "rpca-tv", rho: 5e-5 }, 0.0997, 0.0775],
    [{ model: "rpca-tau", rho: 5e-5, tau: 80 }, 0.0999, 0.0776],
    [{ model: "prmf" }, 0.1004, 0.0782],
  ] as const;
  for (const [options, paperRmse, paperMae] of table1) {
    it(`${options.model} is within 5% of Table 1`, async () => {
      const { data, sparse: truth } = generatePaper();
      const { sparse, status } = await decompose(data, options);
      assert.equal(status, "converged");
      assertNear(rmse(sparse, truth) / paperRmse, 1, 0.05);
      assertNear(mae(sparse, truth) / paperMae, 1, 0.05);
    });
  }
});
