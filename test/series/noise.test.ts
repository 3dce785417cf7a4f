import assert from "node:assert/strict";
import { spread } from "../../src/series/noise";
import { assertNear } from "../support/assertions";
import { normalNoise } from "../support/seeds";

describe("the spread", () => {
  it("is the standard deviation of normal noise, at any scale and length", () => {
    for (const [seed, length, size] of [
      [1, 3000, 1],
      [2, 3000, 1e-9],
      [3, 50_000, 1e9],
    ])
      assertNear(spread(normalNoise(length, seed).map((value) => size * value)) / size, 1, 0.05);
  });

  it("is little moved by wild values, and leaves gaps out", () => {
    const every = (steps, odd) => normalNoise(4000).map((value, step) => (step % steps ? value : odd));
    assertNear(spread(every(50, 1e4)), 1, 0.1);
    assertNear(spread(every(2, NaN)), 1, 0.05);
    assert.equal(spread(every(1, NaN)), 0);
  });
});
