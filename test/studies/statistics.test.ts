import assert from "node:assert/strict";
import {
  averageRanks,
  criticalDifference,
  criticalValue,
  describeSample,
  fewestToTell,
  friedman,
  holm,
  wilcoxon,
} from "../../src/studies/results/statistics";
import { chiSquareTail, rangeQuantile, studentQuantile } from "../../src/studies/results/distributions";
import { cliques } from "../../src/studies/results/rank-figures";
import { Random } from "../../src/tensor/random";
import { assertNear } from "../support/assertions";

describe("the distributions", () => {
  it("give SciPy's values to ten digits, and 0 for a tail too small to hold", () => {
    for (const [found, known] of [
      [studentQuantile(0.975, 1), 12.706204736174694],
      [studentQuantile(0.975, 9), 2.262157162798205],
      [studentQuantile(0.975, 1000), 1.9623390808264083],
      [chiSquareTail(0.5, 1), 0.47950012218695337],
      [chiSquareTail(30, 12), 0.0027924293327009145],
      [chiSquareTail(300, 5), 1.0015302305957817e-62],
      [rangeQuantile(0.95, 2), 2.771807648699355],
      [rangeQuantile(0.95, 13), 4.684919847313499],
      [rangeQuantile(0.95, 100), 6.084637537173171],
    ])
      assertNear(found / known, 1, 1e-10);
    assert.deepEqual([chiSquareTail(0, 3), chiSquareTail(5000, 3)], [1, 0]);
  });
});

describe("statistics over seeds", () => {
  it("gives the tabled 97.5% points of Student's t", () => {
    const tabled = { 1: 12.7062, 2: 4.3027, 3: 3.1824, 4: 2.7764, 9: 2.2622, 30: 2.0423, 1000: 1.9623 };
    for (const [freedom, point] of Object.entries(tabled))
      assertNear(criticalValue(Number(freedom)), point, 1e-4);
  });

  it("gives the mean, the sample's deviation and the interval", () => {
    const { mean, sd, low, high } = describeSample([1, 3, 5]);
    assert.deepEqual([mean, sd], [3, 2]);
    assertNear(low!, 3 - 4.9683, 1e-4);
    assertNear(high!, 3 + 4.9683, 1e-4);
  });

  it("claims no spread from one value, and no mean from none", () => {
    assert.deepEqual(describeSample([7]), { mean: 7, sd: null, low: null, high: null });
    assert.equal(describeSample([]).mean, null);
  });
});

describe("tests across data sets", () => {
  it("gives Wilcoxon's p as the share of all choices of signs that are as extreme, with ties and zeros", () => {
    const random = new Random(1, "signed ranks");
    for (let trial = 0; trial < 40; trial++) {
      const differences = Array.from({ length: random.integer(1, 9) }, () => random.integer(-3, 5));
      const signed = differences.filter(Boolean);
      const ranks = averageRanks(signed.map(Math.abs));
      const size = (isUp) => Math.abs(ranks.reduce((sum, rank, at) => sum + (isUp(at) ? rank : -rank), 0));
      const choices = [...Array(2 ** ranks.length).keys()];
      const extreme = choices.filter(
        (bits) => size((at) => (bits >> at) & 1) >= size((at) => signed[at] > 0),
      );
      assertNear(wilcoxon(differences), extreme.length / choices.length);
    }
  });

  it("shares ranks among equals, and corrects as Holm does", () => {
    assert.deepEqual(averageRanks([5, Infinity, -0, 5, 0, Infinity]), [3.5, 5.5, 1.5, 3.5, 1.5, 5.5]);
    assert.deepEqual(holm([0.04, 0.01, 0.6, 0.035, 0.7]), [0.14, 0.05, 1, 0.14, 1]);
    assert.deepEqual([1, 3, 28].map(fewestToTell), [6, 7, 11]);
  });

  it("gives Friedman's test and Nemenyi's difference their known values", () => {
    // With 2 degrees of freedom the tail is exp(-x / 2).
    const { statistic, p } = friedman(Array(4).fill([1, 2, 3]));
    assertNear(statistic!, 8);
    assertNear(p!, Math.exp(-4));
    assert.equal(friedman(Array(4).fill([2, 2, 2])).p, null);
    assertNear(criticalDifference(2, 9), 1.959964 / 3, 1e-5);
    assertNear(criticalDifference(4, 14), 1.25, 5e-3);
  });

  it("joins each longest run of models that the tests cannot tell apart", () => {
    const apart = ["ca", "bd", "ae", "de"].map(([name, versus]) => ({ name, versus, p_holm: 0.05 }));
    const tests = [...apart, { name: "a", versus: "b", p_holm: 0.051 }];
    assert.deepEqual(cliques([..."abcde"], tests), [
      [0, 1],
      [1, 2],
      [2, 3],
    ]);
  });
});
