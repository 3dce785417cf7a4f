import assert from "node:assert/strict";
import fs from "node:fs";
import { detect, type OwnModel, runStudy } from "../../src";
import type { OwnContext } from "../../src/models/own-model";
import { hour, LABELS, NAMES, STEPS, writeCounts } from "../support/labelled";
import { flat, studyFolder } from "../support/studies";

describe("what a study shares with detect", () => {
  const { at, write } = studyFolder();
  const data = { file: "data.csv", labels: "labels.csv", edges: "edges.csv", holidays: "holidays.txt" };
  beforeEach(() => {
    writeCounts(at("data.csv"));
    write("labels.csv", `# covers: north|south\n${LABELS}`);
    write("edges.csv", "from,to\nnorth,south\n");
    write("holidays.txt", "2024-03-05\n");
  });

  it("gives the figures of detect with a place's holidays, a zone and covariates", async () => {
    const marks = Array.from({ length: STEPS }, (_, step) => `${hour(step)},${step % 50 < 5 ? "on" : "off"}`);
    write("works.csv", `time,works\n${marks.join("\n")}\n`);
    const lines = fs.readFileSync(at("data.csv"), "utf8").split("\n");
    write(
      "data.csv",
      lines
        .map((line, row) => (row > 0 && (row - 1) % 50 < 5 ? line.replace(/,\d+/, ",20") : line))
        .join("\n"),
    );
    const causes = { holidays: "RU", timeZone: "America/Chicago" };
    const { rows } = await runStudy(
      {
        folder: at(),
        data: { ...data, ...causes },
        models: [{ model: "ht-stable", covariates: ["works.csv", false] }],
      },
      { jobs: 1 },
    );
    const options = { ...causes, labels: at("labels.csv"), edges: at("edges.csv"), threads: 1 };
    for (const [place, covariates] of [at("works.csv"), undefined].entries()) {
      const { labels } = await detect(at("data.csv"), { ...options, covariates });
      assert.equal(rows[place].average_precision, labels!.averagePrecision);
    }
    assert.notEqual(rows[0].average_precision, rows[1].average_precision);
  });

  it("gives the figures of detect, with links, holidays and a threshold, and without each", async () => {
    // Two sensors are no neighbourhood.
    write("edges.csv", 'from,to\nnorth,south\nsouth,"Gate, east"\n');
    const files = {
      labels: at("labels.csv"),
      edges: at("edges.csv"),
      holidays: at("holidays.txt"),
      threshold: 2.5,
    };
    const models = [{}, { links: false }, { holidays: false }, { threshold: 3.5 }];
    const changes = [{}, { edges: undefined }, { holidays: undefined }, { threshold: 3.5 }];
    const { rows } = await runStudy(
      {
        folder: at(),
        data: { ...data, threshold: 2.5 },
        models: models.map((own) => ({ model: "ht-stable", ...own })),
      },
      { jobs: 1 },
    );
    const figures = rows.map((row) => [
      row.average_precision,
      row.event_average_precision,
      row.false_alarms_per_day,
    ]);
    for (const [place, change] of changes.entries()) {
      const { labels } = await detect(at("data.csv"), { ...files, ...change, threads: 1 });
      assert.deepEqual(figures[place], [
        labels!.averagePrecision,
        labels!.eventAveragePrecision,
        labels!.falseAlarmsPerDay,
      ]);
    }
    assert.equal(new Set(figures.map(String)).size, 4);
  });

  it("takes what to look for, and the parameters of the scores, for every model", async () => {
    const changes = [
      {},
      { period: 12 },
      { rankBy: "volume" },
      { direction: "rise" },
      { longest: "1h" },
      { "scan.power": 1 },
    ];
    const models = changes.map((change) => ({ model: "rpca", ...change }));
    models.push({ model: "ht-stable", ...Object.assign({}, ...changes) });
    const { rows } = await runStudy({ folder: at(), data, models }, { jobs: 1 });
    const files = { labels: at("labels.csv"), edges: at("edges.csv"), holidays: at("holidays.txt") };
    for (const [place, { model, ...set }] of models.entries()) {
      const { labels } = await detect(at("data.csv"), { ...files, model, set, threads: 1 });
      assert.equal(rows[place].average_precision, labels!.averagePrecision);
      assert.equal(rows[place].event_average_precision, labels!.eventAveragePrecision);
    }
    assert.equal(new Set(rows.map((row) => row.average_precision)).size, models.length);
    assert.equal(rows[5]["model.scan.power"], 1);

    const wrong = [
      { model: "prmf", direction: "up" },
      { model: "mine", run: flat, "scan.power": 0 },
    ];
    await assert.rejects(
      runStudy({ folder: at(), data, models: wrong }),
      /direction is "up"[^]*scan.power is 0/,
    );
  });

  it("tells a user's model of the links, holidays, times and names, and leaves it its options", async () => {
    const seen: [object, OwnContext][] = [];
    const run: OwnModel = (matrix, options, context) => (
      seen.push([options, context]),
      flat(matrix, {}, context)
    );
    const holidays = ["2024-03-05", "2024-03-06"];
    const models = [
      { model: "a", run, threshold: -1 },
      { model: "b", run, links: false },
    ];
    await runStudy({ folder: at(), data: { ...data, holidays }, models });
    const [[options, context], [, unlinked]] = seen;
    assert.deepEqual([seen.length, options, unlinked.links], [2, { threshold: -1 }, undefined]);
    assert.deepEqual([context.sensorNames, context.holidays], [NAMES, holidays]);
    assert.deepEqual(
      context.links!.map(({ from, to }) => [from, to]),
      [[0, 1]],
    );
    assert.deepEqual([context.times!.length, context.times![1]], [STEPS, Date.UTC(2024, 2, 1, 1)]);
  });

  it("tells a program the same", async () => {
    write("program.js", `require("node:fs").copyFileSync(process.argv.at(-2), "told.json");`);
    await runStudy({
      folder: at(),
      data: { ...data, holidays: false },
      models: [{ model: "p", command: [process.execPath, "program.js"] }],
    });
    const { sensorNames, times, links, holidays } = require(at("told.json"));
    assert.deepEqual(
      [sensorNames, times[1], links.length, holidays],
      [NAMES, Date.UTC(2024, 2, 1, 1), 1, null],
    );
  });

  it("runs again when a side file changes, and names the place of a bad one", async () => {
    const run = (changes = {}) =>
      runStudy(
        { folder: at(), data: { ...data, ...changes }, models: [{ model: "m", run: flat, version: 1 }] },
        { cache: at("runs") },
      );
    await run();
    assert.equal((await run({ name: "renamed" })).computed, 0);
    for (const [file, text] of [
      ["holidays.txt", "2024-03-06\n"],
      ["edges.csv", 'from,to\nnorth,"Gate, east"\n'],
    ]) {
      write(file, text);
      assert.equal((await run()).computed, 1);
    }
    await assert.rejects(run({ edges: "none.csv" }), /data.edges: cannot read/);
    await assert.rejects(run({ holidays: "none.txt" }), /data.holidays: cannot read/);
    await assert.rejects(run({ links: "edges.csv" }), /data.links: .*a file of links is the data's edges/);
    await assert.rejects(run({ threshold: 0 }), /data.threshold: found 0/);
  });
});
