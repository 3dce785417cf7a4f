import assert from "node:assert/strict";
import fs from "node:fs";
import { Matrix } from "ml-matrix";
import { decompose, detect, findEvents, plantAnomalies, runStudy } from "../../src";
import { noiseLike } from "../../src/events/noise";
import { toSeries } from "../../src/series/convert";
import { Random } from "../../src/tensor/random";
import { assertNear, assertRefused } from "../support/assertions";
import { mean, overSeeds, sum } from "../support/seeds";
import { readRecords, studyFolder } from "../support/studies";
import { range, weeksOfCounts } from "../support/weeks";

describe("the noise that a false discovery rate is estimated on", () => {
  it("keeps each slot's size, the correlation across sensors and over time, and the gaps", () => {
    const random = new Random(1, "correlated");
    let last = 0;
    const shared = range(24 * 40).map(() => (last = 0.7 * last + random.normal()));
    const rows = [1, -2].map((weight) =>
      shared.map((value, step) => (1 + (step % 24)) * (weight * value + random.normal())),
    );
    rows[0][5] = NaN;
    const data = toSeries(rows);
    const routine = toSeries(Matrix.zeros(2, data.steps));
    const noise = noiseLike(
      data,
      { filled: data, lowRank: routine, score: data, routinePeriod: 24 },
      [],
    )(random);
    assert.ok(Number.isNaN(noise.values[5]) && noise.values[6] !== data.values[6]);
    const moment = ({ values }, one, other) =>
      mean(range(40).map((day) => values[24 * day + one] * values[24 * day + other]));
    for (const [one, other] of [
      [0, 0],
      [23, 23],
      [10, 11],
      [10, data.steps + 12],
    ])
      assertNear(moment(noise, one, other) / moment(data, one, other), 1, 1e-9);
  });
});

describe("a false discovery rate", () => {
  const { at, write } = studyFolder();
  function planted(seed) {
    const { data } = weeksOfCounts({ sensors: 20, days: 21, seed });
    const runs = plantAnomalies(data.matrix, {
      period: 24,
      seed,
      lengths: [1, 3],
      drop: [0.5, 0.8],
      surge: [1.2, 1.5],
    });
    return { data: { ...data, matrix: runs.data }, labels: runs.labels };
  }

  it("bounds the share of false events, and finds more true ones than the default where they are many", async () => {
    const counts = await overSeeds(5, async (seed) => {
      const { data, labels } = planted(seed);
      const result = await decompose(data, { fdr: 0.1, without: "smoothing" });
      const isTrue = ({ sensors, start, end }) => labels.subMatrixRow(sensors, start, end).sum() > 0;
      const [events, usual] = [findEvents(result), findEvents(result, { threshold: 6 })];
      assert.ok(events.every(({ q }) => q! > 0 && q! <= 0.1));
      assert.ok(findEvents(result, { fdr: 0.02 }).length <= events.length);
      return [events.length, events.filter(isTrue).length, usual.filter(isTrue).length];
    });
    const [listed, real, byDefault] = range(3).map((column) => sum(counts.map((row) => row[column])));
    assert.ok(
      1 - real / listed <= 0.15 && real > byDefault,
      `${real} of ${listed}, and ${byDefault} by default`,
    );
  });

  it("lists nothing in noise alone, and says so", async () => {
    const results = await overSeeds(5, (seed) =>
      detect(weeksOfCounts({ days: 14, seed }).data, { fdr: 0.05, without: "smoothing" }),
    );
    assert.deepEqual(
      results.flatMap(({ events }) => events),
      [],
    );
    assert.match(results[0].notes.join(), /none is listed. Events in noise alone.* at 5 \(the data has/);
  });

  it("adds the last column q, and is the same on every run", async () => {
    const run = () => detect(planted(1).data, { fdr: 0.1, without: "smoothing", out: at(), report: false });
    const { events } = await run();
    assert.match(fs.readFileSync(at("events.csv"), "utf8"), /^.*,gained,part_of,q\r?\n/);
    assert.equal(readRecords(at("events.csv")).length, events.length);
    assert.deepEqual((await run()).events, events);
  });

  it("chooses a study's events", async () => {
    const { data, scale } = weeksOfCounts({ sensors: 1, days: 21 });
    for (const day of range(7, 1)) scale([0], 24 * (2 * day + 1) + 14, 2, 2);
    write("flows.csv", data.matrix.getRow(0).join());
    write("labels.csv", "start,end\n86,87\n");
    const models = [
      { model: "ht-stable", fdr: 0.2 },
      { model: "ht-stable", threshold: 1000 },
    ];
    const study = { folder: at(), data: { file: "flows.csv", labels: "labels.csv", period: 24 }, models };
    const { rows } = await runStudy(study, { jobs: 1 });
    const { events } = await detect(data.matrix, { period: 24, fdr: 0.2 });
    assert.ok(events.length >= 7);
    assert.deepEqual(
      rows.map((row) => Math.round(21 * Number(row.false_alarms_per_day))),
      [events.length - 1, 0],
    );
  });

  it("refuses a rate that is no share, one beside a threshold, and one that `decompose` did not get", async () => {
    const { data } = weeksOfCounts({ days: 7 });
    await assert.rejects(detect(data, { fdr: 5 }), /`fdr` is 5; give a share/);
    await assert.rejects(detect(data, { fdr: 0.1, threshold: 5 }), /give one of them/);
    const result = await decompose(data);
    assertRefused(() => findEvents(result, { fdr: 0.1 }), /give it to `decompose`/);
  });
});
