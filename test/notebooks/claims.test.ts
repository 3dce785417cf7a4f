import assert from "node:assert/strict";
import { allOf, isLower, isLowerIn } from "../../notebooks/support/claims";

describe("the notebooks' verdicts", () => {
  it("call a near tie on one seed a tie", () => {
    assert.deepEqual(
      [isLower(0.988, 0.989), isLower(0.9, 1), isLower(1, 0.9), isLower(0, 0)],
      ["tie", true, false, "tie"],
    );
    assert.deepEqual(
      [allOf([true, true]), allOf([true, "tie"]), allOf(["tie", false])],
      [true, "tie", false],
    );
  });

  it("call it a tie when seeds disagree, whatever the means", () => {
    const errors = { a: [1, 1], b: [1.001, 1.001], c: [9, 0.9] };
    const rows = Object.entries(errors).flatMap(([label, all]) =>
      all.map((rmse, seed) => ({ label, seed, rmse })),
    );
    const judge = (own: string, rival: string) =>
      isLowerIn(
        { rows, seeds: [0, 1], settings: [] } as never,
        { label: own, metric: "rmse" } as never,
        { label: rival, metric: "rmse" } as never,
      );
    assert.deepEqual([judge("a", "b"), judge("b", "a"), judge("a", "c")], [true, false, "tie"]);
  });
});
