import assert from "node:assert/strict";
import { parseStamp } from "../../src/io/time/parse-time";
import { assertUnread, assertValues, csv, read } from "../support/data-files";

const HOUR = 3_600_000;
const table = (times: readonly unknown[]) =>
  csv([["time", "flow"], ...times.map((time, row) => [time, row + 1])]);
const hours = (start: string, count: number, keep: (date: Date) => boolean = () => true) =>
  Array.from({ length: count }, (_, hour) => new Date(Date.parse(`${start}Z`) + hour * HOUR))
    .filter(keep)
    .map((date) => date.toISOString().slice(0, 19));
const counting = (count: number) => Array.from({ length: count }, (_, row) => row + 1);

describe("times", () => {
  it("are read in the forms that people write", () => {
    const forms = [
      "2024-03-13T18:30",
      "2024/3/13 18:30:00.000",
      "13.03.2024 18:30",
      "13 March 2024, 6:30 pm",
      "Wed, Mar 13, 2024 6:30:00 PM",
      "2024年3月13日 18:30",
      "202403131830",
    ];
    for (const text of forms)
      assert.equal(parseStamp(text)?.wall["day-first"], Date.UTC(2024, 2, 13, 18, 30), text);
    for (const text of ["2023-02-29", "2024-03-13 25:00", "Market 12", "May", "12.5"])
      assert.equal(parseStamp(text), undefined, text);
  });

  it("may be Unix times or a spreadsheet's day numbers", async () => {
    for (const times of [
      [1710288000, 1710331200],
      [1710288000000, 1710331200000],
      [45364, 45364.5],
    ]) {
      assert.deepEqual((await read(table(times))).timeLabels, ["2024-03-13 00:00", "2024-03-13 12:00"]);
    }
  });

  it("leave a gap for an absent row, written like the others", async () => {
    const all = hours("2024-03-13T00:00", 6);
    const data = await read(table(all.toSpliced(2, 1)));
    assertValues(data, [[1, 2, NaN, 3, 4, 5]]);
    assert.deepEqual(data.timeLabels, all);
    assertValues(await read(table([10, 15, 25, 30])), [[1, 2, NaN, 3, 4]]);
  });

  it("follow the calendar in monthly data", async () => {
    const data = await read(table(["2023-12-31", "2024-01-31", "2024-03-31", "2024-04-30"]));
    assert.deepEqual([data.timeLabels?.[2], data.period], ["2024-02-29", 12]);
  });

  it("keep out nights and weekends, but not a holiday", async () => {
    const isOpen = (date: Date) =>
      date.getUTCHours() >= 6 && date.getUTCHours() < 22 && date.getUTCDay() % 6 !== 0;
    const open = hours("2024-03-04T00:00", 21 * 24, isOpen);
    const data = await read(table(open.filter((time) => !time.startsWith("2024-03-13"))));
    assert.deepEqual([data.timeLabels, data.period], [open, 16]);
    assert.equal(data.matrix.getRow(0).filter(Number.isNaN).length, 16);
  });

  it("let a day of service run past midnight", async () => {
    const isOpen = (date: Date) => date.getUTCHours() < 19 && date.getUTCDay() % 6 !== 0;
    const open = hours("2024-03-04T00:00", 14 * 24, isOpen).map((time) =>
      new Date(Date.parse(`${time}Z`) + 6 * HOUR).toISOString(),
    );
    assertValues(await read(table(open)), [counting(190)]);
  });

  it("take one absent night for a gap, unless every day starts after it", async () => {
    const isDay = (date: Date) => date.getUTCHours() >= 6;
    assert.equal((await read(table(hours("2024-03-13T12:00", 24, isDay)))).matrix.columns, 24);
    assert.equal((await read(table(hours("2024-03-13T00:00", 48, isDay)))).matrix.columns, 36);
  });

  it("name a time that repeats with another value, and settle it as told", async () => {
    const text = table(["2024-03-13", "2024-03-14", "2024-03-14", "2024-03-15"]);
    await assertUnread(text, /line 4 repeats the time 2024-03-14 of line 3.*`duplicates`/);
    for (const [duplicates, value] of [
      ["first", 2],
      ["last", 3],
      ["mean", 2.5],
      ["sum", 5],
    ] as const) {
      assertValues(await read(text, { duplicates }), [[1, value, 4]]);
    }
    const same = await read("time,flow\n2024-03-13,1\n2024-03-13,1\n2024-03-14,2\n");
    assertValues(same, [[1, 2]]);
    assert.match(same.warnings[0], /line 3 .* same value/);
  });

  it("go through a clock change, with offsets or without", async () => {
    const autumn = ["01:00+02:00", "02:00+02:00", "02:00+01:00", "03:00+01:00"].map(
      (clock) => `2024-10-27T${clock}`,
    );
    const zoned = await read(table(autumn));
    assertValues(zoned, [[1, 2, 3, 4]]);
    assert.deepEqual(zoned.timeLabels, autumn);
    const naive = await read(table(autumn.map((time) => time.slice(0, 16))));
    assertValues(naive, [[1, 2.5, 4]]);
    assert.match(naive.warnings[0], /line 4 .* clocks go back/);
    const daily = ["30T00:00+01:00", "31T00:00+01:00"].map((day) => `2024-03-${day}`);
    assertValues(await read(table([...daily, "2024-04-01T00:00+02:00"])), [[1, 2, 3]]);
  });

  it("name a mistyped year or date with its line", async () => {
    const times = hours("2024-03-13T00:00", 72);
    for (const year of ["2042", "2023", "2204"]) {
      await assertUnread(
        table(times.with(30, year + times[30].slice(4))),
        new RegExp(`line 32: "${year}.*year`),
      );
    }
    for (const row of [0, 30])
      await assertUnread(
        table(times.with(row, "2024-13-45T00:00")),
        new RegExp(`line ${row + 2}: "2024-13-45`),
      );
  });

  it("ask whether the day comes first only where nothing tells", async () => {
    const unclear = table(["01/02/2024", "02/02/2024", "03/02/2024"]);
    await assertUnread(unclear, /"01\/02\/2024" at line 2 could be day-first or month-first.*`dates`/);
    assert.equal((await read(unclear, { dates: "month-first" })).timeLabels?.[2], "2024-03-02");
    const hourly = await read(table(["01/02/2024 23:00", "02/02/2024 00:00", "02/02/2024 01:00"]));
    assert.equal(hourly.timeLabels?.[0], "2024-02-01 23:00");
    await assertUnread(table(["13/02/2024", "02/14/2024"]), /mixes date orders/);
  });

  it("forgive a wavering clock, and gather irregular times when told", async () => {
    const at = (clocks: string) => table(clocks.split(" ").map((clock) => `2024-03-13 ${clock}`));
    const wavering = await read(at("06:00:02 06:04:58 06:10:01 06:20:03 06:25:00"));
    assertValues(wavering, [[1, 2, 3, NaN, 4, 5]]);
    const irregular = at("06:00 06:10 06:20 06:25 06:30 06:47 06:57");
    await assertUnread(irregular, /falls between the steps.*`interval`/);
    assertValues(await read(irregular, { interval: "30min", duplicates: "sum" }), [[10, 18]]);
  });

  it("are given to a bare matrix by `start` and `interval`", async () => {
    const data = await read("5,3,4\n", { start: "2024-03-13 23:30", interval: "15min" });
    assert.deepEqual(
      [data.timeLabels, data.period],
      [["2024-03-13 23:30", "2024-03-13 23:45", "2024-03-14 00:00"], 96],
    );
    await assertUnread("5,3,4\n", /`start` needs `interval`/, { start: "2024-03-13" });
    await assertUnread("5,3,4\n", /`interval` is "15"/, { interval: "15" });
  });
});

describe("a time in ISO 8601", () => {
  it("is read as the same time after a weekday is, or refused alike", () => {
    for (const date of [
      "2024-02-29",
      "2023-02-29",
      "2023-04-31",
      "2023-13-01",
      "2023-01-00",
      "0999-01-01",
      "1969-12-31",
    ])
      for (const clock of ["T00:00", " 23:59:59", "T24:00", " 12:60", "T07:05:60"])
        assert.deepEqual(parseStamp(date + clock), parseStamp(`Mon ${date}${clock}`), date + clock);
    assert.equal(parseStamp("2024-02-29 23:59:59")!.wall["day-first"], Date.UTC(2024, 1, 29, 23, 59, 59));
  });
});
