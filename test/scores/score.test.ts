import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import {
  averagePrecision,
  decompose,
  findEvents,
  generateMetro,
  generatePaper,
  plantAnomalies,
  slotMedianRule,
} from "../../src";
import { assertNear } from "../support/assertions";
import { assertRate, normalNoise, overSeeds, rms } from "../support/seeds";
import { range, weeksOfCounts } from "../support/weeks";

const [STEPS, PERIOD] = [2400, 24];

const scoresFor = async (data, lowRank, options = {}) =>
  (await decompose(data, { model: () => ({ lowRank }), ...options })).score;

/** One sensor's scores against its true L, where `changes` replaces its deviation at some steps. */
async function scoresOf(expected, noiseAt, changes = {}, round = (value) => value) {
  const noise = normalNoise(STEPS);
  const lowRank = range(STEPS).map(expected) as number[];
  const values = lowRank.map((value, step) => round(value + (changes[step] ?? noiseAt(step) * noise[step])));
  return (await scoresFor([values], [lowRank], { period: PERIOD })).getRow(0);
}
const flat = (changes, noise = 1) =>
  scoresOf(
    () => 0,
    () => noise,
    changes,
  );

describe("the score", () => {
  it("is signed and in units of the noise, at any scale", async () => {
    for (const noise of [1e-9, 1, 1e9]) {
      const scores = await flat({ 100: 20 * noise, 200: -20 * noise }, noise);
      assertNear(scores[100], 20, 3);
      assertNear(scores[200], -20, 3);
      // A norm of several levels of size 1.
      assertNear(rms(await flat({}, noise)), 1.4, 0.3);
    }
  });

  it("counts a sustained deviation for more than a blip of the same size", async () => {
    const scores = await flat({ 99: 0, 100: 3, 101: 0, 200: 3, 201: 3, 202: 3, 203: 3, 204: 3, 205: 3 });
    assertNear(scores[100], 3, 0.5);
    for (const step of range(4, 201)) assert.ok(scores[step] > 3 * Math.sqrt(3));
  });

  it("does not spread a spike to its neighbours", async () => {
    const scores = await flat({ 98: 0, 99: 0, 100: 500, 101: 0, 102: 0 });
    const without = await flat({ 98: 0, 99: 0, 100: 0, 101: 0, 102: 0 });
    for (const step of [99, 101]) assertNear(Math.abs(scores[step]), Math.abs(without[step]), 1);
  });

  it("is held down at a sensor that spikes every day", async () => {
    const spikes = Object.fromEntries(range(100).map((day) => [PERIOD * day + ((7 * day) % 23), 15]));
    assertNear(Math.max(...(await flat(spikes))), 5, 1);
  });

  it("raises no alarm for 4 passengers at midnight, and one for a busy hour cut by half", async () => {
    const usual = (step) => (step % PERIOD < 16 ? 0 : 400);
    const changes = { 240: 4, 260: -200 };
    const scores = await scoresOf(usual, (step) => Math.sqrt(usual(step)), changes, Math.round);
    assert.ok(scores[240] > 0 && scores[240] < 4, `${scores[240]}`);
    assert.ok(scores[260] < -8);
  });

  it("is 0 for a constant sensor whatever L is, and NaN only in gaps", async () => {
    const scores = await scoresFor([[2.5, NaN, 2.5, 2.5]], [[2.4, 3, 2.5, 2.9]]);
    assert.deepEqual(scores.getRow(0), [0, NaN, 0, 0]);
  });

  for (const model of ["ht-stable", "ht-rpca", "rpca"]) {
    it(`finds no event in noise with ${model}`, async () => {
      const counts = await overSeeds(5, async (seed) => {
        const { data } = generatePaper({ sensors: 30, steps: 480, period: 24, anomalyShare: 0, seed });
        return findEvents(await decompose(data, { model })).length;
      });
      assert.deepEqual(counts, [0, 0, 0, 0, 0]);
    });
  }

  it("ranks planted runs better than the slot median of the counts' roots does, raw or smoothed", () =>
    assertRate(4, 5, async (seed) => {
      const { matrix } = generateMetro({ sensors: 20, seed });
      const { data, labels } = plantAnomalies(matrix, { period: 72, seed });
      const [plain, rooted] = [await decompose(data), await decompose(data, { counts: "yes" })];
      const [raw, smoothed] = [1, 3].map((smooth) => slotMedianRule(data, { period: 72, smooth }));
      // These runs scale the flow at any hour. The root allows for that, and so does the test.
      const pairs = [
        [plain.score, raw],
        ...[rooted.score, plain.tested].flatMap((ours) => [
          [ours, raw],
          [ours, smoothed],
        ]),
      ];
      for (const pair of pairs) {
        const [ours, simple] = pair.map((score) => averagePrecision(score, labels));
        assert.ok(ours > simple, `${ours} against ${simple}`);
      }
    }));

  it("is the same for the same L from a user's function, and worse for a worse L", () =>
    assertRate(5, 5, async (seed) => {
      const counts = weeksOfCounts({ sensors: 8, seed }).data;
      const { data: matrix, labels } = plantAnomalies(counts.matrix, { period: 24, seed });
      const data = { ...counts, matrix };
      const { lowRank, score } = await decompose(data, { without: "own-score" });
      assert.deepEqual(await scoresFor(data, lowRank), score);
      const errors = Matrix.from1DArray(8, matrix.columns, normalNoise(matrix.size, seed));
      let last = averagePrecision(score, labels);
      for (const size of [0.15, 0.5]) {
        const worse = Matrix.mul(errors, size).exp().mul(lowRank);
        const precision = averagePrecision(await scoresFor(data, worse), labels);
        assert.ok(precision < last, `${precision} against ${last}`);
        last = precision;
      }
    }));

  it("is 0 for an L that is the data, with no event, however plain the events are", async () => {
    const { data, scale } = weeksOfCounts({ sensors: 8 });
    scale([0], 24 * 8, 48, 0);
    scale(range(8), 24 * 15 + 7, 12, 0.5);
    scale([1], 24 * 18, 24 * 10, 0.5);
    const result = await decompose(data, { model: "identity" });
    assert.deepEqual([result.score.norm(), rms(result.networkScore), findEvents(result)], [0, 0, []]);
  });

  it("comes with a warning where too small a gamma has collapsed the fit", async () => {
    const { matrix } = weeksOfCounts({ sensors: 6, days: 10 }).data;
    const usual = await decompose(matrix, { model: "ht-rpca", tau: 24 });
    const collapsed = await decompose(matrix, {
      model: "ht-rpca",
      tau: 24,
      gamma: usual.options.gamma! / 30,
    });
    assert.deepEqual(usual.warnings, []);
    assert.match(collapsed.warnings.join(), /has collapsed.*raise `gamma`/);
  });
});
