import assert from "node:assert/strict";
import fs from "node:fs";
import { showRuns, StatusLine } from "../../src/cli/progress";
import { GATED_MODULE, readRecords, startSweep, studyFolder, TINY, until, untimed } from "../support/studies";

const STUDY = `
data: ${JSON.stringify(TINY)}
models:
  - { model: ht-rmc, tau: [6, 12] }
  - { model: gated, module: gated.js }
seeds: [1, 2, 3]`;

describe("htrpca sweep", () => {
  const { at, write } = studyFolder();
  const start = (...words: string[]) => startSweep(at(), "study.yaml", "--no-print", ...words);
  const table = (out: string) => untimed(readRecords(at(out, "results.csv")));
  beforeEach(() => {
    write("study.yaml", STUDY);
    write("gated.js", GATED_MODULE);
  });

  async function stopMidway(signal: NodeJS.Signals) {
    write("gate", "");
    const { child, ended } = start("--out", "out", "--jobs", "1");
    await until(() => fs.existsSync(at("gated")));
    child.kill(signal);
    // The worker shares the output, so this waits for its end too.
    return ended.finally(() => fs.rmSync(at("gate")));
  }

  it("goes on after kill -9 to the table of an unbroken run, and then computes nothing", async () => {
    await stopMidway("SIGKILL");
    assert.match((await start("--out", "out", "--dry-run").ended).output, /^9 runs: 7 stored, 2 to run$/m);
    assert.match((await start("--out", "out", "--jobs", "1").ended).output, /2 computed, 7 already stored/);
    await start("--out", "whole", "--jobs", "2").ended;
    assert.equal(table("out").length, 9);
    assert.deepEqual(table("out"), table("whole"));
    const { code, output } = await start("--out", "out").ended;
    assert.equal(code, 0);
    assert.match(output, /0 computed, 9 already stored/);
  });

  it("stops on Ctrl-C, and blames no run", async () => {
    const { code, output } = await stopMidway("SIGINT");
    assert.equal(code, 130);
    assert.match(output, /Finished runs are stored/);
    assert.doesNotMatch(output, /failed/);
  });

  it("shares a folder with another sweep", async () => {
    const both = await Promise.all(
      [1, 2].map(() => startSweep(at(), "study.yaml", "--out", "out", "--jobs", "1").ended),
    );
    assert.deepEqual(
      both.map(({ code }) => code),
      [0, 0],
    );
    assert.equal(table("out").filter((row) => "status" in row && row.status === "converged").length, 9);
    assert.equal(fs.readdirSync(at("out", "runs")).length, 9);
    assert.deepEqual(fs.readdirSync(at("out")).sort(), [
      "differences.csv",
      "print",
      "rank-tests.csv",
      "ranks.csv",
      "report.html",
      "results.csv",
      "runs",
      "summary.csv",
      "table.tex",
    ]);
  });

  it("exits with 1 after a failed run", async () => {
    write("gated.js", "module.exports = () => { throw new Error('no luck'); };");
    const { code, output } = await start("--out", "out", "--jobs", "1").ended;
    assert.equal(code, 1);
    assert.match(
      output,
      /failed: gated .*seed=1: the model gated failed: Error: no luck\n +at .*gated\.js:1[^]*6 computed, 0 already stored, 3 failed/,
    );
  });

  it("exits with 2 and one line on a mistake", async () => {
    write("study.yaml", STUDY.replace("12]", "twelve]"));
    const { code, output } = await start("--out", "out").ended;
    assert.equal(code, 2);
    assert.match(
      output,
      /^error: study.yaml:4:31: models\[0\].tau\[1\]: tau is "twelve"; give a whole number.*\n$/,
    );
  });

  it("shows the time left", () => {
    const written: string[] = [];
    showRuns(new StatusLine({ write: (text) => written.push(text) }), {
      done: 3,
      total: 90,
      failed: 1,
      secondsLeft: 7500,
    });
    assert.deepEqual(written, ["3 of 90 runs, 1 failed, about 2 h 5 min left\n"]);
  });
});
