import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import seedrandom from "seedrandom";
import { HankelKernels } from "../../src/kernels/hankel-kernels";
import { planLayout } from "../../src/kernels/hankel-layout";
import { toMatrix, toSeries } from "../../src/series/convert";
import { GramOperator } from "../../src/tensor/gram-operator";
import { hankelize, inverseHankelize, tSvt } from "../../src/tensor/plain";
import { assertClose, randomMatrix } from "../support/tensors";

const plain = (matrix, tau, threshold) => inverseHankelize(tSvt(hankelize(matrix, tau), threshold));

async function withOperator(matrix, tau, use, threads = 1) {
  const series = toSeries(matrix);
  const operator = await GramOperator.open(
    { sensors: series.sensors, steps: series.steps, tau },
    { threads },
  );
  try {
    return await use(operator, series);
  } finally {
    operator.close();
  }
}

const fast = (matrix, tau, threshold, threads = 1) =>
  withOperator(
    matrix,
    tau,
    async (operator, series) => {
      const values = new Float64Array(series.values.length);
      await operator.threshold(series.values, threshold, values);
      return toMatrix({ ...series, values });
    },
    threads,
  );

const largest = (matrix, tau) =>
  withOperator(matrix, tau, (operator, { values }) => operator.largestSingularValue(values));

async function assertMatchesTwin(matrix, tau, shares, tolerance = 1e-11) {
  const sigma = await largest(matrix, tau);
  for (const share of shares) {
    assertClose(await fast(matrix, tau, share * sigma), plain(matrix, tau, share * sigma), tolerance);
  }
}

describe("the fast operator", () => {
  const shapes = {
    "one cell": [1, 1, 1],
    "N = 1": [1, 30, 6],
    "odd N": [7, 40, 8],
    "N just past a panel": [9, 33, 4],
    "more panels than one task correlates": [43, 12, 3],
    "N > K": [19, 14, 9],
    "tau = 1": [6, 25, 1],
    "tau = 1 and N > T": [13, 5, 1],
    "tau = 2": [5, 21, 2],
    "tau = T": [5, 12, 12],
    "prime tau": [4, 50, 13],
    "K < tau": [3, 20, 15],
    "many blocks": [3, 400, 5],
  };
  for (const [name, [sensors, steps, tau]] of Object.entries(shapes)) {
    it(`matches the plain twin with ${name}`, () =>
      assertMatchesTwin(randomMatrix(seedrandom(name), sensors, steps), tau, [0.01, 0.5, 0.9, 1.1]));
  }

  it("matches the plain twin on random shapes", async () => {
    const random = seedrandom("shapes");
    const upTo = (most) => 1 + Math.floor(random() * most);
    for (let trial = 0; trial < 40; trial++) {
      const steps = upTo(60);
      await assertMatchesTwin(randomMatrix(random, upTo(20), steps), upTo(steps), [0.02 + random()]);
    }
  });

  it("matches the plain twin where singular values repeat", async () => {
    // Each sensor is one spike, far from the others, so every slice has equal singular values.
    const spikes = Matrix.zeros(11, 100);
    for (let sensor = 0; sensor < 11; sensor++) spikes.set(sensor, 8 * sensor + 6, 1);
    await assertMatchesTwin(spikes, 6, [0.3, 0.99]);
    await assertMatchesTwin(Matrix.eye(17), 1, [0.3]);
  });

  it("matches the plain twin on noise-free data of low rank", async () => {
    const waves = Matrix.zeros(2, 90).apply(function (row, step) {
      this.set(row, step, Math.sin(((row + 1) * Math.PI * step) / 6));
    });
    await assertMatchesTwin(randomMatrix(seedrandom("waves"), 10, 2).mmul(waves), 12, [0.1, 1e-4]);
    // Singular values under 1e-8 of the largest are lost in a Gram matrix, and so is at most their share.
    await assertMatchesTwin(randomMatrix(seedrandom("waves"), 10, 2).mmul(waves), 12, [1e-9, 1e-14], 1e-7);
  });

  it("finds the singular value at which the twin falls to zero", async () => {
    const matrix = randomMatrix(seedrandom("largest"), 6, 40);
    const sigma = await largest(matrix, 7);
    assert.equal(plain(matrix, 7, sigma * (1 + 1e-9)).norm(), 0);
    assert.ok(plain(matrix, 7, sigma * (1 - 1e-9)).norm() > 0);
  });

  it("gives the same by filtering, in one batch or in several, as by projecting", async () => {
    const series = toSeries(randomMatrix(seedrandom("routes"), 21, 320));
    const layout = planLayout({ ...series, tau: 10 }, 1);
    // So that the last batch is short, and odd.
    assert.ok(layout.blocks > 2 && layout.blocks % 2 === 1, `${layout.blocks} blocks`);
    const applied = async (route, batch = layout.batch) => {
      const kernels = await HankelKernels.open({ ...layout, batch });
      kernels.writeInput(series.values);
      await kernels.correlate();
      const gains = await kernels.decompose(0, 1);
      assert.ok(gains.length <= layout.mostProjected);
      gains.forEach((gain, slice) => gain.fill(1 / (slice + 1)));
      await kernels[route]();
      const values = kernels.readOutput(new Float64Array(series.values.length));
      kernels.close();
      return toMatrix({ ...series, values });
    };
    const projected = await applied("project");
    assert.ok(projected.norm() > 1);
    assertClose(await applied("filter"), projected);
    assertClose(await applied("filter", 2), projected);
  });

  it("gives the same bytes on any number of threads", async () => {
    const matrix = randomMatrix(seedrandom("threads"), 60, 600);
    assert.equal(planLayout({ sensors: 60, steps: 600, tau: 48 }, 3).crew.threads, 3);
    const sigma = await largest(matrix, 48);
    for (const threshold of [0.3 * sigma, 0.97 * sigma]) {
      const alone = await fast(matrix, 48, threshold);
      for (const threads of [2, 3, 2, 3]) assertClose(await fast(matrix, 48, threshold, threads), alone, 0);
    }
  });
});
