import assert from "node:assert/strict";
import { betterIn, isFound } from "../../notebooks/support/ablation";
import { PARTS } from "../../src/models/ht-stable";
import { shippedNotebooks } from "../support/notebooks";

describe("the ablation", () => {
  it("credits a part only where it is clearly better on every seed", () => {
    const rival = { precision: 0.5, events: NaN, L: 10 };
    const runs = [
      { precision: 0.9, events: NaN, L: 9.9 },
      { precision: 0.6, events: NaN, L: 15 },
    ];
    assert.deepEqual(betterIn(runs, [rival, rival]), ["precision"]);
    assert.deepEqual(betterIn([rival], runs.slice(1)), ["L"]);
  });

  it("finds an event by one report at its time, with half of its sensors", () => {
    const truth = { start: 10, end: 12, sensors: [0, 1, 2, 3] };
    const at = (start: number, ...sensors: number[]) => ({ start, end: start + 5, sensors });
    assert.ok(isFound(truth, [at(12, 1, 3)]));
    assert.ok(!isFound(truth, [at(13, 1, 3), at(4, 1, 3), at(10, 0, 9), at(10, 1)]));
  });

  it("tries every stage of ht-stable", () => {
    const { notebook } = shippedNotebooks().find(({ name }) => name.includes("ablations"))!;
    const code = notebook.cells.map(({ source }) => source).join("\n");
    assert.deepEqual(
      PARTS.filter((part) => code.includes(`["${part}", "`)),
      [
        "routine",
        "shifts",
        "network",
        "common",
        "hankel",
        "windows",
        "lasting",
        "links",
        "habit",
        "test",
        "smoothing",
      ],
    );
  });
});
