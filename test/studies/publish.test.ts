import assert from "node:assert/strict";
import fs from "node:fs";
import {
  type OwnModel,
  runStudy,
  studyCurves,
  studyHeatmap,
  type StudyResult,
  studyTable,
} from "../../src/studies";
import { studyPage } from "../../src/studies/results/page";
import type { StudyValue } from "../../src/studies/types";
import { Random } from "../../src/tensor/random";
import { assertNear, assertRefused } from "../support/assertions";
import { flat, readRecords, studyFolder, TINY } from "../support/studies";

describe("a study's tables and figures", () => {
  const { at } = studyFolder();
  let result: StudyResult;
  const recordOf = (level: number | null, share: number) =>
    result.summary.find(
      (record) => record.metric === "rmse_l" && record.level === level && record["gaps.share"] === share,
    )!;

  before(async () => {
    const models = [
      { model: "flat", run: flat, level: [60, 30] },
      { model: "zero", run: flat },
    ];
    result = await runStudy({ data: TINY, gaps: { share: [0, 0.5] }, models, seeds: [1, 2, 3] });
  });

  it("has a line for each data and model, with the best in bold", () => {
    const { columns, rows, caption } = studyTable(result, { metrics: ["rmse_l"] });
    assert.deepEqual(columns, ["gaps.share", "Model", "RMSE of L"]);
    const { mean, sd } = recordOf(null, 0);
    assert.deepEqual(rows[2], [
      "0",
      "zero",
      { value: `${mean!.toFixed(1)} ± ${sd!.toFixed(1)}`, bold: true },
    ]);
    assert.deepEqual(
      rows.slice(0, 2).map((row) => row[1]),
      ["flat, level 60", "flat, level 30"],
    );
    assert.match(caption!, /synthetic.*3 seeds/);
  });

  it("draws a curve in the order of its axis, and a model without the setting as a level line", () => {
    const { data } = studyCurves(result, { x: "level", metric: "rmse_l", where: { "gaps.share": 0.5 } });
    const [curve, level] = data as { x: number[]; y: number[]; error_y: { array: number[] } }[];
    const { mean, ci_high } = recordOf(30, 0.5);
    assert.deepEqual([data.length, curve.x, level.x], [2, [30, 60], [30, 60]]);
    assertNear(curve.y[0], mean!, 1e-3);
    assertNear(curve.error_y.array[0], ci_high! - mean!, 1e-3);
    for (const y of level.y) assertNear(y, recordOf(null, 0.5).mean!, 1e-3);
  });

  it("draws the seeds' range, and two entries of one model in two colours", async () => {
    const models = ["one", "other"].map((label) => ({ model: "flat", label, run: flat }));
    const study = await runStudy({ data: TINY, gaps: { share: [0, 0.5] }, models, seeds: [1, 2, 3] });
    const [first, second] = studyCurves(study, { x: "gaps.share", metric: "rmse_l", spread: "range" })
      .data as never as {
      y: number[];
      line: { color: string };
      error_y: { array: number[]; arrayminus: number[] };
    }[];
    const errors = study.rows.filter((row) => row["gaps.share"] === 0).map((row) => Number(row.rmse_l));
    assertNear(first.y[0] + first.error_y.array[0], Math.max(...errors), 1e-2);
    assertNear(first.y[0] - first.error_y.arrayminus[0], Math.min(...errors), 1e-2);
    assert.notEqual(first.line.color, second.line.color);
  });

  it("writes its figures for print, and takes away those of an earlier sweep", async () => {
    const sweep = (options: object) =>
      runStudy({ data: TINY, models: [{ model: "m", run: flat, ...options }] }, { out: at() });
    const errors = () => fs.readdirSync(at("print")).filter((name) => /^(rmse-of-s|mine)/.test(name));
    await sweep({ level: [1, 2] });
    assert.ok(errors().includes("rmse-of-s-by-level.pdf"));
    fs.writeFileSync(at("print", "mine.pdf"), "");
    await sweep({});
    assert.deepEqual(errors(), ["mine.pdf", "rmse-of-s-by-model.pdf", "rmse-of-s-by-model.svg"]);
  });

  it("draws again only the figures that changed or were damaged", async () => {
    const sweep = () =>
      runStudy(
        { data: TINY, metrics: ["rmse_s", "rmse_l"], models: [{ model: "m", run: flat }] },
        { out: at() },
      );
    const files = ["s", "l"].map((part) => at("print", `rmse-of-${part}-by-model.pdf`));
    await sweep();
    const drawn = fs.readFileSync(files[1]);
    fs.truncateSync(files[1], 10);
    for (const file of files) fs.utimesSync(file, 0, 0);
    await sweep();
    assert.deepEqual([fs.statSync(files[0]).mtimeMs, fs.readFileSync(files[1])], [0, drawn]);
    await runStudy(
      { data: TINY, metrics: ["rmse_s"], models: [{ model: "m", run: flat, level: 9 }] },
      { out: at() },
    );
    assert.deepEqual([fs.statSync(files[0]).mtimeMs > 0, fs.existsSync(files[1])], [true, false]);
  });

  it("puts each mean in its cell of a heatmap", () => {
    const [{ z }] = studyHeatmap(result, { x: "level", y: "gaps.share", metric: "rmse_s" }).data;
    const wanted = result.summary.find(
      (record) => record.metric === "rmse_s" && record.level === 60 && record["gaps.share"] === 0,
    )!;
    assertNear((z as number[][])[0][1], wanted.mean!, 1e-3);
  });

  it("names what a figure can show", () => {
    assertRefused(() => studyCurves(result, { x: "tau", metric: "rmse_s" }), /give one of .*level/);
    assertRefused(() => studyTable(result, { metrics: ["f1"] }), /rmse_s/);
    assertRefused(() => studyHeatmap(result, { x: "level", y: "label", metric: "rmse_s" }), /fix gaps.share/);
  });

  it("keeps users' text as text in every file", async () => {
    const label = "=SUM(A1) </script><b>a_b%";
    await runStudy(
      { title: label, data: TINY, models: [{ model: "m", label, run: flat, kind: [label, "x"] }] },
      { out: at() },
    );
    for (const name of ["results.csv", "summary.csv", "differences.csv"])
      assert.equal(readRecords(at(name))[0].label, `'${label}`);
    assert.doesNotMatch(fs.readFileSync(at("report.html"), "utf8"), /<b>a_b/);
    assert.match(fs.readFileSync(at("table.tex"), "utf8"), /a\\_b\\%/);
  });

  it("has a page for any grid, however ragged", async () => {
    const random = new Random(1, "grids");
    const some = (values: StudyValue[]) => {
      const chosen = values.filter(() => random.uniform() < 0.5);
      return chosen.length > 0 ? chosen : undefined;
    };
    const run: OwnModel = (data, { a, b }, context) =>
      a === 1 && b === "x" ? Promise.reject(new Error("no luck")) : flat(data, {}, context);
    for (let trial = 0; trial < 25; trial++) {
      const models = [0, 1].map((entry) => ({
        model: `m${random.integer(0, 1)}`,
        label: "one label",
        run,
        a: some([1, 1000, "default"]),
        b: some(["x", true]),
        c: entry === 0 ? 0 : undefined,
      }));
      const gaps = [{ share: some([0, 0.2]) ?? 0.3 }, { share: 0.5, pattern: "blocks" as const }];
      const { body } = studyPage(await runStudy({ data: { ...TINY, steps: 12 }, gaps, models }));
      assert.doesNotMatch(body, /undefined|NaN|Infinity/);
    }
  });

  it("writes its files even if every run failed", async () => {
    const run = () => Promise.reject(new Error("no luck"));
    await runStudy({ data: TINY, models: [{ model: "m", run }] }, { out: at() });
    assert.equal(readRecords(at("results.csv"))[0].status, "failed");
    assert.match(fs.readFileSync(at("report.html"), "utf8"), /1 run failed/);
  });
});
