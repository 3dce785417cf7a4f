import assert from "node:assert/strict";
import seedrandom from "seedrandom";
import { readRecording } from "../../src/io/read/recording";
import { assertUnread, assertValues, csv, read, saved, transposed } from "../support/data-files";
import { BY_STEP, FLOWS, NAMES, records, TIMES } from "../support/small-table";

describe("a bare matrix", () => {
  it("has time on its longer axis, unless told", async () => {
    for (const rows of [FLOWS, BY_STEP]) assertValues(await read(csv(rows)), FLOWS);
    assertValues(await read(csv(FLOWS), { timeAxis: "rows" }), BY_STEP);
  });

  it("keeps an empty first value, an empty step and an empty last sensor", async () => {
    assertValues(await read(",2,3\n4,5,6\n"), [
      [NaN, 2, 3],
      [4, 5, 6],
    ]);
    assertValues(await read("1,2\n,\n5,6\n7,9\n"), [
      [1, NaN, 5, 7],
      [2, NaN, 6, 9],
    ]);
    assertValues(await read("4,2,3\n,,\n"), [
      [4, 2, 3],
      [NaN, NaN, NaN],
    ]);
    assertValues(await read("\n2\n\n4\n"), [[NaN, 2, NaN, 4]]);
  });

  it("never loses a row or a column to a header or an index", async () => {
    const random = seedrandom("bare");
    const kinds = [
      (i: number, t: number) => (i + 1) * (t + 1),
      (i: number, t: number) => 100 * i + t,
      (i: number, t: number) => Math.round((i === 0 ? 9000 : 60) * (2 + Math.sin(t) + random() / 4)),
      () => Math.round(1000 * random()),
      () => (random() < 0.2 ? NaN : 80 * random()),
      () => 7,
    ];
    for (let trial = 0; trial < 120; trial++) {
      const [sensors, steps] = [1 + Math.floor(12 * random()), 14 + Math.floor(60 * random())];
      const cell = kinds[trial % kinds.length];
      const rows = Array.from({ length: sensors }, (_, i) =>
        Array.from({ length: steps }, (_, t) => cell(i, t)),
      );
      for (const row of rows) row[steps - 1] ||= 1;
      for (const layout of [rows, transposed(rows)]) assertValues(await read(csv(layout)), rows);
    }
  });

  it("names the place of a fault", async () => {
    await assertUnread("", /is empty/);
    await assertUnread("1,2,3\n4,5\n7,8,9\n", /line 2 has 2 cells but line 1 has 3/);
    await assertUnread("1,2,3\n4,5\n", /line 2 has 2 cells/);
    await assertUnread("1,2\n3,4,5\n6,7,8\n", /line 1 has 2 cells but line 2 has 3/);
    await assertUnread("1,2,3\n4,abc,6\n", /line 2, column 2: "abc" is not a number/);
    await assertUnread("1,2,3\nabc,5,6\n", /line 2, column 1: "abc"/);
    await assertUnread("1,abc,3\n4,5,6\n7,8,9\n", /line 1, column 2: "abc"/);
    await assertUnread("1,2,3\n4,5,-Infinity\n", /line 2, column 3: "-Infinity" is not a finite number/);
    await assertUnread("1,2\n0x1F,4\n5,6\n", /"0x1F" is not a number/);
    await assertUnread('1,2\n"3,4\n5,6\n', /line 2 has a quote that is not closed/);
    await assertUnread("a,b,c\n1,2,3\n4,5\n", /line 3 has 2 cells/);
  });
});

describe("a wide table", () => {
  it("has a header, a time column or both", async () => {
    const timed = BY_STEP.map((row, step) => [TIMES[step], ...row]);
    const [header, column, both] = await Promise.all(
      [[NAMES, ...BY_STEP], timed, [["time", ...NAMES], ...timed]].map((rows) => read(csv(rows))),
    );
    for (const data of [header, column, both]) assertValues(data, FLOWS);
    assert.deepEqual([header.sensorNames, header.timeLabels], [NAMES, undefined]);
    assert.deepEqual([column.sensorNames, column.timeLabels], [undefined, TIMES]);
    assert.deepEqual(
      [both.sensorNames, both.timeLabels, both.interval, both.period],
      [NAMES, TIMES, 3_600_000, 24],
    );
  });

  it("may have sensors down the rows, with or without times across", async () => {
    const named = FLOWS.map((row, sensor) => [NAMES[sensor], ...row]);
    for (const rows of [named, [["station", ...TIMES], ...named], [["", ...TIMES.keys()], ...named]]) {
      const data = await read(csv(rows));
      assertValues(data, FLOWS);
      assert.deepEqual(data.sensorNames, NAMES);
    }
  });

  it("does not take numeric ids or an index for data", async () => {
    const ids = ["773869", "767541", "717447"];
    const indexed = BY_STEP.map((row, step) => [step, ...row]);
    const timed = BY_STEP.map((row, step) => [TIMES[step], ...row]);
    const tables = [
      [ids, ...BY_STEP],
      [["", ...ids], ...indexed],
      [["", ...ids], ...timed],
      [["", "time", ...ids], ...timed.map((row, step) => [step, ...row])],
    ];
    for (const rows of tables) {
      const data = await read(csv(rows));
      assertValues(data, FLOWS);
      assert.deepEqual(data.sensorNames, ids);
    }
    assertValues(await read(csv([[...TIMES.keys()], ...FLOWS])), FLOWS);
    assertValues(await read(csv([NAMES, ...indexed], " ")), FLOWS);
  });

  it("warns that a lone column's first 0 may be the heading of an unnamed pandas series", async () => {
    const text = csv([0, ...FLOWS[0]].map((value) => [value]));
    const doubted = await read(text);
    assertValues(doubted, [[0, ...FLOWS[0]]]);
    assert.match(doubted.warnings.join(), /line 1 .* is read as data; .* give `header` yes/);
    assertValues(await read(text, { header: "yes" }), [FLOWS[0]]);
    assert.deepEqual((await read(text, { header: "no" })).warnings, []);
  });

  it("takes a first column of elapsed time for labels, whatever its heading", async () => {
    for (const first of [0, 300]) {
      const text = csv([["seconds", ...NAMES], ...BY_STEP.map((row, step) => [first + 300 * step, ...row])]);
      const data = await read(text);
      assertValues(data, FLOWS);
      assert.equal(data.timeLabels![1], String(first + 300));
      assert.match(data.warnings.join(), /"seconds" .* is read as labels/);
      assert.equal((await read(text, { index: "no" })).matrix.rows, 4);
    }
  });

  it("finds dates written as numbers under any heading, with a row absent", async () => {
    const unix = (time: string) => Date.parse(`${time}Z`) / 1000;
    const compact = (time: string) => time.replace(/\D/g, "");
    for (const write of [unix, compact, (time: string) => compact(time).slice(0, 10)]) {
      const rows = BY_STEP.map((row, step) => [write(TIMES[step]), ...row]).toSpliced(4, 1);
      const data = await read(csv([["measured", ...NAMES], ...rows]));
      assertValues(
        data,
        FLOWS.map((row) => row.with(4, NaN)),
      );
      assert.deepEqual([data.timeLabels, data.interval], [TIMES, 3_600_000]);
    }
    const long = await read(csv(records().map(({ time, name, value }) => [unix(time), name, value])));
    assertValues(long, FLOWS);
    assert.deepEqual(long.timeLabels, TIMES);
  });

  it("obeys `header`, `index` and `value`", async () => {
    assertValues(await read(csv([[20, 12, 60], ...BY_STEP]), { header: "yes" }), FLOWS);
    assert.equal(
      (await read(csv([[773869, 767541, 717447], ...BY_STEP]), { header: "no" })).matrix.columns,
      11,
    );
    const indexed = csv(BY_STEP.map((row, step) => [step, ...row]));
    assertValues(await read(indexed), FLOWS);
    assert.equal((await read(indexed, { index: "no" })).matrix.rows, 4);
    assertValues(await read(csv([NAMES, ...BY_STEP]), { value: "West,East" }), [FLOWS[2], FLOWS[0]]);
  });

  it("leaves out columns that follow from the time, but not a sensor with such a name", async () => {
    const rows = BY_STEP.map((row, step) => [TIMES[step], step + 6, "Wednesday", ...row]);
    const data = await read(csv([["time", "hour", "weekday", "NO", "t", "id"], ...rows]));
    assertValues(data, FLOWS);
    assert.match(data.notes.join(), /Left out.*"hour" and "weekday"/);
  });

  it("may have a row a day and a column for each time of day", async () => {
    const data = await read(
      "station,date,06:00,07:00\nA,2024-03-13,1,2\nA,2024-03-14,3,4\nB,2024-03-13,5,6\n",
    );
    assertValues(data, [
      [1, 2, 3, 4],
      [5, 6, NaN, NaN],
    ]);
  });
});

describe("a layout", () => {
  const flows = (step) => [400 + ((step * 37) % 11), 130 + ((step * 5) % 7)];
  const rows = Array.from({ length: 48 }, (_, step) => [new Date(step * 36e5).toISOString(), ...flows(step)]);

  it("goes by the values where a sensor's heading could name a column of ids", async () => {
    for (const names of [["road", "rail"], ["zone", "link"], ["station"], ["id", "flow"]]) {
      const body = rows.map((row) => row.slice(0, names.length + 1));
      // Neither a repeated row nor the whole file twice makes it long.
      for (const again of [[], body.slice(0, 1), body]) {
        const data = await read(csv([["time", ...names], ...body, ...again]));
        assert.deepEqual([data.sensorNames, data.matrix.columns], [names, 48]);
      }
    }
    const untimed = rows.map((_, step) => [400 + (step % 40), flows(step)[1]]);
    assert.deepEqual((await read(csv([["road", "rail"], ...untimed]))).sensorNames, ["road", "rail"]);
    const long = rows.flatMap(([time, ...values], step) =>
      values.slice(0, step < 12 ? 2 : 1).map((value, id) => [time, id + 7, value]),
    );
    assert.deepEqual((await read(csv([["time", "road", "flow"], ...long]))).sensorNames, ["7", "8"]);
  });

  it("is a plain value, with its columns counted from 1", async () => {
    const long = rows.flatMap(([time, ...values]) => values.map((value, at) => [value, "AB"[at], time]));
    const { tableLayout } = await readRecording(saved(csv([["n", "stop", "at"], ...long], ";")));
    assert.deepEqual(tableLayout, {
      ...{ kind: "long", hasTimes: true, time: [3], sensor: [2], values: [1] },
      ...{ width: 3, headings: ["n", "stop", "at"], delimiter: ";" },
    });
  });
});
