import assert from "node:assert/strict";
import { timeAxis } from "../../src/figures/time-axis";
import { spanLabeller, timeBreaks, timeLabeller } from "../../src/figures/time-labels";

const HOUR = 3_600_000;
/** Thursday 7 March 2024, Friday and Monday, from 06:00 to 17:00. */
const times = [7, 8, 11].flatMap((day) =>
  Array.from({ length: 12 }, (_, slot) => Date.UTC(2024, 2, day) + (6 + slot) * HOUR),
);

describe("time on figures", () => {
  it("ticks each step with its own date when nights and weekends are absent", () => {
    const { tickvals, ticktext } = timeAxis(times, 0, 35, 3);
    assert.deepEqual((tickvals as number[]).map(Math.round), [0, 12, 24]);
    assert.deepEqual(ticktext, ["Thu 7 Mar<br>2024", "Fri 8 Mar", "Mon 11 Mar"]);
    assert.deepEqual(timeBreaks(times, 0, 35), [12, 24]);
  });

  it("names a step as finely as the data needs", () => {
    assert.equal(timeLabeller(times)(13), "Fri 8 Mar 2024 07:00");
    assert.equal(timeLabeller(["2024-03-07", "2024-03-08"])(1), "Fri 8 Mar 2024");
    assert.equal(timeLabeller(["2024-03-01", "2024-04-01"])(1), "Apr 2024");
    assert.equal(timeLabeller(["2024-03-07 06:00:30"])(0), "Thu 7 Mar 2024 06:00:30");
    assert.equal(timeLabeller(["week 1", "week 2"])(1), "week 2");
    assert.equal(timeLabeller()(4), "step 4");
  });

  it("names a stretch without repeating its date", () => {
    assert.equal(spanLabeller(times)(0, 2), "Thu 7 Mar 2024 06:00 to 08:00");
    assert.equal(spanLabeller(times)(0, 12), "Thu 7 Mar 2024 06:00 to Fri 8 Mar 2024 06:00");
    assert.equal(spanLabeller()(3, 5), "steps 3 to 5");
  });
});
