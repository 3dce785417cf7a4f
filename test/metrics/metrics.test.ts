import assert from "node:assert/strict";
import {
  averagePrecision,
  countDetections,
  eventDelay,
  eventRecall,
  mae,
  mape,
  precision,
  precisionRecallCurve,
  recall,
  rmse,
} from "../../src/metrics";
import { Random } from "../../src/tensor/random";
import { assertNear, assertRefused } from "../support/assertions";

describe("error metrics", () => {
  const [estimate, truth] = [
    [
      [1, 2],
      [7, 5],
    ],
    [
      [4, 2],
      [3, 0],
    ],
  ];

  it("match their definitions", () => {
    assertNear(rmse(estimate, truth), Math.sqrt((9 + 0 + 16 + 25) / 4));
    assertNear(mae(estimate, truth), 3);
    assertNear(mape(estimate, truth), (100 * (3 / 4 + 0 + 4 / 3)) / 3);
    assertNear(mape([[-3]], [[-2]]), 50);
  });

  it("score only chosen cells with a known truth", () => {
    assert.equal(
      mae(estimate, truth, {
        where: [
          [1, 0],
          [1, NaN],
        ],
      }),
      3.5,
    );
    assert.equal(mae([[1, NaN]], [[3, null]]), 2);
  });

  it("refuse to score nothing, a gap, or another shape", () => {
    for (const metric of [rmse, mae, mape]) {
      assertRefused(() => metric([[1]], [[NaN]]), /nothing to score/);
      assertRefused(() => metric([[1]], [[1]], { where: [[0]] }), /nothing to score/);
      assertRefused(() => metric([[1, NaN]], [[1, 2]]), /gap at sensor 0, step 1/);
      assertRefused(() => metric([[1, 2]], [[1], [2]]), /1 x 2 and the truth is 2 x 1/);
      assertRefused(() => metric([[1]], [[1]], { mask: [[1]] }), /does not take `mask`/);
    }
    assertRefused(() => mape([[1]], [[0]]), /other than 0/);
  });
});

describe("detection metrics", () => {
  const [score, labels] = [[[9, -7, 5, 3, NaN, 0]], [[1, 0, -40, 0, 1, 0]]];

  it("flag sizes above the threshold, and never a gap", () => {
    assert.deepEqual(countDetections(score, labels, { threshold: 3 }), {
      hits: 2,
      falseAlarms: 1,
      misses: 1,
    });
    assert.equal(precision(score, labels, { threshold: 5 }), 1 / 2);
    assert.equal(recall(score, labels, { threshold: 5 }), 1 / 3);
    assert.equal(recall(score, labels, { threshold: 0, where: [[1, 1, 1, 1, 0, 1]] }), 1);
  });

  it("trace the precision-recall curve", () => {
    assert.deepEqual(precisionRecallCurve(score, labels), [
      { threshold: 9, precision: 1, recall: 1 / 3 },
      { threshold: 5, precision: 2 / 3, recall: 2 / 3 },
      { threshold: 0, precision: 1 / 2, recall: 1 },
    ]);
  });

  it("give the average precision of its definition, ties included", () => {
    const random = new Random(1, "test");
    for (let trial = 0; trial < 30; trial++) {
      const sizes = Array.from({ length: 40 }, () => random.integer(0, 2 + trial));
      const marks = sizes.map((_, cell) => Number(cell === 7 || random.uniform() < 0.3));
      const precisions = sizes
        .filter((_, cell) => marks[cell])
        .map((size) => {
          const flagged = marks.filter((_, cell) => sizes[cell] >= size);
          return flagged.filter(Boolean).length / flagged.length;
        });
      assertNear(averagePrecision([sizes], [marks]), precisions.reduce((a, b) => a + b) / precisions.length);
    }
  });

  it("refuse to score nothing", () => {
    assertRefused(() => precision(score, labels, { threshold: 9 }), /no score is above `threshold` 9/);
    assertRefused(() => recall([[1]], [[0]], { threshold: 0 }), /nothing to score/);
    assertRefused(() => averagePrecision([[1]], [[0]]), /nothing to score/);
    assertRefused(() => countDetections([[1]], [[NaN]], { threshold: 0 }), /nothing to score/);
    assertRefused(() => precision(score, labels), /`threshold` is missing/);
  });
});

describe("event metrics", () => {
  const score = [
    [0, 0, 0, -6, 6, 0],
    [9, 0, 0, 0, 0, 7],
  ];
  const events = [
    { start: 1, end: 4, sensors: [0, 1] },
    { start: 1, end: 4, sensors: [1] },
    { start: 5, end: 5, sensors: [1] },
  ];

  it("count an event once, within its own sensors and steps", () => {
    assert.equal(eventRecall(score, events, { threshold: 5 }), 2 / 3);
    assert.equal(eventDelay(score, events, { threshold: 5 }), 1);
    assert.equal(eventRecall(score, events, { threshold: 9 }), 0);
  });

  it("refuse to score nothing, and events outside the data", () => {
    const threshold = 9;
    assertRefused(() => eventDelay(score, events, { threshold }), /nothing to score/);
    assertRefused(() => eventRecall(score, [], { threshold }), /nothing to score/);
    assertRefused(() => eventRecall(score, [{ start: 1, end: 6, sensors: [0] }], { threshold }), /end` is 6/);
    assertRefused(
      () => eventRecall(score, [{ start: 1, end: 2, sensors: [2] }], { threshold }),
      /from 0 to 1/,
    );
  });
});
