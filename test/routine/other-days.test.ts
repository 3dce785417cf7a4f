import assert from "node:assert/strict";
import { groupMedians, meanNearSlots, sumOtherDays } from "../../src/routine/other-days";
import { assertNear } from "../support/assertions";
import { mean, normalNoise, sum } from "../support/seeds";
import { range } from "../support/weeks";

const [DAYS, SLOTS] = [23, 5];
const folded = normalNoise(DAYS * SLOTS);
const placeOf = (cell) => [Math.floor(cell / SLOTS), cell % SLOTS];

describe("other days", () => {
  it("are summed as the double sum does, with no day of group -1", () => {
    const groupOf = range(DAYS).map((day) => (day === 9 ? -1 : Number(day % 7 >= 5)));
    for (const gap of [-1, 0, 3, DAYS]) {
      for (const memory of [2, Infinity]) {
        sumOtherDays(folded, groupOf, gap, memory).forEach((actual, cell) => {
          const [day, slot] = placeOf(cell);
          const terms = range(DAYS)
            .filter((other) => day !== 9 && groupOf[other] === groupOf[day] && Math.abs(other - day) > gap)
            .map((other) => folded[other * SLOTS + slot] * Math.exp(-Math.abs(other - day) / memory));
          assertNear(actual, sum(terms));
        });
      }
    }
  });

  it("are smoothed within each day, whose ends stand for the slots beyond", () => {
    for (const reach of [0, 1, 7]) {
      meanNearSlots(folded, SLOTS, reach).forEach((actual, cell) => {
        const [day, slot] = placeOf(cell);
        const near = range(2 * reach + 1, slot - reach).map((at) => Math.max(0, Math.min(SLOTS - 1, at)));
        assertNear(actual, mean(near.map((at) => folded[day * SLOTS + at])));
      });
    }
  });

  it("have a median by group, where enough of them have a value", () => {
    const values = Float64Array.of(1, 7, 50, NaN, 2, 9);
    assert.deepEqual([...groupMedians(values, [0, 1, 0, 1, 0, 1], 3)], [2, NaN, 2, NaN, 2, NaN]);
  });
});
