import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { averagePrecision, decompose, generateMetro, plantAnomalies, tuningFigure } from "../../src";
import { assertNear } from "../support/assertions";

const flows = (seed) => {
  const { matrix } = generateMetro({ sensors: 12, seed });
  return plantAnomalies(matrix.subMatrix(0, 11, 0, 719), { period: 72, seed, count: 40 });
};

describe("auto", () => {
  for (const seed of [1, 2, 3]) {
    it(`chooses a gamma that finds other anomalies nearly as well as the best of five, on seed ${seed}`, async () => {
      const { data, labels } = flows(seed);
      const precisions = [];
      for (const gamma of ["auto", "0.25x", "0.5x", "1x", "2x", "4x"] as const)
        precisions.push(averagePrecision((await decompose(data, { model: "trpca", gamma })).score, labels));
      assert.ok(precisions[0] >= 0.9 * Math.max(...precisions), precisions.join());
      assert.ok(Math.min(...precisions) < 0.8 * precisions[0], precisions.join());
    });
  }

  it("reports its curves, keeps the period, and is repeated by its options", async () => {
    const { data } = flows(1);
    const result = await decompose(data, { model: "ht-rpca", gamma: "auto", tau: "auto" });
    const { tau, gamma } = result.tuning!;
    assert.deepEqual(
      tau!.tried.map(({ value }) => value),
      [9, 18, 36, 72, 144],
    );
    for (const [name, { chosen, tried }] of Object.entries(result.tuning!)) {
      assert.equal(result.options[name], chosen);
      assert.equal(tried.toSorted((one, other) => other.precision - one.precision)[0].value, chosen);
    }
    assert.equal(result.routinePeriod, 72);
    assert.match(result.notes.join(), /`gamma` \S+ ranked planted anomalies best/);
    assert.deepEqual((await decompose(data, result.options)).score, result.score);
    assert.equal((tuningFigure(result).data[2].x as number[]).length, gamma!.tried.length);
  });

  it("draws the same curve in any unit", async () => {
    const { data } = flows(2);
    const [own, scaled] = await Promise.all(
      [1, 7.3].map(
        async (unit) =>
          (await decompose(Matrix.mul(data, unit), { model: "trpca", gamma: "auto" })).tuning!.gamma!,
      ),
    );
    own.tried.forEach(({ precision }, at) => assertNear(scaled.tried[at].precision, precision, 1e-6));
  });

  it("asks for a number where there is nothing to plant in", async () => {
    const run = (steps) => decompose(Matrix.ones(4, steps), { model: "ht-rpca", tau: 4, gamma: "auto" });
    await assert.rejects(run(20), /80 readings are too few; give a number/);
    await assert.rejects(run(400), /has no noise; give a number/);
  });
});
