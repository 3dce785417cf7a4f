import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { decompose, findEvents, generateMetro, generatePaper, hideCells, rmse } from "../../src";
import { PARTS } from "../../src/models/ht-stable";
import { shapeOfGaps } from "../../src/models/stable/gaps/gap-shape";
import { Regression } from "../../src/series/regression";
import { garroteGain } from "../../src/models/stable/solver";
import { toSeries } from "../../src/series/convert";
import { Random } from "../../src/tensor/random";
import { assertNear } from "../support/assertions";
import { assertClose } from "../support/tensors";

const SMALL = { sensors: 30, steps: 480, period: 24 };
const NOISE = 0.1;
const paper = generatePaper(SMALL);

const assertUnder = (value, limit) => assert.ok(value < limit, `${value} is not under ${limit}`);

describe("ht-stable", () => {
  for (const share of [0, 0.5, 0.8]) {
    it(`leaves the noise out of L and S with ${share} of the cells missing`, async () => {
      const { data, observed } = hideCells(paper.data, { share });
      const result = await decompose(data);
      assert.deepEqual([result.status, result.options.tau, result.options.counts], ["converged", 24, "no"]);
      assertUnder(rmse(result.lowRank, paper.lowRank), NOISE / 2 / Math.sqrt(1 - share));
      // A perfect L leaves the noise on the anomalous tenth of the cells: 0.032.
      assertUnder(rmse(result.sparse, paper.sparse, { where: observed }), 0.05);
      assertClose(Matrix.mul(result.filled, observed), Matrix.mul(paper.data, observed), 0);
    });
  }

  it("reports the noise that was put in", async () => {
    const { notes } = await decompose(generatePaper({ ...SMALL, anomalyShare: 0 }).data);
    assertNear(Number(/The noise is ([\d.]+)/.exec(notes.join())[1]), NOISE, NOISE / 10);
  });

  it("fits each sensor alike, whatever its size and level", async () => {
    const sizes = Array.from({ length: SMALL.sensors }, (_, sensor) => 10 ** ((sensor % 13) - 6));
    const { lowRank } = await decompose(Matrix.add(paper.data, 500).mulColumnVector(sizes));
    assertClose(lowRank.divColumnVector(sizes).sub(500), (await decompose(paper.data)).lowRank, 1e-6);
  });

  it("recovers noise-free data, but for anomalies so small that they pass for rounding", async () => {
    const { data, lowRank, sparse } = generatePaper({ ...SMALL, noiseSd: 0 });
    const result = await decompose(data);
    assertClose(result.lowRank, lowRank, 1e-3);
    for (let sensor = 0; sensor < SMALL.sensors; sensor++) {
      const rounding = 3.5e-4 * (data.maxRow(sensor) - data.minRow(sensor));
      sparse.getRow(sensor).forEach((value, step) => {
        const found = result.sparse.get(sensor, step);
        if (found !== 0 || Math.abs(value) > rounding) assertNear(found, value, 1e-3);
      });
    }
  });

  it("takes three periods, and a single series", async () => {
    for (const sizes of [{ steps: 72 }, { sensors: 1, steps: 1000 }]) {
      const { data, lowRank } = generatePaper({ ...SMALL, ...sizes });
      assertUnder(rmse((await decompose(data)).lowRank, lowRank), NOISE);
    }
  });

  it("finds one odd cell in a constant matrix, of counts or not", async () => {
    for (const level of [0, 5, -2.5]) {
      const constant = Matrix.ones(6, 50).mul(level);
      const result = await decompose(constant.clone().set(2, 30, level + 40));
      assertClose([result.lowRank, result.sparse], [constant, Matrix.zeros(6, 50).set(2, 30, 40)], 1e-9);
      assert.deepEqual(
        findEvents(result).map(({ start, end, sensors }) => [start, end, sensors]),
        [[30, 30, [2]]],
      );
    }
  });

  it("keeps a long drop in a single series out of L, by its routine", async () => {
    const { data, lowRank } = generatePaper({ sensors: 1, steps: 2400, period: 24, anomalyShare: 0 });
    for (let step = 1000; step < 1012; step++) data.set(0, step, data.get(0, step) - 1);
    assertUnder(
      Matrix.sub((await decompose(data)).lowRank, lowRank)
        .abs()
        .max(),
      2 * NOISE,
    );
  });

  it("fits two sensors with many gaps", async () => {
    const { data, lowRank } = generatePaper({ sensors: 2, steps: 2400, period: 80 });
    for (const gaps of [{ share: 0.5 }, { share: 0.3, pattern: "periods", period: 80 }] as const) {
      const result = await decompose(hideCells(data, gaps).data);
      assertUnder(rmse(result.lowRank, lowRank), NOISE);
    }
  });

  it("takes a spike that comes every period as regular, and finds the one that is missed", async () => {
    const { data } = generatePaper({ ...SMALL, anomalyShare: 0 });
    for (let step = 5; step < SMALL.steps; step += SMALL.period)
      if (step !== 245) data.set(3, step, data.get(3, step) + 20);
    const events = findEvents(await decompose(data));
    assert.deepEqual(
      events.map(({ peakSensor, peakStep, peakScore }) => [peakSensor, peakStep, peakScore < 0]),
      [[3, 245, true]],
    );
  });

  it("keeps an anomaly of a whole period out of L in a small network", async () => {
    const { data, lowRank } = generatePaper({ sensors: 10, steps: 960, period: 48, anomalyShare: 0 });
    for (let step = 500; step < 548; step++) data.set(3, step, data.get(3, step) + 2);
    assertUnder(
      Matrix.sub((await decompose(data)).lowRank, lowRank)
        .abs()
        .max(),
      NOISE,
    );
  });

  it("is as accurate by subspace iteration, with many sensors", async () => {
    const { data, lowRank } = generatePaper({ ...SMALL, sensors: 300 });
    assertUnder(
      rmse((await decompose(data)).lowRank, lowRank),
      rmse((await decompose(paper.data)).lowRank, paper.lowRank),
    );
  });

  describe("on counts with gaps", () => {
    const { matrix } = generateMetro({ sensors: 12 });
    const { data, hidden } = hideCells(matrix, { share: 0.3 });
    const run = (options) => decompose(data, { tau: 72, ...options });
    let whole;
    before(async () => (whole = await run({})));

    it("takes their root only if asked, and expects none below 0 either way", async () => {
      const rooted = await run({ counts: "yes" });
      assert.deepEqual([whole.options.counts, rooted.options.counts], ["no", "yes"]);
      assert.match(rooted.notes.join(), /times that of Poisson counts/);
      assert.ok(whole.lowRank.min() >= 0 && rooted.lowRank.min() >= 0);
    });

    it("fills them alike whatever the window", async () => {
      const [short, long] = [
        await run({ period: 72, tau: 9, without: "smoothing" }),
        await run({ without: "smoothing" }),
      ];
      assertClose(Matrix.mul(short.lowRank, hidden), Matrix.mul(long.lowRank, hidden), 1e-12);
    });

    it("fills them better by following the residuals around, and changes no observed cell for it", async () => {
      const stiff = await run({ without: "gap-refinement" });
      assertUnder(
        rmse(whole.lowRank, matrix, { where: hidden }),
        rmse(stiff.lowRank, matrix, { where: hidden }),
      );
      assert.deepEqual(whole.sparse, stiff.sparse);
    });
  });

  describe("without a part", () => {
    const { data } = hideCells(generatePaper({ sensors: 6, steps: 240, period: 12 }).data, { share: 0.2 });

    it("takes every value", async () => {
      for (const without of PARTS) {
        const { lowRank, options } = await decompose(data, { without, maxIterations: 20 } as object);
        assert.deepEqual([options.without, Number.isFinite(lowRank.sum())], [without, true]);
      }
    });

    it("scores otherwise without each stage of the score", async () => {
      const { matrix, network } = generateMetro({ sensors: 12 });
      const scores = async (without) => (await decompose(matrix, { without, links: network.links })).score;
      const whole = await scores("nothing");
      for (const without of ["network", "common", "hankel", "own-score", "windows", "lasting", "links"])
        assert.ok(rmse(await scores(without), whole) > 1e-3, without);
    });
  });
});

describe("the parts of ht-stable", () => {
  it("the gain has the fixed points of the garrote at a step of 1 / share", () => {
    for (const share of [1, 0.5, 0.1]) {
      for (const truth of [1.01, 2, 30].map((ratio) => ratio / share)) {
        const fixed = truth * (1 - (1 / share / truth) ** 2);
        const stepped = fixed + share * (truth - fixed);
        assertNear(stepped * garroteGain(share)(stepped, 1), fixed, 1e-9);
      }
    }
  });

  it("the shape of gaps is read back from each pattern", () => {
    const ones = Matrix.ones(40, 2400);
    const shapeOf = (options) => shapeOfGaps(toSeries(hideCells(ones, { share: 0.4, ...options }).data));
    assert.deepEqual(shapeOf({}), { length: 1, shared: false });
    const [periods, blocks] = [
      shapeOf({ pattern: "periods", period: 24 }),
      shapeOf({ pattern: "blocks", length: 6 }),
    ];
    assert.deepEqual([periods.shared, blocks.shared], [false, true]);
    assertNear(periods.length, 24, 2);
    assertNear(blocks.length, 6, 1);
    assert.equal(shapeOfGaps(toSeries(ones)), undefined);
  });

  it("the regression finds weights of 0 or more", () => {
    const regression = new Regression(2);
    for (const [x, y] of [
      [1, 1],
      [1, -1],
    ])
      regression.add(Float64Array.of(x, y, 2 * x - y));
    assert.deepEqual([...regression.solve()], [2, 0]);
  });
});

describe("the iterative fit for a routine", () => {
  it("ends where it only creeps towards the jumps of sensors with next to no noise", async () => {
    for (const seed of [1, 2, 3]) {
      const random = new Random(seed, "creep");
      const rows = Array.from({ length: 12 }, (_, sensor) => {
        let walk = 0;
        return Array.from({ length: 960 }, (_, step) => {
          if (sensor < 6)
            return (1 + sensor) * (2 + Math.sin((Math.PI * step) / 48)) * (1 + random.normal(0.002));
          if (sensor < 9) return (walk += random.normal(1e-4)) + (step % (170 + 37 * sensor)) / 4000;
          return (walk += random.uniform() < 0.01 ? random.normal(1) : 0) + random.normal(1e-3);
        });
      });
      const { status, iterations } = await decompose(rows, { period: 96 });
      assert.equal(status, "converged");
      assertUnder(iterations, 120);
    }
  });
});
