import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import seedrandom from "seedrandom";
import { planSubspace, vectorsInBatch } from "../../src/kernels/subspace-layout";
import { generatePaper } from "../../src/synthetic";
import { toMatrix, toSeries } from "../../src/series/convert";
import { GramOperator } from "../../src/tensor/gram-operator";
import { needsSubspace } from "../../src/tensor/operator";
import { SubspaceOperator } from "../../src/tensor/subspace-operator";
import { assertNear } from "../support/assertions";
import { assertClose, randomMatrix } from "../support/tensors";

/** Both operators' results at each share of the largest singular value, after `calls` calls. */
async function compare(matrix, tau, shares, { tolerance = 1e-9, calls = 1, threads = 1 } = {}) {
  const series = toSeries(matrix);
  const shape = { sensors: series.sensors, steps: series.steps, tau };
  const operators = [
    await GramOperator.open(shape, { threads }),
    await SubspaceOperator.open(shape, { threads }, tolerance),
  ];
  try {
    const sigma = await operators[0].largestSingularValue(series.values);
    const pairs = [];
    for (const share of shares) {
      const results = operators.map(() => new Float64Array(series.values.length));
      await operators[0].threshold(series.values, share * sigma, results[0]);
      for (let call = 0; call < calls; call++)
        await operators[1].threshold(series.values, share * sigma, results[1]);
      pairs.push(results.map((values) => toMatrix({ ...series, values })));
    }
    assertNear(await operators[1].largestSingularValue(series.values), sigma, 1e-8 * sigma);
    return pairs;
  } finally {
    for (const operator of operators) operator.close();
  }
}

describe("the subspace operator", () => {
  it("matches the exact one on awkward and random shapes", async () => {
    const random = seedrandom("subspace");
    const upTo = (most) => 1 + Math.floor(random() * most);
    // prettier-ignore
    const shapes = [[1, 1, 1], [1, 30, 6], [19, 14, 9], [13, 25, 1], [5, 12, 12], [9, 50, 13], [70, 40, 6]];
    while (shapes.length < 25) shapes.push([upTo(30), 20 + upTo(60), upTo(20)]);
    for (const [sensors, steps, tau] of shapes) {
      for (const [exact, found] of await compare(
        randomMatrix(random, sensors, steps),
        tau,
        [0.8, 0.05, 0.4, 1.1],
      ))
        assertClose(found, exact, 1e-5);
    }
  });

  it("takes noise-free data of low rank, repeated singular values and zeros", async () => {
    const { lowRank } = generatePaper({ sensors: 30, steps: 96, period: 12, rank: 2 });
    for (const [matrix, tau] of [
      [lowRank, 12],
      [Matrix.eye(17), 1],
      [Matrix.zeros(9, 20), 4],
    ] as const) {
      for (const [exact, found] of await compare(matrix, tau, [0.5, 1e-4])) assertClose(found, exact, 1e-9);
    }
  });

  it("reaches the exact result over calls, at one pass a call", async () => {
    const { data } = generatePaper({ sensors: 150, steps: 200, period: 20 });
    const [[exact, found]] = await compare(data, 20, [0.2], { tolerance: Infinity, calls: 40 });
    assert.ok(exact.norm() > 0);
    assertClose(found, exact, 1e-8);
  });

  it("takes the slices in several batches where their vectors do not fit in one", async () => {
    const [sensors, steps, tau] = [2, 30_000, 160];
    assert.ok(vectorsInBatch({ sensors, steps, tau }) < tau);
    const [[exact, found]] = await compare(randomMatrix(seedrandom("batches"), sensors, steps), tau, [0.7]);
    assertClose(found, exact, 1e-9);
  });

  it("gives the same bytes on any number of threads", async () => {
    const { data } = generatePaper({ sensors: 170, steps: 480, period: 40 });
    assert.equal(planSubspace({ sensors: 170, steps: 480, tau: 40 }, 3, 0, 0).crew.threads, 3);
    const run = async (threads) => (await compare(data, 40, [0.1], { tolerance: Infinity, threads }))[0][1];
    assertClose(await run(3), await run(1), 0);
  });

  it("is chosen for thousands of sensors, and for ADMM only where the Gram matrices are too large", () => {
    const choices = (sensors) =>
      (["limit", "iterates"] as const).map((demand) =>
        needsSubspace({ sensors, steps: 1440, tau: 72 }, demand),
      );
    assert.deepEqual([100, 300, 3000].map(choices), [
      [false, false],
      [true, false],
      [true, true],
    ]);
  });
});

describe("the choice of operator for what sensors share at one step", () => {
  it("is exact for some hundred sensors, and has no Gram matrix for thousands, however long the record", () => {
    for (const steps of [1344, 100_000]) {
      assert.equal(needsSubspace({ sensors: 276, steps, tau: 1 }, "limit"), false);
      assert.equal(needsSubspace({ sensors: 2000, steps, tau: 1 }, "limit"), true);
    }
  });
});
