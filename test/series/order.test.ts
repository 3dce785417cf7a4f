import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { largestFirst } from "../../src/series/order";

describe("largestFirst", () => {
  it("orders as a stable sort does, over many magnitudes and with ties", () => {
    const random = seedrandom("order");
    const sizes = Array.from(
      { length: 3000 },
      () => Math.floor(20 * random()) * 2 ** Math.floor(80 * random() - 40),
    );
    assert.deepEqual(
      [...largestFirst(sizes)],
      [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]),
    );
    assert.equal(largestFirst([]).length, 0);
  });
});
