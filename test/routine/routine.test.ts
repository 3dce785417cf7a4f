import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { decompose, findEvents, hideCells } from "../../src";
import { assertRate } from "../support/seeds";
import { range, weeksOfCounts } from "../support/weeks";

/** The routine's RMS error in units of the counts' own noise. One other day alone would give 1. */
const errorOf = (routine, usual) =>
  Matrix.sub(routine, usual).div(Matrix.sqrt(usual)).norm() / Math.sqrt(usual.size);

function assertFollows(result, usual, most = 0.6) {
  const error = errorOf(result.routine, usual);
  assert.ok(error < most, `the routine is off by ${error} noise levels`);
  assert.deepEqual(findEvents(result), []);
}

describe("the routine", () => {
  it("tells weekends from working days by the dates", () =>
    assertRate(4, 5, async (seed) => {
      const { data, usual } = weeksOfCounts({ seed });
      const result = await decompose(data);
      assert.match(result.notes.join(), /Mon Tue Wed Thu Fri; Sat Sun/);
      assertFollows(result, usual);
    }));

  it("finds a week of 7 days in bare data that starts on a Thursday, and none where days are alike", async () => {
    const { data, usual } = weeksOfCounts({ days: 31 });
    const fromThursday = (matrix) => matrix.subMatrix(0, 2, 72, matrix.columns - 1);
    const result = await decompose(fromThursday(data.matrix), { tau: 24 });
    assert.match(result.notes.join(), /week of 7/);
    assertFollows(result, fromThursday(usual));
    const alike = await decompose(weeksOfCounts({ week: 5 }).data.matrix);
    assert.match(alike.notes.join(), /do not show a week/);
  });

  it("finds a week of 5 days, so that busy Fridays are no events", () =>
    assertRate(4, 5, async (seed) => {
      const { data, scale } = weeksOfCounts({ week: 5, days: 25, seed });
      for (const day of [4, 9, 14, 19, 24]) scale(range(3), 24 * day + 15, 9, 1.5);
      const result = await decompose(data.matrix, { tau: 24 });
      assert.match(result.notes.join(), /week of 5/);
      assert.deepEqual(findEvents(result), []);
    }));

  it("copes with gaps", async () => {
    const { data, usual } = weeksOfCounts();
    assertFollows(
      await decompose({ ...data, matrix: hideCells(data.matrix, { share: 0.3 }).data }),
      usual,
      0.8,
    );
  });

  it("follows slow growth", () =>
    assertRate(4, 5, async (seed) => {
      const { data, usual } = weeksOfCounts({ days: 56, growth: 0.5, seed });
      assertFollows(await decompose(data), usual);
    }));

  for (const before of [NaN, 0]) {
    it(`starts when a station opens, after days of ${before}`, () =>
      assertRate(5, 5, async (seed) => {
        const { data, usual } = weeksOfCounts({ days: 42, seed });
        for (const step of range(24 * 21)) data.matrix.set(1, step, before);
        const result = await decompose(data);
        const open = (matrix) => matrix.subMatrix(1, 1, 24 * 21, matrix.columns - 1);
        assert.ok(errorOf(open(result.routine), open(usual)) < 0.8);
        assert.deepEqual(findEvents(result), []);
      }));
  }

  it("starts when a station opens, though staff passed through before", async () => {
    const { data } = weeksOfCounts({ days: 21 });
    for (const step of range(24 * 11)) data.matrix.set(1, step, step % 31 === 12 ? 2 : 0);
    const { routine, ...result } = await decompose(data);
    assert.equal(routine.subMatrix(1, 1, 0, 24 * 11 - 1).max(), 0);
    assert.deepEqual(findEvents({ routine, ...result }), []);
  });

  it("says what a few days cannot tell, and raises no event for it", async () => {
    const week = await decompose(weeksOfCounts({ days: 6 }).data);
    assert.match(week.notes.join(), /cannot tell what is usual on Sat/);
    assert.deepEqual(findEvents(week), []);
    const two = await decompose(weeksOfCounts({ days: 2 }).data);
    assert.match(two.notes.join(), /under 3 periods there is no routine/);
    assert.deepEqual(two.routine, two.lowRank);
  });

  for (const sensors of [1, 12]) {
    it(`expects a listed holiday to differ at ${sensors} sensors, and still finds a closure on another day`, () =>
      assertRate(3, 3, async (seed) => {
        const { data, scale } = weeksOfCounts({ sensors, seed });
        scale(range(sensors), 24 * 9, 24, 0.45);
        scale([0], 24 * 16 + 8, 6, 0);
        const days = async (holidays) =>
          findEvents(await decompose(data, { holidays })).map(({ peakStep }) => Math.floor(peakStep / 24));
        assert.deepEqual((await days([])).sort(), [16, 9]);
        assert.deepEqual(await days(["2024-03-13"]), [16]);
      }));
  }

  it("refuses holidays that are no dates or have no times to go by, and warns of those outside the data", async () => {
    const { data } = weeksOfCounts({ days: 7 });
    await assert.rejects(decompose(data, { holidays: ["2024-02-30"] }), /holds "2024-02-30"/);
    await assert.rejects(decompose(data.matrix, { holidays: ["2024-03-05"] }), /the data has no times/);
    assert.match(
      (await decompose(data, { holidays: ["2023-03-05"] })).warnings.join(),
      /none of the `holidays`/,
    );
  });
});
