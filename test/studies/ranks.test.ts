import assert from "node:assert/strict";
import fs from "node:fs";
import { Matrix } from "ml-matrix";
import { type OwnModel, runStudy, studyTable } from "../../src";
import { leaderboard, verdict } from "../../src/studies/results/rank-tables";
import { LABELS, writeCounts } from "../support/labelled";
import { flat, readRecords, studyFolder, TINY } from "../support/studies";

describe("a study's ranks", () => {
  const { at, write } = studyFolder();
  const levels = (...all: number[]) => all.map((level) => ({ model: `at ${level}`, run: flat, level }));
  const labelled = (...files: string[]) => {
    for (const folder of ["east", "west"]) fs.mkdirSync(at(folder));
    for (const file of files) writeCounts(at(file));
    write("labels.csv", LABELS);
    return { folder: at(), labels: "labels.csv", data: { file: files } };
  };

  it("go over the seeds of one data, with Holm's correction for every pair", async () => {
    const seeds = [1, 2, 3, 4, 5, 6, 7];
    const result = await runStudy(
      { data: TINY, metrics: ["rmse_l"], models: levels(900, 0, 500), seeds },
      { out: at(), print: false },
    );
    assert.deepEqual(
      readRecords(at("ranks.csv")).map(({ name, over, n, mean_rank, friedman_statistic }) =>
        [name, over, n, mean_rank, friedman_statistic].join(),
      ),
      ["at 0,seeds,7,1,14", "at 500,seeds,7,2,14", "at 900,seeds,7,3,14"],
    );
    assert.deepEqual(
      result.rankTests.map(({ name, versus, wins, losses, p_holm }) => [name, versus, wins, losses, p_holm]),
      [
        ["at 0", "at 900", 7, 0, 3 / 64],
        ["at 500", "at 900", 7, 0, 3 / 64],
        ["at 500", "at 0", 0, 7, 3 / 64],
      ],
    );
    assert.deepEqual([result.summary[2].p_value, result.summary[2].p_holm], [1 / 64, 3 / 64]);
    assert.match(verdict(result)[1], /tells 3 of 3 pairs apart/);
    assert.deepEqual(studyTable(result).columns, ["Model", "RMSE of L"]);
  });

  it("test each model against the baseline alone where that is asked for, and name those that differ", async () => {
    const [worse, middle, better] = levels(900, 500, 0);
    const study = { data: TINY, metrics: ["rmse_l"], seeds: [1, 2, 3, 4, 5, 6, 7] };
    const models = [worse, { ...middle, baseline: true }, better];
    const result = await runStudy({ ...study, models, pairs: "baseline" });
    assert.deepEqual(
      result.rankTests.map(({ name, versus, p_holm }) => [name, versus, p_holm]),
      ["at 900", "at 0"].map((name) => [name, "at 500", 2 / 64]),
    );
    assert.deepEqual(verdict(result).slice(2), ["Better than at 500: at 0.", "Worse than at 500: at 900."]);
    await assert.rejects(
      runStudy({ ...study, models, pairs: "some" }),
      /pairs: found "some"; give all or baseline/,
    );
  });

  it("go over named data sets, put a failed model last, and say when the sets are too few", async () => {
    let calls = 0;
    const blind: OwnModel = (data) => ({ lowRank: data, score: Matrix.zeros(data.rows, data.columns) });
    const surges: OwnModel = (data) => {
      if (++calls === 2) throw new Error("no luck");
      return { lowRank: data, score: Matrix.zeros(data.rows, data.columns).set(0, 100, 9) };
    };
    const study = labelled("east/data.csv", "west/data.csv");
    fs.appendFileSync(at("west/data.csv"), "2024-03-22T00:00,1,2,3\n");
    const result = await runStudy({
      ...study,
      models: [
        { model: "blind", run: blind },
        { model: "surges", run: surges },
      ],
    });
    const { columns, rows, caption } = leaderboard(result)!;
    assert.deepEqual(columns, ["Model", "east", "west", "Mean rank"]);
    assert.deepEqual(
      rows.map((row) => row.at(-1)),
      ["1.50", "1.50", null],
    );
    assert.match(caption!, /2 data sets are too few to tell.*at least 6.*ranks last/);
    assert.deepEqual([result.rankTests[0].n, result.ranks[1].missing], [1, 1]);
  });

  it("do not count seeds that change nothing, and lead with precision on real data", async () => {
    const study = { ...labelled("east/a.csv"), models: levels(0, 300), seeds: [1, 2, 3, 4, 5, 6] };
    const { ranks, differences } = await runStudy(study);
    assert.deepEqual([ranks, differences.filter(({ p_value }) => p_value !== null)], [[], []]);
    const planted = await runStudy({
      ...study,
      anomalies: {},
      seeds: [1],
      data: { file: "east/a.csv", name: "East Gate" },
    });
    const { columns, caption } = studyTable(planted);
    assert.deepEqual(columns.slice(0, 3), ["Model", "Average precision", "Average precision of events"]);
    assert.match(caption!, /On East Gate;/);
  });

  it("name a metric that is unknown, or that no data has", async () => {
    const run = (...metrics: string[]) => runStudy({ data: TINY, models: levels(0), metrics });
    await assert.rejects(run("f1"), /metrics\[0\]: found "f1"; give one of rmse_s/);
    await assert.rejects(
      run("rmse_s", "event_recall"),
      /metrics\[1\]: no data of this study has event_recall/,
    );
  });
});
