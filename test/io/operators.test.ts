// Tables as operators publish them.
import assert from "node:assert/strict";
import { utils, write } from "@e965/xlsx";
import seedrandom from "seedrandom";
import { type LabelledMatrix, readNetwork } from "../../src/io";
import { pastedYaml } from "../../src/io/read/formats/pasted-yaml";
import {
  assertUnread,
  assertValues,
  bytesOf,
  csv,
  npy,
  read,
  saved,
  transposed,
} from "../support/data-files";

const HOUR = 3_600_000;
const range = (length: number, first = 0) => Array.from({ length }, (_, at) => first + at);
const pad = (number: number) => String(number).padStart(2, "0");
const DATES = ["2024-01-30", "2024-01-31", "2024-02-01"];
const random = seedrandom("operators");
const FLOWS = range(2).map(() => range(72).map(() => 50 + Math.floor(100 * random())));
const said = ({ notes, warnings }: LabelledMatrix) => [...notes, ...warnings].join("\n");

function assertHourly(data: LabelledMatrix, firstHour: number, flows = FLOWS) {
  assertValues(data, flows);
  assert.deepEqual(
    [...data.times!],
    range(72, firstHour).map((hour) => Date.parse(DATES[0]) + hour * HOUR),
  );
}

const daily = (headings: unknown[], names = ["A", "B"]) =>
  csv([
    ["station", "date", ...headings],
    ...names.flatMap((name, sensor) =>
      DATES.map((date, day) => [name, date, ...FLOWS[sensor].slice(24 * day, 24 * day + 24)]),
    ),
  ]);
const longRows = (clock: (hour: number) => unknown, date = (iso: string) => iso) =>
  range(72).flatMap((step) =>
    ["A", "B"].map((name, sensor) => [
      date(DATES[Math.floor(step / 24)]),
      clock(step % 24),
      name,
      FLOWS[sensor][step],
    ]),
  );
const long = (rows: unknown[][]) => csv([["Date", "Time", "station", "flow"], ...rows]);
const wide = (flows: unknown[][]) =>
  csv([
    ["time", ...flows.map((_, sensor) => `S${sensor}`)],
    ...transposed(flows).map((row, step) => [
      new Date(Date.parse(DATES[0]) + step * HOUR).toISOString(),
      ...row,
    ]),
  ]);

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

describe("rows of totals", () => {
  it("are left out wherever they stand, if they say so or add up", async () => {
    const sums = (first: number, end: number) =>
      FLOWS.map((row) => row.slice(first, end).reduce((a, b) => a + b));
    const table = (label: (date: string) => string[], last: unknown[]) =>
      csv([
        ["Date", "Hour", "A", "B"],
        ...DATES.flatMap((date, day) => [
          ...range(24).map((hour) => [date, hour, ...FLOWS.map((row) => row[24 * day + hour])]),
          [...label(date), ...sums(24 * day, 24 * day + 24)],
        ]),
        last,
      ]);
    for (const label of [
      () => ["", ""],
      (date: string) => [date, ""],
      (date: string) => [date, "Daily total"],
      (date: string) => [`${date} Total`, ""],
      () => ["Yhteensä", ""],
    ]) {
      const data = await read(table(label, ["", "", ...sums(0, 72)]));
      assertHourly(data, 0);
      assert.match(said(data), /4 rows of totals/);
    }
    await assertUnread(
      table(() => ["", ""], ["", "", 5, 6]),
      /line 77: the time is empty/,
    );
  });

  it("are left out of tables with no column of times", async () => {
    const sum = (row: number[]) => row.reduce((a, b) => a + b);
    const times = longRows((hour) => `${pad(hour)}:00`).flatMap(([date, clock, name]) =>
      name === "A" ? `${date} ${clock}` : [],
    );
    const across = [
      ["station", ...times],
      ["A", ...FLOWS[0]],
      ["B", ...FLOWS[1]],
      ["", ...transposed(FLOWS).map(sum)],
    ];
    for (const rows of [across, [["A", "B"], ...transposed(FLOWS), FLOWS.map(sum)]]) {
      const data = await read(csv(rows));
      assertValues(data, FLOWS);
      assert.match(said(data), /totals/);
    }
    const spiked = FLOWS.map((row) => [...row, sum(row) + 1]);
    assertValues(await read(csv(spiked)), spiked);
  });
});

describe("marks for gaps", () => {
  const marked = (...marks: unknown[]) =>
    FLOWS.map((row) => row.map((value, step) => marks[step % 20] ?? value));

  it("may be words and numbers, several at once", async () => {
    const text = wide(marked("Closed", -200, "#DIV/0!", "undefined"));
    await assertUnread(text, /"Closed" is not a number.*`missing`/);
    for (const missing of ["closed,-200,#DIV/0!", ["closed", -200, "#DIV/0!"]])
      assertValues(await read(text, { missing }), marked(NaN, NaN, NaN, NaN) as number[][]);
  });

  it("are pointed out beside true negatives, which are not", async () => {
    const celsius = FLOWS[0].map((flow) => Math.round(flow / 10) - 10);
    assert.deepEqual((await read(wide([...FLOWS, celsius]))).warnings, []);
    for (const mark of [-200, -999.9, 9999, 65_535])
      assert.match(said(await read(wide([...marked(mark), celsius]))), new RegExp(`\`missing\` ${mark}$`));
  });
});

describe("running totals", () => {
  const totals = (restarts: (step: number) => number | undefined) =>
    FLOWS.map((row) => {
      let total = 4e6;
      return row.map((flow, step) => (total = (restarts(step) ?? total) + flow));
    });
  const without = (...steps: number[]) =>
    FLOWS.map((row) => row.map((flow, step) => (steps.includes(step) ? NaN : flow)));

  it("are pointed out, and lose only the step of a reset", async () => {
    const text = wide(totals((step) => ({ 30: 500, 50: 1e9 })[step]));
    assert.match(said(await read(text)), /`runningTotals`/);
    assertValues(await read(text, { runningTotals: true }), without(0, 30, 50));
  });

  it("may be cleared each day", async () => {
    assertValues(
      await read(wide(totals((step) => (step % 24 ? undefined : 0))), { runningTotals: true }),
      without(0),
    );
  });

  it("make no spike of a gap or of one wrong reading", async () => {
    const rows = totals(() => undefined).map((row) =>
      row.map((total, step) => ({ 10: NaN, 20: total - 900, 40: total + 900 })[step] ?? total),
    );
    assertValues(await read(wide(rows), { runningTotals: true }), without(0, 10, 11, 20, 21, 40, 41));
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

describe("names", () => {
  it("keep the spaces inside their quotes", async () => {
    assert.deepEqual((await read('t,"a ""x"" ,y" ,"b" \n0,1,2\n1,3,4\n')).sensorNames, ['a "x" ,y', "b"]);
  });

  it("get a warning where they differ in punctuation or width alone", async () => {
    const headed = async (names: string) => said(await read(wide(FLOWS).replace("S0,S1", names)));
    for (const names of ["North,North.", "North,Ｎｏｒｔｈ"])
      assert.match(await headed(names), /more than one sensor/);
    for (const names of ["A1+,A1-", "1.1,11"])
      assert.doesNotMatch(await headed(names), /more than one sensor/);
  });

  it("are one sensor in a long table where a slip never shares a time with the usual spelling", async () => {
    const rows = longRows(pad);
    [rows[0][2], rows[2][2], rows[5][2]] = ["a", "A.", "Ｂ"];
    const data = await read(long(rows));
    assertHourly(data, 0);
    assert.deepEqual(data.sensorNames, ["A", "B"]);
    assert.match(said(data), /"a" as "A"/);
    assertHourly(await read(long(longRows(pad)).replaceAll(",B,", ",a,")), 0);
  });

  it("take the name of their group, which stands once", async () => {
    const text = wide([...FLOWS, ...FLOWS]).replace(/.*/, ",North,,South,\ntime,in,out,in,out");
    assert.deepEqual((await read(text)).sensorNames, ["North in", "North out", "South in", "South out"]);
  });
});

describe("other formats", () => {
  it("Monash's series each start at their own date", async () => {
    const head =
      "# A note\n@attribute series_name string\n@attribute start_timestamp date\n@frequency monthly\n@data\n";
    const data = await read(`${head}T1:2024-01-01 00-00-00:1,?,3\nT2:2024-03-01 00-00-00:4,5\n`);
    assertValues(data, [
      [1, NaN, 3, NaN],
      [NaN, NaN, 4, 5],
    ]);
    assert.deepEqual([data.sensorNames, data.timeLabels![3]], [["T1", "T2"], "2024-04-01"]);
    await assertUnread(`${head}T1:1,2\n`, /line 6 has 1 attributes/);
  });

  it("an array of time x sensors x measures gives its first measure", async () => {
    const data = await read(
      npy(
        "<f8",
        [72, 2, 3],
        bytesOf(
          Float64Array.from(
            transposed(FLOWS)
              .flat()
              .flatMap((flow) => [flow, 0.1, 60]),
          ),
        ),
      ),
    );
    assertValues(data, FLOWS);
    assert.match(said(data), /first measure/);
  });

  const workbook = (rows: unknown[][], rest = {}) =>
    write(utils.book_new(Object.assign(utils.aoa_to_sheet(rows), rest)), { type: "buffer" });
  const dated = (days: number, z = "yyyy-mm-dd hh:mm:ss") => ({ t: "n", v: days, z });

  it("a sheet's merged reading is one reading, and its formulas need values", async () => {
    const rows = [["time", "A"], ...[5, 6, null, 8].map((flow, day) => [dated(45_000 + day), flow])];
    assertValues(await read(workbook(rows, { "!merges": [utils.decode_range("B3:B4")] })), [[5, 6, NaN, 8]]);
    await assertUnread(workbook(rows, { B4: { t: "n", f: "B3+1" } }), /cell B4 .* recalculate/);
    assertValues(await read(workbook(rows, { B4: { t: "s", f: '""', v: "" } })), [[5, 6, NaN, 8]]);
  });

  it("a sheet's text with points between thousands is told by the whole numbers beside it", async () => {
    const rows = [
      ["time", "A"],
      ...[987, "1.230", "2.045", 640].map((flow, day) => [dated(45_000 + day), flow]),
    ];
    assertValues(await read(workbook(rows)), [[987, 1230, 2045, 640]]);
  });

  it("a sheet's times keep hour 24 and half seconds", async () => {
    const late = await read(
      workbook([
        ["Date", "Time", "A"],
        ...[23, 24, 25].map((hour) => [dated(45_000), dated(hour / 24, "[h]:mm"), hour]),
      ]),
    );
    assert.equal(late.timeLabels![2], "2023-03-16 01:00");
    const fast = await read(
      workbook([["time", "A"], ...range(4).map((half) => [dated(45_000 + half / 172_800), half])]),
    );
    assert.equal(fast.interval, 500);
  });

  it("a pasted study keeps its lines and its quoted text", () => {
    const text = pastedYaml(Buffer.from('```yaml\ra:\r\u00a0\u00a0b:\u00a0"c:\u00a0d"\r```'));
    assert.equal(text, '\na:\n  b: "c:\u00a0d"\n');
  });
});

describe("stations and links", () => {
  const network = async (files: Record<string, string>, sensors = 4) =>
    readNetwork(
      await read(wide(range(sensors).map(() => FLOWS[0]))),
      Object.fromEntries(Object.entries(files).map(([key, text]) => [key, saved(text)])),
    );

  it("have their coordinates in the only order that fits, or a warning", async () => {
    const sure = await network({ stations: "S0,37.3,-121.9\n" }, 1);
    assert.deepEqual([sure.stations[0], sure.warnings], [{ name: "S0", lon: -121.9, lat: 37.3 }, []]);
    assert.match((await network({ stations: "S0,52.3,4.9\n" }, 1)).warnings[0], /add the header id,lat,lon/);
  });

  it("may end in totals", async () => {
    for (const label of ["Total", ""])
      assert.deepEqual(
        (await network({ stations: `id,lon,lat\nS0,4,52\nS1,5,53\n${label},9,105\n` }, 2)).warnings,
        [],
      );
  });

  it("lie at an area's centre, under either id", async () => {
    const ring = [
      [0, 0],
      [1, 0],
      [2, 0],
      [2, 2],
      [0, 2],
      [0, 0],
    ];
    const feature = {
      type: "Feature",
      id: "S0",
      properties: { id: 7 },
      geometry: { type: "Polygon", coordinates: [ring] },
    };
    const [station] = (await network({ stations: JSON.stringify(feature) }, 1)).stations;
    assert.deepEqual([station!.lon, station!.lat], [1, 1]);
  });

  it("are neighbours alone, where all distances are listed", async () => {
    const places = [0, 1, 10, 12];
    const pairs = places.flatMap((from, a) => places.map((to, b) => [`S${a}`, `S${b}`, Math.abs(from - to)]));
    for (const header of [[["from", "to", "cost"]], []]) {
      const { links, warnings } = await network({ edges: csv([...header, ...pairs]) });
      assert.deepEqual(
        links,
        range(3).map((from) => ({ from, to: from + 1 })),
      );
      assert.match(warnings[0], /only neighbours/);
    }
  });

  it("name a bad first cell of a bare matrix", () =>
    assert.rejects(
      network({ edges: "x,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n" }),
      /line 1: "x" is not a number/,
    ));
});
