import assert from "node:assert/strict";
import { tiesOf } from "../../src/models/family/penalties/fused";
import { Fusion } from "../../src/tensor/fusion";
import { Random } from "../../src/tensor/random";
import { shrink } from "../../src/tensor/shrink";
import { assertNear } from "../support/assertions";
import { plainFused } from "../twins/fusion";

const TO_THE_END = { tolerance: 1e-12, rounds: 20_000 };

describe("the fused penalty", () => {
  it("ties a reading to the last one across a gap, and to a neighbour's once", () => {
    const values = Float64Array.of(1, NaN, 1, NaN, 1, 1);
    const links = [
      [0, 1],
      [1, 0],
      [1, 1],
    ].map(([from, to]) => ({ from, to }));
    assert.deepEqual([...tiesOf({ sensors: 2, steps: 3, values }, links)], [0, 2, 4, 5, 2, 5]);
  });

  it("takes 1 + 2 w / n off a run of n cells", () => {
    const values = Float64Array.of(0, 0, 9, 9, 9, 9, 0, 0);
    new Fusion(8, tiesOf({ sensors: 1, steps: 8, values }, []), 0.5, 1).pull(
      values,
      new Float64Array(8).fill(1),
      TO_THE_END,
    );
    values.forEach((value, cell) => assertNear(shrink(value, 1), cell > 1 && cell < 6 ? 7.75 : 0, 1e-9));
  });

  for (const seed of [1, 2, 3]) {
    it(`equals its plain twin and meets its optimality conditions, with links, gaps and uneven limits, on seed ${seed}`, () => {
      const random = new Random(seed, "fusion");
      const draw = (value) => new Float64Array(4 * 25).map(value);
      const values = draw(() => (random.uniform() < 0.1 ? NaN : 0));
      const ends = tiesOf(
        { sensors: 4, steps: 25, values },
        [1, 2, 3].map((to) => ({ from: to >> 1, to })),
      );
      const rest = draw((_, cell) => random.uniform(-2, 2) + 4 * Math.sin(cell / 4));
      const limits = draw(() => random.uniform(0.2, 1.5));
      const [fusion, moved] = [new Fusion(100, ends, 0.7, 1), rest.slice()];
      fusion.pull(moved, limits, TO_THE_END);
      const sparse = moved.map((value, cell) => shrink(value, limits[cell]));
      plainFused(rest, limits, ends, 0.7, 3000).forEach((value, cell) =>
        assertNear(sparse[cell], value, 1e-7),
      );

      const isSubgradient = (slope, at) =>
        Math.abs(slope) <= 1 + 1e-7 && (Math.abs(at) < 1e-7 || slope * Math.sign(at) > 1 - 1e-7);
      const slopes = rest.map((value, cell) => (value - sparse[cell]) / limits[cell]);
      let fused = 0;
      fusion.pulls.forEach((pull, tie) => {
        const [one, other] = ends.subarray(2 * tie);
        assert.ok(isSubgradient(pull, sparse[one] - sparse[other]), `tie ${tie}`);
        slopes[one] -= 0.7 * pull;
        slopes[other] += 0.7 * pull;
        fused += +(sparse[one] !== 0 && Math.abs(sparse[one] - sparse[other]) < 1e-7);
      });
      slopes.forEach((slope, cell) => assert.ok(isSubgradient(slope, sparse[cell]), `cell ${cell}`));
      assert.ok(fused > 5 && sparse.includes(0));
    });
  }
});
