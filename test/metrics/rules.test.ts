import assert from "node:assert/strict";
import { sigmaRule, slotMedianRule, spectrum } from "../../src/metrics";
import { assertNear, assertRefused } from "../support/assertions";

describe("sigmaRule", () => {
  it("counts standard deviations from the slot's mean, past gaps and into a last part period", () => {
    const score = sigmaRule([[1, 5, 1, NaN, 1, 9, 1, NaN, 6]], { period: 2 });
    assert.deepEqual(score.getRow(0), [-0.5, -1, -0.5, NaN, -0.5, 1, -0.5, NaN, 2]);
  });

  it("smooths over the observed neighbours", () => {
    const score = sigmaRule([[1, 5, 1, NaN, 1, 9, 1, NaN, 6]], { period: 2, smooth: 3 });
    assert.deepEqual(score.getRow(0), [-0.75, -2 / 3, -0.75, NaN, 0.25, 0, 0.25, NaN, 2]);
  });
});

describe("slotMedianRule", () => {
  it("counts robust deviations from the slot's median", () => {
    const score = slotMedianRule([[-1, 0, 1, 2, 50]], { period: 1 });
    [-2, -1, 0, 1, 49].forEach((distance, step) => assertNear(score.get(0, step), distance / 1.4826));
  });

  it("takes roots of counts in any unit, so that equal changes weigh more in a quiet slot", () => {
    const rise = (from) => Math.sqrt(from + 20.375) - Math.sqrt(from + 0.375);
    for (const unit of [1, 7.3]) {
      const counts = [10, 1000, 10, 1000, 30, 1020, 9, 999, 10, 1000];
      const score = slotMedianRule([counts.map((count) => unit * count)], { period: 2 });
      assertNear(score.get(0, 4) / score.get(0, 5), rise(10) / rise(1000), 1e-9);
    }
  });
});

for (const rule of [sigmaRule, slotMedianRule]) {
  describe(`${rule.name} on odd input`, () => {
    it("scores a constant sensor 0 and leaves an empty one empty", () => {
      const score = rule([Array(6).fill(0.1), Array(6).fill(NaN)], { period: 2 });
      assert.deepEqual(score.to2DArray(), [Array(6).fill(0), Array(6).fill(NaN)]);
    });

    it("needs two periods and an odd smoothing", () => {
      assertRefused(() => rule([[1, 2, 3]]), /`period` is missing/);
      assertRefused(() => rule([[1, 2, 3]], { period: 2 }), /fits twice into the 3 steps/);
      assertRefused(() => rule([[1, 2, 3]], { period: 1, smooth: 2 }), /odd number/);
    });
  });
}

describe("spectrum", () => {
  it("accumulates singular values, not their squares, at any scale", () => {
    for (const scale of [1, 1e200]) {
      const { singularValues, cumulative } = spectrum([
        [0, scale, 0],
        [-3 * scale, 0, 0],
      ]);
      [3, 1].forEach((value, index) => assertNear(singularValues[index] / scale, value));
      assert.deepEqual(cumulative.map(Math.round), [75, 100]);
    }
  });

  it("refuses gaps and zeros", () => {
    assertRefused(() => spectrum([[1, NaN]]), /lacks 1/);
    assertRefused(() => spectrum([[0, 0]]), /no spectrum/);
  });
});
