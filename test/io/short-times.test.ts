import assert from "node:assert/strict";
import { assertUnread, csv, read } from "../support/data-files";
import {
  assertHourly,
  daily,
  DATES,
  FLOWS,
  HOUR,
  long,
  longRows,
  pad,
  random,
  range,
  said,
  wide,
} from "../support/published-tables";

describe("times of day", () => {
  const twelve = (hour: number) => `${hour % 12 || 12}:00`;
  const spellings: ((hour: number) => unknown)[] = [
    (hour) => `${pad(hour)}00`,
    (hour) => `${pad(hour)}00-${pad(hour + 1)}00`,
    (hour) => `${pad(hour)}-${pad(hour + 1)}`,
    (hour) => `${pad(hour)}:00 to ${pad(hour)}:59`,
    (hour) => `${twelve(hour)}-${twelve(hour + 1)}${(hour + 1) % 24 < 12 ? "AM" : "PM"}`,
    (hour) => `H${hour}`,
    (hour) => `${pad(hour)}.00.00`,
    (hour) => `X${pad(hour)}.00`,
    (hour) => `${pad(hour)}시-${pad(hour + 1)}시`,
  ];

  it("head columns or fill one, in many spellings", async () => {
    for (const spell of spellings) {
      assertHourly(await read(daily(range(24).map(spell))), 0);
      assertHourly(await read(long(longRows(spell))), 0);
    }
    assertHourly(await read(daily(range(24))), 0);
    assertHourly(await read(daily(range(24, 1))), 1);
  });

  it("may be numbered slots", async () => {
    const data = await read(
      csv([
        ["site", "date", ...range(96).map((slot) => `V${pad(slot)}`)],
        [7, DATES[0], ...range(96)],
      ]),
    );
    assert.deepEqual([data.sensorNames, data.timeLabels![95]], [["7"], "2024-01-30 23:45"]);
  });

  it("are not taken from mere numbers where no column names a sensor", async () => {
    const text = daily(range(24), ["A"]).replace(/^\w+,/gm, "");
    assert.match(said(await read(text)), /"0" to "23" .* read as sensors/);
    assertHourly(await read(text, { timeAxis: "columns" }), 0, FLOWS.slice(0, 1));
  });

  it("go on to the next date after midnight", async () => {
    for (const spell of [...spellings, (hour: number) => `${hour}:00`]) {
      const clock = (hour: number) => spell((hour + 4) % 24);
      assertHourly(await read(daily(range(24).map(clock))), 4);
      assertHourly(await read(long(longRows(clock))), 4);
    }
    const late = longRows((hour) => `${hour + 4}:00:00`);
    assertHourly(await read(long(late)), 4);
    assertHourly(
      await read(
        csv([
          ["time", "station", "flow"],
          ...late.map(([date, clock, ...rest]) => [`${date} ${clock}`, ...rest]),
        ]),
      ),
      4,
    );
  });

  it("stay on their date where one sensor follows another, or rows are in no order", async () => {
    const rows = longRows((hour) => `${hour}:00`);
    assertHourly(
      await read(long(rows.toSorted((a, b) => `${a[0]}${a[2]}`.localeCompare(`${b[0]}${b[2]}`)))),
      0,
    );
    assertHourly(
      await read(long(rows.toSorted((a, b) => `${a[0]}${a[1]}`.localeCompare(`${b[0]}${b[1]}`)))),
      0,
    );
    assertHourly(await read(long(rows.toReversed())), 0);
  });

  it("follow dayStart where it is given", async () => {
    const rows = longRows((hour) => `${(hour + 4) % 24}:00`);
    assertHourly(await read(long(rows.toReversed()), { dayStart: "04:00" }), 4);
    assert.equal((await read(long(rows), { dayStart: "00:00" })).timeLabels![0], "2024-01-30 00:00");
  });
});

describe("short dates", () => {
  it("may have their hour in the same cell", async () => {
    const short = (iso: string) => iso.slice(2).replaceAll("-", "");
    const spellings = [
      (date, hour) => short(date) + hour,
      (date, hour) => `${short(date)}${hour}00`,
      (date, hour) => `${date} ${hour}.00.00`,
      (date, hour) => Date.parse(`${date}T${hour}:00Z`) / 1000,
    ];
    for (const spell of spellings) {
      const rows = longRows(pad).map(([date, hour, ...rest]) => [spell(date, hour), ...rest]);
      assertHourly(await read(csv([["time", "station", "flow"], ...rows])), 0);
    }
  });

  it("are read in the order that spaces them closely", async () => {
    for (const form of ["$2$3$4", "$4$3$2", "$3$4$2", "$4$3$1$2", "$2-$3-$4", "$4.$3.$2"]) {
      const date = (iso: string) => iso.replace(/(..)(..)-(..)-(..)/, form);
      assertHourly(await read(long(longRows((hour) => `${hour}:00`, date))), 0);
    }
  });

  it("may be a spreadsheet's day numbers, beside its fractions of a day", async () => {
    const serial = (iso: string) => `${Date.parse(iso) / (24 * HOUR) + 25_569}`;
    assertHourly(await read(long(longRows((hour) => hour / 24, serial))), 0);
    assertHourly(await read(daily(range(24)).replace(/2024-..-../g, serial)), 0);
  });

  it("may be months, and are no dates under another heading", async () => {
    const rows = [201211, 201212, 201301].map((label, at) => [label, at]);
    assert.deepEqual((await read(csv([["date", "A"], ...rows]))).timeLabels, [
      "2012-11-01",
      "2012-12-01",
      "2013-01-01",
    ]);
    assert.equal((await read(csv([["step", "A"], ...rows]))).times, undefined);
  });
});

describe("times given to a bare matrix", () => {
  const text = csv(
    range(3).map((sensor) =>
      range(18 * 10).map((step) => 50 + sensor + 40 * Math.sin((step % 18) / 3) + random()),
    ),
  );
  const given = { start: "2016-03-02T05:00", interval: "1h" };

  it("skip nights and weekends", async () => {
    const { timeLabels, period, warnings } = await read(text, { ...given, slotsPerDay: 18, weekdays: true });
    assert.deepEqual(
      [17, 18, 54, 179].map((step) => timeLabels![step]),
      ["2016-03-02T22:00", "2016-03-03T05:00", "2016-03-07T05:00", "2016-03-15T22:00"],
    );
    assert.deepEqual([period, warnings], [18, []]);
    const whole = await read(text, { start: "2016-03-04T23:00", interval: "1h", weekdays: true });
    assert.equal(whole.timeLabels![1], "2016-03-07T00:00");
  });

  it("are doubted where the data has another period", async () => {
    assert.match(said(await read(text, given)), /repeats every 18 steps.*`slotsPerDay` 18/);
  });

  it("must be possible", async () => {
    await assertUnread(text, /more than a day/, { ...given, slotsPerDay: 25 });
    await assertUnread(text, /at a weekend/, { ...given, start: "2016-03-05", weekdays: true });
    await assertUnread(wide(FLOWS), /has its own times/, { weekdays: true });
  });
});
