import assert from "node:assert/strict";
import { Matrix } from "ml-matrix";
import { decompose } from "../../src/api/decompose";
import { type OwnModel, runStudy, type Study } from "../../src/studies";
import type { StudyProgress } from "../../src/studies/types";
import { generatePaper, hideCells } from "../../src/synthetic";
import { assertNear } from "../support/assertions";
import { flat, studyFolder, TINY, untimed } from "../support/studies";

const FLAT = { model: "flat", run: flat };
const paperData = (seed: number) => generatePaper({ sensors: 5, steps: 48, period: 12, rank: 1, seed });

function rootMeanSquare(errors: Matrix, where: Matrix) {
  return Math.sqrt(Matrix.mul(errors, errors).mul(where).sum() / where.sum());
}

describe("runStudy", () => {
  const { at, write } = studyFolder();

  it("gives the numbers of the same run made by hand", async () => {
    const study = { data: TINY, gaps: { share: 0.3 }, models: [{ model: "ht-rmc", tau: 12 }], seeds: [7] };
    const [row] = (await runStudy(study)).rows;
    const truth = paperData(7);
    const { data, hidden, observed } = hideCells(truth.data, { share: 0.3, seed: 7 });
    const { lowRank, sparse, iterations } = await decompose(data, { model: "ht-rmc", tau: 12 });
    assertNear(row.rmse_s as number, rootMeanSquare(sparse.sub(truth.sparse), observed));
    assertNear(row.rmse_gaps as number, rootMeanSquare(lowRank.sub(truth.lowRank), hidden));
    assert.deepEqual([row.status, row.iterations], ["converged", iterations]);
  });

  it("takes every list as an axis, and leaves out a setting at the word default", async () => {
    const { rows, axes } = await runStudy({
      data: { ...TINY, noiseSd: [0, 1] },
      gaps: [{ share: 0.2 }, { pattern: "blocks", share: 0.2, length: [2, 4] }],
      models: [{ ...FLAT, level: ["default", 0, 9] }],
      seeds: [1, 2],
    });
    assert.equal(rows.length, 2 * 3 * 3 * 2);
    assert.deepEqual(axes, ["data.noiseSd", "gaps.pattern", "gaps.length", "level"]);
    const errors = (level: unknown) => rows.filter((row) => row.level === level).map((row) => row.rmse_l);
    assert.deepEqual(errors("default"), errors(0));
    assert.notDeepEqual(errors(9), errors(0));
  });

  it("shows all models the same data for a seed, whatever one of them does to it", async () => {
    const seen: string[] = [];
    const run: OwnModel = (data) => {
      seen.push(data.to1DArray().join());
      return { lowRank: data.fill(0) };
    };
    await runStudy({ data: TINY, gaps: { share: 0.5 }, models: [{ model: ["a", "b"], run }], seeds: [1, 2] });
    assert.deepEqual(
      seen.map((text) => seen.indexOf(text)),
      [0, 0, 2, 2],
    );
  });

  it("changes no row when values join an axis", async () => {
    const study = (share: number[], seeds: number[]): Study => ({
      data: TINY,
      gaps: { share },
      models: [FLAT],
      seeds,
    });
    const small = await runStudy(study([0.5], [2]));
    const { rows } = await runStudy(study([0.2, 0.5], [1, 2]));
    assert.deepEqual(untimed(rows.slice(-1)), untimed(small.rows));
  });

  it("pairs the differences by seed, against the baseline", async () => {
    const { rows, summary } = await runStudy({
      data: TINY,
      models: [
        { ...FLAT, label: "high", level: 5 },
        { ...FLAT, baseline: true },
      ],
      seeds: [1, 2],
    });
    const [a, b, c, d] = rows.map((row) => row.rmse_l as number);
    const high = summary.find(({ label, metric }) => label === "high" && metric === "rmse_l")!;
    assert.deepEqual([high.n, high.versus, high.pairs], [2, "flat", 2]);
    assertNear(high.mean!, (a + b) / 2);
    assertNear(high.difference!, (a - c + b - d) / 2);
    assertNear(high.difference_ci_high! - high.difference!, (12.7062 * Math.abs(a - c - (b - d))) / 2, 1e-4);
  });

  it("counts a model's own seeds as one result for each data", async () => {
    const run: OwnModel = (data, { seed }, context) => flat(data, { level: seed }, context);
    const { rows, summary } = await runStudy({ data: TINY, models: [{ model: "m", run, seed: [1, 50] }] });
    const { n, mean } = summary.find(({ metric }) => metric === "mae_l")!;
    assert.equal(n, 1);
    assertNear(mean!, (Number(rows[0].mae_l) + Number(rows[1].mae_l)) / 2);
  });

  it("scores real data on planted anomalies and hidden cells", async () => {
    const clean = Matrix.ones(3, 48).mul(100);
    write("flows.csv", clean.to2DArray().join("\n"));
    const { rows, metrics } = await runStudy({
      folder: at(),
      data: { file: "flows.csv", period: 12 },
      anomalies: { count: 4, length: 3 },
      gaps: { share: 0.25 },
      models: [{ ...FLAT, level: [100, 110] }],
    });
    assert.deepEqual(metrics, ["average_precision", "rmse_s", "mae_s", "rmse_gaps", "mape_gaps"]);
    assert.deepEqual([rows[0].rmse_s, rows[0].rmse_gaps], [0, 0]);
    assertNear(rows[1].mape_gaps as number, 10);
  });

  it("passes a file's settings to its reader", async () => {
    const file = write("flows.csv", "1,2,3,4\n-1,-1,-1,-1\n1,2,3,4\n");
    const seen: number[][][] = [];
    const run: OwnModel = (data) => {
      seen.push(data.to2DArray());
      return { lowRank: data };
    };
    await runStudy({ data: { file, missing: -1, timeAxis: "rows" }, models: [{ model: "m", run }] });
    assert.deepEqual(seen, [[1, 2, 3, 4].map((value) => [value, NaN, value])]);
  });

  it("leaves a sensor that the gaps emptied out of the metrics", async () => {
    const gaps = { pattern: "periods" as const, share: 0.9 };
    const [row] = (await runStudy({ data: TINY, gaps, models: [{ model: "ht-rmc", tau: 12 }] })).rows;
    assert.match(row.message!, /no observation/);
    assert.ok(Number(row.rmse_gaps) > 0);
  });

  it("shows each kind of failure in its row, and goes on", async () => {
    const module = write("crash.mjs", "export default () => process.exit(3);");
    const messages: string[] = [];
    const models = [
      { model: "crash", module },
      { model: "ht-rpca", tau: [900, 12] },
      { model: "throw", run: () => Promise.reject(new Error("no luck")) },
      { model: "shape", run: () => ({ lowRank: [[1]] }) },
      { model: "nan", run: (data: Matrix) => ({ lowRank: data.fill(NaN) }) },
    ];
    const { rows, failed } = await runStudy(
      { data: TINY, models },
      { jobs: 1, log: (text) => messages.push(text) },
    );
    const expected = [
      /exit code 3/,
      /tau 900 is longer/,
      /^null$/,
      /no luck/,
      /is 1 x 1; return 5 x 48/,
      /NaN at sensor 0/,
    ];
    rows.forEach(({ message }, index) => assert.match(String(message), expected[index]));
    assert.deepEqual([failed, rows[2].status], [5, "converged"]);
    assert.match(messages[0], /^models\[1\].tau\[0\]: .* will fail/);
  });

  it("reports progress with the time left", async () => {
    const states: StudyProgress[] = [];
    const run: OwnModel = (...given) =>
      new Promise((resolve) => setTimeout(() => resolve(flat(...given)), 2));
    const seeds = [...Array(12).keys()];
    await runStudy(
      { data: TINY, models: [{ model: "m", run }], seeds },
      { onProgress: (state) => states.push(state) },
    );
    assert.deepEqual(
      states.map(({ done }) => done),
      [...seeds, 12],
    );
    assert.ok(states[11].secondsLeft! > 0);
    assert.deepEqual([states[0].secondsLeft, states[12].secondsLeft], [undefined, 0]);
  });

  it("stops on an abort, and keeps what had ended", async () => {
    const controller = new AbortController();
    const study = { data: TINY, models: [{ ...FLAT, version: 1 }], seeds: [1, 2, 3] };
    const onProgress = ({ done }: StudyProgress) => done === 2 && controller.abort(new Error("enough"));
    await assert.rejects(runStudy(study, { cache: at(), signal: controller.signal, onProgress }), /enough/);
    const { cached, computed } = await runStudy(study, { cache: at() });
    assert.deepEqual([cached, computed], [2, 1]);
  });
});
