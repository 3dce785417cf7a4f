import assert from "node:assert/strict";
import fs from "node:fs";
import { Matrix } from "ml-matrix";
import { readData, readLabels } from "../../src";
import { npyChunks } from "../../src/io/write/npy";
import { hour, LABELS, NAMES, STEPS, writeCounts } from "../support/labelled";
import { studyFolder } from "../support/studies";

const spans = ({ events }) => events.map(({ start, end, sensors }) => [start, end, sensors.join()].join(" "));

describe("labels", () => {
  const { at, write } = studyFolder();
  let data;
  beforeEach(async () => (data = await readData(writeCounts(at("data.csv")))));
  const read = (text: string, to = data, options = {}) => readLabels(to, write("labels.csv", text), options);

  it("are read from a list, where no sensor means all", async () => {
    assert.deepEqual(await read(LABELS), {
      events: [
        { start: 99, end: 102, sensors: [0], description: "concert" },
        { start: 400, end: 401, sensors: [0, 1, 2], description: "<b>rumour</b>" },
      ],
      notes: [],
      warnings: [],
    });
  });

  it("say which sensors they cover, in a line of the file or beside it", async () => {
    for (const line of [
      "# covers: north|south",
      "# Covers: south, north",
      "# covers: north\n# covers: south",
    ]) {
      for (const text of [
        `${line}\n${LABELS}`,
        `${LABELS}${line}\n`,
        `${line}\n${LABELS}`.replaceAll(",", ";"),
      ]) {
        const found = await read(text);
        assert.deepEqual(
          [found.covers, spans(found)],
          [
            [0, 1],
            ["99 102 0", "400 401 0,1"],
          ],
          text,
        );
      }
    }
    const events = [
      { start: 5, sensor: "south" },
      { start: 9, sensor: 2 },
    ];
    assert.deepEqual((await readLabels(data, { events, covers: "labelled" })).covers, [1, 2]);
    assert.match(
      (await readLabels(data, { events, covers: [1] })).warnings[0],
      /1 label at sensors that it does not cover/,
    );
    await assert.rejects(readLabels(data, { events, covers: "west" }), /covers names "west"/);
    await assert.rejects(readLabels(data, { events, covers: "north" }), /no label is at a sensor/);
  });

  it("take a program's number as a step, even one that a spreadsheet would read as a date of the data", async () => {
    const times = Float64Array.from({ length: 43_000 }, (_, step) => Date.UTC(2013, 0, 1, step));
    const long = { matrix: Matrix.zeros(1, times.length), times, interval: 3_600_000 };
    const events = [
      { start: 2014, end: 2015 },
      { start: 41_500, end: 41_505 },
    ];
    assert.deepEqual(spans(await readLabels(long, events)), ["2014 2015 0", "41500 41505 0"]);
  });

  const saved = {
    "a title, semicolons and points":
      "\ufeffEvents from the log;;\r\n\r\nFrom;To;Station\r\n05.03.2024 03:00;05.03.2024 06:00;NORTH\r\n",
    "other columns in another order":
      "id,Sensor ID,End time,Start time\n7,north,2024-03-05 06:00:00,2024-03-05 03:00:00\n",
    "no header": "2024-03-05T03:00,2024-03-05T06:00,north,a concert, loud\n",
    "month-first dates": "start,end,sensor\n3/5/2024 3:00 AM,3/5/2024 6:00 AM,north\n",
    "day-first dates": "start,end,sensor\n5/3/2024 3:00,5/3/2024 6:00,north\n",
    "a clock time for its end": "start,end,sensor\n2024-03-05 03:00,06:00,north\n",
    "times between steps": "start,end,sensor\n2024-03-05 02:10,2024-03-05 06:50,north\n",
    "dates and clock times in columns of their own":
      "Start Date,Start Time,End Date,End Time,Station\n2024-03-05,03:00,2024-03-05,06:00,north\n",
    "one date for two clock times": "date,start,end,station\n2024-03-05,03:00,06:00,north\n",
    "a longer heading for the sensors": "start,end,Affected station(s)\n99,102,north\n",
    "rows that are marked as no anomaly":
      "start,end,sensor,anomaly\n99,102,north,yes\n5,6,north,no\n7,8,south,0\n",
    "step numbers": "start,end,sensor\n99,102,north\n",
    "Unix times": "start,end,sensor\n1709607600,1709618400,north\n",
  };
  for (const [kind, text] of Object.entries(saved))
    it(`are read with ${kind}`, async () => assert.deepEqual(spans(await read(text)), ["99 102 0"]));

  it("take a date alone as the whole day, and a moment as its step", async () => {
    const found = await read("start,end\n2024-03-02,2024-03-03\n2024-03-10,\n2024-03-01 05:20,\n");
    assert.deepEqual(spans(found), ["24 71 0,1,2", "216 239 0,1,2", "5 5 0,1,2"]);
  });

  it("make one event of rows that differ only in their sensor, and read lists of sensors", async () => {
    const found = await read(
      'start,end,sensor,description\n1,2,north,a\n1,2,"Gate, east",a\n5,6,south|north,a\n',
    );
    assert.deepEqual(spans(found), ["1 2 0,2", "5 6 1,0"]);
  });

  it("go by their instants where both files have time zones", async () => {
    const zoned = fs.readFileSync(at("data.csv"), "utf8").replace(/:00,/g, ":00+02:00,");
    const text = "start,end,sensor\n2024-03-05T01:00Z,2024-03-05T04:00Z,north\n";
    assert.deepEqual(spans(await read(text, await readData(write("zoned.csv", zoned)))), ["99 102 0"]);
    await assert.rejects(read(text), /tied to UTC and the data's are not.*`writtenIn`/);
    assert.deepEqual(spans(await read(text, data, { writtenIn: "Europe/Athens" })), ["99 102 0"]);
  });

  it("name what lies outside the data or at an unknown sensor, and keep the rest", async () => {
    const found = await read(
      `${LABELS}2023-01-01,2023-01-02,,early\n${hour(5)},,west,\n${hour(500)},${hour(600)},south,late\n`,
    );
    assert.deepEqual(spans(found).slice(2), ["500 503 1"]);
    assert.match(
      found.warnings.join("\n"),
      /outside.*"early" \(line 4\)\n.*"west" \(line 5\)\n.*cut to fit: "late" \(line 6\)/,
    );
  });

  const refused: [string, RegExp][] = [
    ["start,end\n", /holds no label/],
    ["start,end,sensor\n5,6,west\n", /no label .* fits the data.*"west" \(line 2\)/],
    ["start,end\nnoon,6\n", /line 2: "noon" is no time/],
    [`start,end\n${hour(9)},${hour(2)}\n`, /line 2: the end.* is before the start/],
    ["0,1,0,0,0,0\n0,0,0,0,1,0\n0,0,0,0,1,0\n", /3 sensors x 6 steps, and the data 3 x 504/],
  ];
  for (const [text, message] of refused)
    it(`are refused with ${message.source}`, () =>
      assert.rejects(read(text), { name: "InputError", message }));

  it("ask for the order of day and month where both fit the data", async () => {
    const days = Array.from(
      { length: 90 },
      (_, day) => `${new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10)},1`,
    );
    const daily = await readData(write("daily.csv", `date,x\n${days.join("\n")}\n`));
    await assert.rejects(read("start,end\n01/02/2024,\n", daily), /day-first or month-first/);
    assert.deepEqual(spans(await read("start,end\n01/02/2024,\n", daily, { dates: "day-first" })), [
      "31 31 0",
    ]);
  });

  describe("as a 0/1 matrix", () => {
    const marks = NAMES.map((_, sensor) =>
      Array.from({ length: STEPS }, (_, step) =>
        Number((sensor === 0 && step >= 99 && step <= 102) || step === 503),
      ),
    );
    const expected = ["99 102 0", "503 503 0,1,2"];
    const byStep = marks[0].map((_, step) => marks.map((row) => row[step]));

    it("are read bare, either way round, and from memory or an array's file", async () => {
      for (const rows of [marks, byStep]) assert.deepEqual(spans(await read(rows.join("\n"))), expected);
      assert.deepEqual(spans(await readLabels(data, marks)), expected);
      const series = { sensors: 3, steps: STEPS, values: Float64Array.from(marks.flat()) };
      fs.writeFileSync(at("marks.npy"), Buffer.concat([...npyChunks(series, "rows")]));
      assert.deepEqual(spans(await readLabels(data, at("marks.npy"))), expected);
    });

    it("go by names and times where they have them", async () => {
      const lines = byStep.map(([north, south], step) => `${hour(step)},${south},${north}`).slice(50);
      assert.deepEqual(spans(await read(`time,south,North\n${lines.join("\n")}`)), [
        "99 102 0",
        "503 503 1,0",
      ]);
    });

    it("may leave the cells that are not 1 empty", async () => {
      const lines = byStep.map((_, step) => `${hour(step)},${step === 7 ? 1 : ""}`);
      assert.deepEqual(spans(await read(`time,south\n${lines.join("\n")}`)), ["7 7 1"]);
    });

    const tables: Record<string, [header: string, lines: (step: number) => string]> = {
      "the time last": ["south,north,time", (step) => `${marks[1][step]},${marks[0][step]},${hour(step)}`],
      "remarks and exponents": [
        "time,north,south,remarks",
        (step) => `${hour(step)},${marks[0][step]}E+00,${marks[1][step]},seen`,
      ],
      "a row for each cell, beside its reading": [
        "time,station,flow,is_anomaly",
        (step) => [0, 1].map((row) => `${hour(step)},${NAMES[row]},${step},${marks[row][step]}`).join("\n"),
      ],
    };
    for (const [kind, [header, lines]] of Object.entries(tables))
      it(`are not taken for a list with ${kind}`, async () => {
        const { events } = await read([header, ...byStep.map((_, step) => lines(step))].join("\n"));
        events.forEach(({ sensors }) => sensors.sort());
        assert.deepEqual(spans({ events }), ["99 102 0", "503 503 0,1"]);
      });

    it("may be one column beside the readings, for all sensors", async () => {
      const lines = byStep.map((_, step) => `${hour(step)},${step},${step},${Number(step === 7)}`);
      const text = `time,north,south,label\n${lines.join("\n")}\nTotal,9,9,1`;
      assert.deepEqual(spans(await read(text)), ["7 7 0,1,2"]);
    });

    it("are not seen in a list that has a flag of its own", async () => {
      const lines = [3, 9, 20].map((step) => `${hour(step)},north,1`);
      const found = await read(`time,station,confirmed\n${lines.join("\n")}`);
      assert.deepEqual(spans(found), ["3 3 0", "9 9 0", "20 20 0"]);
    });

    it("hold nothing but 0 and 1", () =>
      assert.rejects(readLabels(data, marks.with(1, marks[1].with(7, 0.5))), /0.5 at sensor 1, time 7/));
  });

  it("are taken from a program by steps and rows, or by times and names", async () => {
    const entries = [
      { start: 1, end: 2, sensors: [2] },
      { start: new Date(`${hour(7)}Z`), sensor: "south" },
    ];
    assert.deepEqual(spans(await readLabels(data, entries)), ["1 2 2", "7 7 1"]);
    assert.deepEqual(spans(await readLabels(data.matrix, entries.slice(0, 1))), ["1 2 2"]);
  });
});
