import assert from "node:assert/strict";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { decompose } from "../../src/api/decompose";
import { generatePaper, hideCells } from "../../src/synthetic";
import { hankelize, inverseHankelize, softShrink, tSvt } from "../../src/tensor/plain";
import { assertNear } from "../support/assertions";
import { assertClose } from "../support/tensors";

/** Algorithm 2 on the plain algebra, with the residual taken on observed cells. */
function literal(data, { tau, gamma, rho, beta, tol }, shrinkTensor = tSvt, shrinkCells = softShrink) {
  const cellwise = (value) => new Matrix(data.to2DArray().map((row) => row.map(value)));
  const [observed, gaps, given] = [(x) => +!Number.isNaN(x), (x) => +Number.isNaN(x), (x) => x || 0].map(
    cellwise,
  );
  let [filled, sparse, dual] = [given, Matrix.mul(given, 0), Matrix.mul(given, 0)];
  for (let iterations = 1; ; iterations++, rho *= beta) {
    const pull = Matrix.div(dual, rho);
    const lowRank = inverseHankelize(
      shrinkTensor(hankelize(Matrix.sub(filled, sparse).add(pull), tau), 1 / rho),
    );
    sparse = shrinkCells(Matrix.sub(filled, lowRank).add(pull), gamma / rho);
    filled = Matrix.add(lowRank, sparse).sub(pull).mul(gaps).add(given);
    const residual = Matrix.sub(filled, lowRank).sub(sparse);
    dual = Matrix.mul(residual, rho).add(dual);
    if (residual.mul(observed).norm() < tol * given.norm())
      return { lowRank, sparse: sparse.mul(observed), iterations };
  }
}

const { data } = generatePaper({ sensors: 7, steps: 48, period: 6, rank: 2 });

describe("the paper's ADMM", () => {
  const cases = [
    ["ht-rpca", data, { tau: 6 }],
    ["ht-rpca", data, { tau: 5, gamma: 0.05, rho: 1e-3, beta: 1.3, tol: 1e-7 }],
    ["ht-rmc", hideCells(data, { share: 0.3 }).data, { tau: 6 }],
    ["rpca", data, {}],
  ] as const;
  for (const [model, input, options] of cases) {
    it(`gives Algorithm 2's iterates as ${model} with ${JSON.stringify(options)}`, async () => {
      const result = await decompose(input, { model, ...options });
      const expected = literal(input, { tau: 1, ...result.options });
      assert.equal(result.iterations, expected.iterations);
      assertClose([result.lowRank, result.sparse], [expected.lowRank, expected.sparse], 1e-7);
    });
  }

  describe("with the user's shrinkage", () => {
    const soft = (value, threshold) => Math.sign(value) * Math.max(Math.abs(value) - threshold, 0);

    it("is the paper's model, defaults and all, given the paper's", async () => {
      const gappy = hideCells(data, { share: 0.3 }).data;
      const plain = await decompose(gappy, { model: "ht-rmc", tau: 6 });
      const own = await decompose(gappy, {
        model: "ht-rmc",
        tau: 6,
        shrinkLowRank: soft,
        shrinkSparse: soft,
      });
      assert.deepEqual(own.options, { ...plain.options, shrinkLowRank: soft, shrinkSparse: soft });
      assert.deepEqual(...[own, plain].map(({ history }) => history.map(({ kept }) => kept)));
      assertClose([own.lowRank, own.sparse], [plain.lowRank, plain.sparse], 1e-7);
    });

    it("gives the literal loop's iterates, singular values under the threshold included", async () => {
      const shrinkLowRank = (value, threshold, index) => (index < 2 ? value : soft(value, threshold));
      const shrinkSparse = (value, threshold, sensor, step) =>
        sensor === 1 || step === 30 ? 0 : soft(value, threshold);
      const result = await decompose(data, {
        model: "ht-rpca",
        tau: 1,
        rho: 1e-4,
        shrinkLowRank,
        shrinkSparse,
      });
      const truncated = ([slice], threshold) => {
        const svd = new SingularValueDecomposition(slice, { autoTranspose: true });
        const kept = Matrix.diag(svd.diagonal.map((value, index) => shrinkLowRank(value, threshold, index)));
        return [svd.leftSingularVectors.mmul(kept).mmul(svd.rightSingularVectors.transpose())];
      };
      const cells = (matrix, threshold) =>
        new Matrix(
          matrix
            .to2DArray()
            .map((row, sensor) => row.map((value, step) => shrinkSparse(value, threshold, sensor, step))),
        );
      const expected = literal(data, result.options, truncated, cells);
      assert.equal(result.iterations, expected.iterations);
      assertClose([result.lowRank, result.sparse], [expected.lowRank, expected.sparse], 1e-6);
    });

    it("names a function that gives no number, and what is no function", async () => {
      const run = (options) => decompose(data, { model: "ht-rpca", tau: 6, ...options });
      await assert.rejects(run({ shrinkLowRank: () => undefined }), /shrinkLowRank gave undefined/);
      await assert.rejects(run({ shrinkSparse: () => NaN }), /shrinkSparse gave NaN/);
      await assert.rejects(run({ shrinkSparse: "hard" }), /"hard"; give a function/);
    });
  });

  it("takes its defaults from the shape and the largest singular value", async () => {
    const spike = Matrix.zeros(4, 25).set(1, 3, 8);
    const { options } = await decompose(spike, { model: "rpca" });
    assertNear(options.gamma, 1 / 5);
    assertNear(options.rho, 10 / 8);
    assertNear(options.rhoMax / options.rho, 1e15, 1);
    assertNear(
      (await decompose(spike, { model: "ht-rpca", tau: 10 })).options.gamma,
      0.6 / Math.sqrt(16 * 10),
    );
  });

  it("raises rho by beta up to its cap", async () => {
    const options = { model: "rpca", rho: 1e-4, beta: 2, rhoMax: 5e-4, maxIterations: 5 };
    assert.deepEqual(
      (await decompose(data, options)).history.map(({ rho }) => rho),
      [1e-4, 2e-4, 4e-4, 5e-4, 5e-4],
    );
  });

  it("warns of an offset that swamps tol, with a tol that finds the anomalies again", async () => {
    const raised = Matrix.add(data, 1e7);
    const run = (given, tol?: number) => decompose(given, { model: "ht-rpca", tau: 6, tol });
    const swamped = await run(raised);
    const [, tol] = /offset .* give `tol` (\S+)/.exec(swamped.warnings[0])!;
    const mended = await run(raised, Number(tol));
    assert.deepEqual([swamped.sparse.norm(), mended.sparse.norm() > 1], [0, true]);
    assert.deepEqual([mended.warnings, (await run(data)).warnings], [[], []]);
  });

  it("takes values near both ends of the floating-point range", async () => {
    const { lowRank } = await decompose(data, { model: "ht-rpca", tau: 6 });
    for (const factor of [1e-200, 1e200]) {
      const scaled = await decompose(Matrix.mul(data, factor), { model: "ht-rpca", tau: 6 });
      assertClose(scaled.lowRank.div(factor), lowRank, 1e-8);
    }
  });
});
