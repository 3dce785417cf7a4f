import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { createMonitor, decompose, detect, forecast, restoreMonitor } from "../../src";
import { listHolidays } from "../../src/routine/holiday-names";
import { assertNear, assertRefused } from "../support/assertions";
import { byDay, onWallClock } from "../support/causes";
import { csv, saved, transposed } from "../support/data-files";
import { firstSteps, pushAll, watched } from "../support/online";
import { weeksOfCounts } from "../support/weeks";

describe("the wall clock", () => {
  for (const [timeZone, monday, change] of [
    ["Europe/Berlin", "2024-09-30", "later after 2024-10-27"],
    ["America/Chicago", "2024-02-12", "earlier after 2024-03-10"],
    ["Australia/Adelaide", "2024-03-11", "later after 2024-04-07"],
  ]) {
    it(`is kept in ${timeZone}, by offsets or by name, and is hinted at without them`, async () => {
      const { data, timeLabels } = onWallClock(timeZone, monday);
      const rows = transposed(data.matrix.to2DArray()).map((row, step) => [timeLabels[step], ...row]);
      const file = saved(csv([["time", "a", "b", "c"], ...rows]));
      for (const { events, warnings } of [await detect(file), await detect(data, { timeZone })])
        assert.deepEqual({ events, warnings }, { events: [], warnings: [] });
      const { events, warnings } = await detect(data);
      assert.ok(events.length > 0);
      assert.match(warnings.join(), new RegExp(`an hour ${change}`));
    });
  }

  it("is kept by a monitor, also once restored, and by a forecast across the change", () => {
    const [timeZone, from] = ["Europe/Berlin", 25 * 24];
    const { data, usual } = onWallClock(timeZone, "2024-09-30");
    const { opened, results } = watched(data, from, { timeZone });
    assert.deepEqual(opened, []);
    assert.ok(watched(data, from).opened.length > 2);
    const restored = restoreMonitor(createMonitor(firstSteps(data, from), { timeZone }).save());
    assert.deepEqual(pushAll(restored, data), results);

    const truth = usual.subMatrix(0, 2, from, from + 119);
    const misses = Matrix.sub(forecast(firstSteps(data, from), { timeZone, horizon: 120 }).forecast, truth);
    assert.ok(misses.norm() / Math.sqrt(truth.sum()) < 0.6);
  });

  it("refuses a zone that does not exist", async () => {
    await assert.rejects(
      decompose(weeksOfCounts().data, { timeZone: "Mars/Olympus" }),
      /`timeZone` is "Mars\/Olympus"/,
    );
  });
});

describe("holidays", () => {
  const year = [Date.UTC(2024, 0, 1), Date.UTC(2024, 11, 31)];

  it("come by the name of a country or a region", () => {
    const germany = ["01-01", "03-29", "04-01", "05-01", "05-09", "05-20", "10-03", "12-25", "12-26"];
    const [whole, bavaria] = ["DE", "de-by"].map((name) =>
      listHolidays(name, year)!.map((date) => date.slice(5)),
    );
    assert.deepEqual(whole, germany);
    assert.ok(["01-06", "05-30", "11-01"].every((date) => bavaria.includes(date)));
    assertRefused(() => listHolidays("US-XX", year), /no known place; give US, US-AL/);
  });

  it("by name are no events, though a closure on one is", async () => {
    const { data, scale } = weeksOfCounts({ days: 35 });
    // Good Friday and Easter Monday take the Sunday's counts.
    for (const day of [25, 28])
      data.matrix.setSubMatrix(
        weeksOfCounts({ seed: day }).data.matrix.subMatrix(0, 2, 24 * 6, 24 * 7 - 1),
        0,
        24 * day,
      );
    assert.deepEqual((await detect(data, { holidays: "DE" })).events, []);
    scale([1], 24 * 28 + 10, 8, 0);
    const { events, effects } = await detect(data, { holidays: "DE" });
    assert.deepEqual(
      events.map(({ sensors, start, end }) => [sensors, start % 24, end % 24]),
      [[[1], 10, 17]],
    );
    assert.ok(effects!.holidays.get(0, 24 * 25 + 8) < -200);
    assert.equal(effects!.holidays.get(0, 24 * 24 + 8), 0);
  });

  it("in daily data are forecast like the other holidays, or like a Sunday where there was none", () => {
    const days = [30, 59, 93, 142];
    const { first, data } = byDay(150, (day) => (days.includes(day) ? 200 : 1000));
    const holidays = days.map((day) => new Date(data.times[day]).toISOString().slice(0, 10));
    const made = forecast(first(140), { horizon: 4, holidays });
    made.forecast.getRow(0).forEach((value, ahead) => assertNear(value, ahead === 2 ? 200 : 1000, 25));
    assertNear(made.effects!.holidays.get(0, 2), -800, 25);
    assertNear(forecast(first(28), { horizon: 3, holidays }).forecast.get(0, 2), 700, 25);
    assertNear(forecast(first(94), { holidays }).forecast.get(0, 0), 1000, 25);
  });
});
