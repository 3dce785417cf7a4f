import assert from "node:assert/strict";
import { assertUnread, assertValues, csv, read } from "../support/data-files";
import { FLOWS, NAMES, records, TIMES } from "../support/small-table";

describe("a long table", () => {
  it("has its columns and rows in any order, under any headings or none", async () => {
    const tables = [
      [["time", "sensor", "value"], ...records().map(({ name, time, value }) => [time, name, value])],
      [
        ["n", "where", "when"],
        ...records()
          .reverse()
          .map(({ name, time, value }) => [value, name, time]),
      ],
      records().map(({ name, time, value }) => [name, value, time]),
      [
        ["Date", "Hour", "Station", "Riders"],
        ...records().map(({ name, step, value }) => ["2024-03-13", step + 6, name, value]),
      ],
      [
        ["Date", "Hour", "Station", "Riders"],
        ...records().map(({ name, step, value }) => ["2024-03-13", (step + 6).toExponential(3), name, value]),
      ],
      [
        ["", "year", "month", "day", "time", "stop", "lat", "flow"],
        ...records().map(({ name, time, value }, row) => [
          row,
          2024,
          3,
          13,
          time.slice(11),
          name,
          48.1,
          value,
        ]),
      ],
    ];
    for (const rows of tables) {
      const data = await read(csv(rows));
      assertValues(data, FLOWS);
      assert.deepEqual([data.sensorNames, data.timeLabels], [NAMES, TIMES]);
    }
  });

  it("keeps numeric ids as typed, and sorts them as numbers", async () => {
    const data = await read(
      csv([
        ["at", "camera", "n", "quality"],
        ...records(["007", "12", "101"]).map(({ name, time, value }) => [time, name, value, "good"]),
      ]),
    );
    assertValues(data, FLOWS);
    assert.deepEqual(data.sensorNames, ["007", "12", "101"]);
  });

  it("is split at its commas though every name has a bar", async () => {
    const rows = records(["1|2", "2|3", "3|4"]).map(({ name, time, value }) => [time, name, value]);
    assertValues(await read(csv([["time", "link", "flow"], ...rows])), FLOWS);
  });

  it("counts steps, or days and slots, where it has no dates", async () => {
    assertValues(await read(csv(records().map(({ name, step, value }) => [step, name, value]))), FLOWS);
    const rows = records().map(({ name, step, value }) => [Math.floor(step / 5), step % 5, name, value]);
    const data = await read(csv([["day", "slot", "sensor", "flow"], ...rows]));
    assertValues(data, FLOWS);
    assert.equal(data.period, 5);
  });

  it("joins the columns that together name a sensor", async () => {
    const rows = TIMES.flatMap((time, step) =>
      ["A,in", "A,out", "B,in"].map((name, sensor) => [time, name, FLOWS[sensor][step]]),
    );
    const data = await read(csv([["time", "station,direction", "flow"], ...rows]));
    assertValues(data, FLOWS);
    assert.deepEqual(data.sensorNames, ["A / in", "A / out", "B / in"]);
  });

  it("asks which column to use where there is a choice", async () => {
    const text = csv([
      ["time", "station", "in", "out"],
      ...records().map(({ name, time, value }) => [time, name, value + 1, value]),
    ]);
    await assertUnread(text, /numbers in "in" and "out".*`value`/);
    await assertUnread(text, /no such column; choose among "time", "station"/, { value: "flow" });
    assertValues(await read(text, { value: "OUT" }), FLOWS);
    const numbers = csv(records([5, 6, 9]).map(({ name, step, value }) => [step, name, value]));
    await assertUnread(numbers, /`time` and `sensor`/);
    assertValues(await read(numbers, { time: "1", sensor: "2" }), FLOWS);
  });
});
