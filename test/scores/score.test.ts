import assert from "node:assert/strict";
import {
  averagePrecision,
  decompose,
  findEvents,
  generateMetro,
  generatePaper,
  plantAnomalies,
  slotMedianRule,
} from "../../src";
import { scoreCells } from "../../src/scores/score";
import { Random } from "../../src/tensor/random";
import { assertNear } from "../support/assertions";

const [STEPS, PERIOD] = [2400, 24];

/** One sensor's scores, where `changes` replaces its deviation at some steps. */
function scoresOf(expected, noiseAt, changes = {}, round = (value) => value) {
  const random = new Random(1, "score");
  const lowRank = Float64Array.from({ length: STEPS }, (_, step) => expected(step));
  const values = lowRank.map((value, step) => {
    const noise = random.normal(noiseAt(step));
    return round(value + (changes[step] ?? noise));
  });
  return scoreCells({ sensors: 1, steps: STEPS, values }, lowRank, { period: PERIOD });
}
const flat = (changes, noise = 1) =>
  scoresOf(
    () => 0,
    () => noise,
    changes,
  );

describe("the score", () => {
  it("is signed and in units of the noise, at any scale", () => {
    for (const noise of [1e-9, 1, 1e9]) {
      const scores = flat({ 100: 20 * noise, 200: -20 * noise }, noise);
      assertNear(scores[100], 20, 3);
      assertNear(scores[200], -20, 3);
      assertNear(Math.hypot(...flat({}, noise)) / Math.sqrt(STEPS), 1, 0.1);
    }
  });

  it("counts a sustained deviation for more than a blip of the same size", () => {
    const scores = flat({ 99: 0, 100: 3, 101: 0, 200: 3, 201: 3, 202: 3, 203: 3, 204: 3, 205: 3 });
    assertNear(scores[100], 3, 0.5);
    for (let step = 200; step <= 205; step++) assertNear(scores[step], 3 * Math.sqrt(6), 1.2);
  });

  it("does not spread a spike to its neighbours", () => {
    const scores = flat({ 98: 0, 99: 2, 100: 500, 101: 2, 102: 0 });
    for (const step of [99, 101]) assertNear(scores[step], 2, 0.4);
  });

  it("is lower at a time of day that is always noisy", () => {
    const scores = scoresOf(
      () => 0,
      (step) => (step % PERIOD === 8 ? 3 : 1),
      { 248: 9, 260: 9 },
    );
    assert.ok(scores[248] < 0.7 * scores[260]);
  });

  it("raises no alarm for 4 passengers at midnight, and one for a busy hour cut by half", () => {
    const usual = (step) => (step % PERIOD < 16 ? 0 : 400);
    const scores = scoresOf(usual, (step) => Math.sqrt(usual(step)), { 240: 4, 260: -200 }, Math.round);
    assert.ok(scores[240] > 0 && scores[240] < 3);
    assert.ok(scores[260] < -8);
  });

  it("is 0 for a constant sensor whatever L is, and NaN only in gaps", () => {
    const values = Float64Array.of(2.5, NaN, 2.5, 2.5);
    assert.deepEqual(
      [...scoreCells({ sensors: 1, steps: 4, values }, Float64Array.of(2.4, 3, 2.5, 2.9))],
      [0, NaN, 0, 0],
    );
  });

  for (const model of ["ht-stable", "ht-rpca", "rpca"]) {
    it(`finds no event in noise with ${model}`, async () => {
      const { data } = generatePaper({ sensors: 30, steps: 480, period: 24, anomalyShare: 0 });
      assert.deepEqual(findEvents(await decompose(data, { model })), []);
    });
  }

  it("ranks planted runs better than the slot median does, raw or smoothed", async () => {
    const { data, labels } = plantAnomalies(generateMetro({ sensors: 40 }).matrix, { period: 72 });
    const ours = averagePrecision((await decompose(data)).score, labels);
    for (const smooth of [1, 3]) {
      const simple = averagePrecision(slotMedianRule(data, { period: 72, smooth }), labels);
      assert.ok(ours > simple, `${ours} against ${simple}`);
    }
  });
});
