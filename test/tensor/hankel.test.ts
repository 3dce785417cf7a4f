import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { hankelCounts, hankelize, inverseHankelize } from "../../src/tensor/plain";
import { assertClose, randomMatrix } from "../support/tensors";

describe("Hankelization", () => {
  it("shifts each slice by one step", () => {
    const slices = hankelize([[1, 2, 3, 4]], 2).map((slice) => slice.to2DArray());
    assert.deepEqual(slices, [[[1, 2, 3]], [[2, 3, 4]]]);
  });

  it("averages the copies of a cell in a tensor that is not Hankel", () => {
    assert.deepEqual(inverseHankelize([[[1, 2, 3]], [[10, 20, 30]]]).to2DArray(), [[1, 6, 11.5, 30]]);
  });

  it("is undone by its inverse for every tau", () => {
    const matrix = randomMatrix(seedrandom("hankel"), 3, 11);
    for (let tau = 1; tau <= 11; tau++) assertClose(inverseHankelize(hankelize(matrix, tau)), matrix);
  });

  it("counts how often each step appears", () => {
    const steps = Array.from({ length: 10 }, (_, step) => step);
    for (let tau = 1; tau <= 10; tau++) {
      const entries = hankelize([steps], tau).flatMap((slice) => slice.to1DArray());
      const tally = steps.map((step) => entries.filter((entry) => entry === step).length);
      assert.deepEqual(hankelCounts(10, tau), tally);
    }
  });

  it("refuses a bad tau or matrix", () => {
    for (const tau of [0, -1, 1.5, NaN, 4]) {
      assert.throws(() => hankelize([[1, 2, 3]], tau), {
        name: "InputError",
        message: RegExp(`tau.* ${tau}`),
      });
    }
    for (const matrix of [[], [[]], [[1, 2], [3]], [1, 2], [[1, "2"]], [[null]], null]) {
      assert.throws(() => hankelize(matrix as number[][], 1), { name: "InputError" });
    }
  });
});
