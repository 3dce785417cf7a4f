import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { backtest } from "../../src/api/forecast";
import { assertNear } from "../support/assertions";
import { csv, saved, scratchFolder, transposed } from "../support/data-files";
import { weeksOfCounts } from "../support/weeks";

function run(content, out, ...flags) {
  const args = [
    path.join(__dirname, "../../bin/htrpca.js"),
    "forecast",
    saved(content),
    "--out",
    out,
    ...flags,
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  assert.equal(status, 0, stderr);
  return { stdout, table: (name) => parse(fs.readFileSync(path.join(out, name))) };
}

describe("the forecast command", () => {
  const { data, usual } = weeksOfCounts();

  it("writes the steps after the end in the input's layout, and a page on which names stay text", () => {
    const header = ["time", "A", "</script><b>", "C"];
    const rows = transposed(data.matrix.to2DArray()).map((row, step) => [
      new Date(data.times[step]).toISOString().slice(0, 16),
      ...row,
    ]);
    const out = scratchFolder();
    const { table } = run(csv([header, ...rows]), out, "--horizon", "9", "--level", "80%");
    const [lower, forecast, upper] = ["lower", "forecast", "upper"].map((name) => table(`${name}.csv`));
    assert.deepEqual([forecast[0], forecast.length, forecast[9][0]], [header, 10, "2024-04-01T08:00"]);
    assertNear(Number(forecast[9][1]) / usual.get(0, 8), 1, 0.05);
    // An 80% interval of Poisson noise is 2.56 deviations wide.
    assertNear((Number(upper[9][1]) - Number(lower[9][1])) / Math.sqrt(usual.get(0, 8)), 2.56, 0.7);
    assert.ok(!fs.readFileSync(path.join(out, "forecast.html"), "utf8").includes(header[2]));
  });

  it("backtests a bare matrix, prints the errors, and leaves no file of a longer earlier run", () => {
    const [content, out] = [csv(data.matrix.to2DArray()), scratchFolder()];
    run(content, out, "--from", "660", "--horizon", "3", "--no-report");
    const { stdout, table } = run(content, out, "--from", "600", "--horizon", "2", "--no-report");
    const { ahead } = backtest(data.matrix, { from: 600, horizon: 2 });
    const written = table("forecast-2.csv");
    assert.deepEqual([written.length, written[0].length], [3, 72]);
    assertNear(Number(written[1][40]), ahead[1].forecast.get(1, 40), 1e-3);
    assert.match(stdout, /2 +forecast .*%\n +2 +last value.*\n +2 +a week ago.*\n +2 +routine/);
    assert.equal(fs.existsSync(path.join(out, "forecast-3.csv")), false);
  });
});
