import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import {
  averagePrecision,
  compareWithLabels,
  decompose,
  generateMetro,
  readData,
  slotMedianRule,
} from "../../src";
import { assertNear } from "../support/assertions";
import { LABELS, STEPS, writeCounts } from "../support/labelled";
import { studyFolder } from "../support/studies";

describe("compareWithLabels", () => {
  const { at, write } = studyFolder();

  it("gives figures that can be worked out by hand", async () => {
    const zeros = Matrix.zeros(2, 40);
    const score = zeros.clone().set(0, 11, 9).set(1, 30, -8).set(0, 20, 2).set(1, 21, 50);
    // The cell with the highest score is a gap, which is no part of the precision.
    const data = { matrix: zeros.clone().set(1, 21, NaN), period: 10 };
    score.set(1, 21, NaN);
    const labels = [
      { start: 10, end: 11, sensor: 0 },
      { start: 20, sensor: 0 },
    ];
    const found = await compareWithLabels(data, { filled: zeros, lowRank: zeros, score }, labels);
    assertNear(found.averagePrecision!, (1 / 1 + 2 / 3 + 3 / 79) / 3, 1e-12);
    assert.deepEqual(
      found.labelled.map(({ delay }) => delay),
      [1, null],
    );
    assert.deepEqual(
      [found.eventRecall, found.eventDelay, found.falseAlarms, found.falseAlarmsPerDay],
      [0.5, 1, 1, 0.25],
    );
    assert.deepEqual(found.matches.toSorted(), [[], [0]]);
  });

  it("counts a storm as found by its network event, but not a label of one sensor within it", async () => {
    const data = generateMetro({ sensors: 12 });
    const [start, end] = [72 * 9 + 30, 72 * 9 + 50];
    for (let row = 0; row < 12; row++)
      for (let step = start; step <= end; step++)
        data.matrix.set(row, step, 0.7 * data.lowRank.get(row, step));
    const { labelled } = await compareWithLabels(data, await decompose(data), [
      { start, end },
      { start, end, sensor: 3, description: "local" },
    ]);
    assert.deepEqual(
      labelled.map(({ delay }) => delay),
      [0, null],
    );
  });

  describe("on scores made by hand", () => {
    const zeros = Matrix.zeros(2, 200);
    const compare = (score, labels) =>
      compareWithLabels(zeros, { filled: zeros, lowRank: zeros, score }, labels);
    const events = [10, 100, 150].map((start) => ({ start, end: start + 30, sensor: 0 }));

    it("ranks the reported events, where a second piece of a label is a false one", async () => {
      const score = zeros.clone().set(0, 10, 50).set(0, 40, 40).set(1, 70, 30).set(0, 100, 20);
      assertNear((await compare(score, events)).eventAveragePrecision!, (1 / 1 + 2 / 4) / 3);
      const covered = await compare(score, { events, covers: "labelled" });
      assertNear(covered.eventAveragePrecision!, (1 / 1 + 2 / 3) / 3);
      assertNear(covered.averagePrecision!, (3 + (90 * 93) / 200) / 93);
      assert.equal(covered.falseAlarms, 0);
    });

    it("credits an alarm that never ends with one event", async () => {
      const found = await compare(Matrix.add(zeros, 9), events);
      assert.deepEqual([found.eventRecall, found.eventAveragePrecision], [1, 1 / 3]);
    });
  });

  it("counts days by the dates, and names a rule that is no worse than the slot median", async () => {
    const data = await readData(writeCounts(at("data.csv")));
    const result = await decompose(data, { model: "slot-median" });
    const found = await compareWithLabels(data, result, write("labels.csv", LABELS));
    assert.deepEqual([found.eventRecall, found.eventDelay, found.falseAlarms], [0.5, 1, 1]);
    assertNear(found.falseAlarmsPerDay!, 1 / 21, 1e-12);
    const marks = Matrix.zeros(3, STEPS)
      .setSubMatrix([[1, 1, 1, 1]], 0, 99)
      .setSubMatrix(Matrix.ones(3, 2), 0, 400);
    assertNear(found.averagePrecision!, averagePrecision(result.score, marks), 1e-12);
    for (const smooth of [1, 3, 9])
      assert.ok(
        found.bestRule!.averagePrecision! >=
          averagePrecision(slotMedianRule(data, { period: 24, smooth }), marks),
      );
  });

  it("refuses a result of other data", async () => {
    const zeros = Matrix.zeros(1, 5);
    const result = { filled: zeros, lowRank: zeros, score: zeros };
    await assert.rejects(compareWithLabels([[1, 2]], result, [{ start: 0 }]), /1 x 5 and the data 1 x 2/);
  });
});
