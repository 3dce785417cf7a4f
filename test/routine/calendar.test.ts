import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { createMonitor, decompose, detect, forecast, readData, restoreMonitor } from "../../src";
import { instantOf, offsetIn } from "../../src/series/time-zone";
import { assertNear } from "../support/assertions";
import { byDay, HOUR, onWallClock } from "../support/causes";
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

  it("knows of the latest changes of law, which Node's own data may lack", () => {
    assert.equal(offsetIn("America/Vancouver", Date.UTC(2026, 11, 1)), -7 * HOUR);
    assert.equal(offsetIn("America/Vancouver", Date.UTC(2025, 11, 1)), -8 * HOUR);
  });

  it("is seen to be that of the times themselves, in spring and in autumn", async () => {
    for (const [timeZone, monday] of [
      ["Europe/Berlin", "2024-03-11"],
      ["America/Chicago", "2024-10-14"],
      ["Europe/Berlin", "2024-02-26"],
    ]) {
      const { data, timeLabels } = onWallClock(timeZone, monday);
      const rows = transposed(data.matrix.to2DArray()).map((row, step) => [
        timeLabels[step].slice(0, 16),
        ...row,
      ]);
      const { events, notes } = await detect(saved(csv([["time", "a", "b", "c"], ...rows])), { timeZone });
      assert.deepEqual(events, []);
      assert.match(notes.join(), new RegExp(`taken to be in ${timeZone}`));
    }
  });

  it("holds for days that start at the local midnight, written in UTC, and their times stay as written", async () => {
    const { data } = byDay(300, (day) => ([95, 98, 116, 136, 147].includes(day) ? 700 : 1000));
    const texts = data.times.map((time) =>
      new Date(instantOf("Europe/Berlin", time)).toISOString().replace(".000", ""),
    );
    const file = saved(csv([["time", "a"], ...texts.map((text, day) => [text, data.matrix.get(0, day)])]));
    const { events, timeLabels } = await detect(file, { holidays: "DE" });
    assert.deepEqual({ events, timeLabels }, { events: [], timeLabels: texts });
    const made = forecast(firstSteps(await readData(file), 114), { holidays: "DE", horizon: 3 });
    made.forecast.getRow(0).forEach((value, ahead) => assertNear(value, ahead === 2 ? 700 : 1000, 30));
  });

  it("refuses an abbreviation, and suggests the zones that use it", async () => {
    for (const [timeZone, meant] of [
      ["BST", /such as Europe\/London/],
      ["est", /America\/New_York/],
      ["IST", /Asia\//],
    ] as const)
      await assert.rejects(decompose(weeksOfCounts().data, { timeZone }), meant);
  });

  it("refuses a zone that does not exist", async () => {
    await assert.rejects(
      decompose(weeksOfCounts().data, { timeZone: "Mars/Olympus" }),
      /`timeZone` is "Mars\/Olympus"/,
    );
  });
});
