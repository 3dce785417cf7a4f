import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { decompose, detect, eventTable, readData } from "../../src";
import { hour, LABELS, STEPS, writeCounts } from "../support/labelled";
import { readRecords, studyFolder, TINY } from "../support/studies";

const BIN = path.join(__dirname, "..", "..", "bin", "htrpca.js");
const LAST_WEEK =
  "(data, { lag = 168 }) => ({ lowRank: data.to2DArray().map((row) => row.map((v, t) => row[t - lag] ?? v)) })";

describe("detect with a user's model, labels and language", () => {
  const { at, write } = studyFolder();
  const htrpca = (words: string) =>
    spawnSync(process.execPath, [BIN, ...words.split(" ")], { cwd: at(), encoding: "utf8" });
  const text = (...names: string[]) => fs.readFileSync(at(...names), "utf8");
  beforeEach(() => writeCounts(at("data.csv")));

  it("writes a name with a bar so that events.csv reads back as labels", async () => {
    write("data.csv", text("data.csv").replace("north", "south|Gate"));
    await detect(at("data.csv"), { out: at("out"), report: false });
    assert.match(text("out", "events.csv"), /,south\\\|Gate,/);
    const { labels, events } = await detect(at("data.csv"), { labels: at("out", "events.csv") });
    assert.deepEqual(
      labels!.labelled.map(({ sensors }) => sensors),
      events.map(({ sensors }) => sensors),
    );
  });

  it("runs a model's file with its options, and prints nothing but JSON", async () => {
    write("mine.js", `console.log("loading"); module.exports = ${LAST_WEEK};`);
    const { stdout, stderr } = htrpca(
      "detect data.csv --model mine.js --set lag=24 --set note=a=b --out out --format npy --json",
    );
    const { options, rankedEvents, files } = JSON.parse(stdout);
    assert.match(stderr, /loading/);
    assert.deepEqual([options.model, options.lag, options.note], ["mine.js", 24, "a=b"]);
    assert.ok(
      rankedEvents.some(
        ({ startTime, sensorNames }) => startTime === hour(100) && sensorNames.includes("north"),
      ),
    );
    assert.deepEqual(files.toSorted(), fs.readdirSync(at("out")).sort());
    assert.ok(files.includes("report.html"));

    const [data, lowRank] = await Promise.all([
      readData(at("data.csv")),
      readData(at("out", "low-rank.npy"), { timeAxis: "rows" }),
    ]);
    assert.deepEqual(lowRank.matrix.getRow(1).slice(24), data.matrix.getRow(1).slice(0, -24));
    assert.match(text("out", "low-rank.npy"), new RegExp(`'shape': \\(${STEPS}, 3\\)`));
    htrpca("detect data.csv --model slot-median --out out --no-report");
    assert.deepEqual(
      fs.readdirSync(at("out")).filter((name) => name.endsWith(".npy")),
      [],
    );
  });

  it("blames a model for its exception, and writes nothing", () => {
    write("mine.ts", "\nexport default (data: unknown) => (data as any).nothing.here;");
    const { status, stderr } = htrpca("detect data.csv --model ./mine.ts --out out");
    assert.deepEqual([status, fs.existsSync(at("out"))], [2, false]);
    assert.match(stderr, /^error: the model mine\.ts failed: TypeError.*\n +at .*mine\.ts:2:\d+\)?\n$/);
    assert.match(
      htrpca("detect data.csv --model ./absent.js --out out").stderr,
      /cannot read the model \.\/absent\.js/,
    );
  });

  it("says what was found and missed, in words, files and the report, as the library does", async () => {
    write("labels.csv", LABELS);
    const { stdout } = htrpca("detect data.csv --labels labels.csv --model slot-median --out out");
    assert.match(
      stdout,
      /slot-median: average precision 0\.\d+; found 1 of 2.*1 false alarm, 0\.0476 a day.*\n.*best simple rule/,
    );
    assert.deepEqual(
      readRecords(at("out", "labelled-events.csv")).map(({ found, delay, events }) => [found, delay, events]),
      [
        ["yes", "1", "1"],
        ["no", "", ""],
      ],
    );
    assert.match(text("out", "report.html"), />1 of 2<[^]*"delay":1[^]*\\u003cb>rumour[^}]*"delay":null/);

    const found = await detect(at("data.csv"), {
      model: "slot-median",
      labels: at("labels.csv"),
      out: at("library"),
    });
    assert.equal(found.labels!.averagePrecision, JSON.parse(text("out", "run.json")).labels.averagePrecision);
    for (const name of found.files.filter((name) => name.endsWith(".csv")))
      assert.equal(text("library", name), text("out", name));
    assert.deepEqual(eventTable(found, { limit: 1 }).rows[0].slice(1, 5), [
      "2024-03-05 04:00",
      "2024-03-05 06:00",
      1,
      "north",
    ]);
  });

  it("prints JSON for inspect and sweep too", () => {
    assert.deepEqual(JSON.parse(htrpca("inspect data.csv --json").stdout).sensorNames, [
      "north",
      "south",
      "Gate, east",
    ]);
    write("mine.js", `console.log("loading"); module.exports = ${LAST_WEEK};`);
    write("study.yaml", JSON.stringify({ data: TINY, models: [{ model: "mine", module: "mine.js" }] }));
    assert.equal(JSON.parse(htrpca("sweep study.yaml --out out --json").stdout).rows[0].status, "converged");
  });
});

describe("decompose with a function", () => {
  const rows = [
    [1, 2, null, 4],
    [null, null, null, null],
    [5, 6, 7, 8],
  ];

  it("shows it every row, takes its own score, and bridges the gaps that it leaves", async () => {
    const model = (data, { step }) => ({ lowRank: data.clone().add(step), score: data });
    const { lowRank, sparse, score, warnings } = await decompose(rows, { model, step: 10 });
    assert.deepEqual(lowRank.to2DArray(), [[11, 12, 13, 14], Array(4).fill(NaN), [15, 16, 17, 18]]);
    assert.deepEqual([sparse.getRow(0), score.getRow(2)], [[-10, -10, 0, -10], rows[2]]);
    assert.match(warnings.join(), /no L in some of the data's gaps/);
  });

  it("names it for a NaN, and keeps what it threw", async () => {
    const broken = (data) => ({ lowRank: data.set(2, 1, NaN) });
    await assert.rejects(decompose(rows, { model: broken }), /model broken .* NaN at sensor 2, step 1/);
    const cause = new RangeError("no");
    await assert.rejects(decompose(rows, { model: () => Promise.reject(cause) }), {
      name: "InputError",
      cause,
    });
  });
});
