import assert from "node:assert/strict";
import fs from "node:fs";
import { compareWithLabels, decompose, readData, runStudy } from "../../src";
import { LABELS, writeCounts } from "../support/labelled";
import { flat, startSweep, studyFolder, TINY, until } from "../support/studies";

/** Node stands in for any language: it overwrites the numbers of the data's file, which start at byte 128. */
const PROGRAM = `
const fs = require("node:fs");
const [data, settings, out] = process.argv.slice(-3);
const { options } = JSON.parse(fs.readFileSync(settings, "utf8"));
const bytes = fs.readFileSync(data);
for (let at = 128; at < bytes.length; at += 8) bytes.writeDoubleLE(options.level + 0, at);
fs.writeFileSync(out + "/low-rank.npy", bytes);
fs.writeFileSync(out + "/result.json", JSON.stringify({ iterations: process.argv[2].length }));`;

const ENDLESS = `require("node:fs").writeFileSync("started", process.pid + " " + process.argv.at(-1)); for (;;);`;

describe("a user's models in a study", () => {
  const { at, write } = studyFolder();
  const rowsOf = async (...models) =>
    (await runStudy({ data: TINY, folder: at(), models }, { cache: at("runs"), jobs: 1 })).rows;
  const untilGone = () => {
    const [, pid, folder] = /(\d+) (.*)/.exec(fs.readFileSync(at("started"), "utf8"))!;
    const isAlive = () => {
      try {
        // Where nothing reaps orphans, a killed process stays as a zombie.
        return (
          process.kill(Number(pid), 0) &&
          !(fs.existsSync("/proc") && /\) Z/.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8")))
        );
      } catch {
        return false;
      }
    };
    return until(() => !isAlive() && !fs.existsSync(folder));
  };

  it("may be CommonJS, ES modules, TypeScript or a program, with the same result", async () => {
    const body = "(data, { level }) => ({ lowRank: data.fill(level) })";
    write("package.json", '{ "type": "commonjs" }');
    write("half.ts", "export const half = (value: number): number => value / 2;");
    const files = {
      "a.cjs": `module.exports = ${body};`,
      "b.mjs": `export default ${body};`,
      "c.js": `export default ${body};`,
      "d.ts": `import { half } from "./half";\nexport default (data: any, { level }: { level: number }) => ({ lowRank: data.fill(half(2 * level)) });`,
    };
    write("program.js", PROGRAM);
    const rows = await rowsOf(
      { model: "inline", run: flat, level: 3 },
      ...Object.entries(files).map(([name, text]) => ({ model: name, module: write(name, text), level: 3 })),
      { model: "program", command: [process.execPath, "program.js", "$(no shell)"], level: 3 },
    );
    assert.deepEqual(
      rows.map(({ status, rmse_l }) => [status, rmse_l]),
      Array(6).fill(["converged", rows[0].rmse_l]),
    );
    assert.equal(rows[5].iterations, "$(no shell)".length);

    write("half.ts", "export const half = (value: number): number => value;");
    write("program.js", PROGRAM.replace("+ 0", "+ 3"));
    const again = await rowsOf(
      { model: "d.ts", module: "d.ts", level: 3 },
      { model: "program", command: [process.execPath, "program.js", "$(no shell)"], level: 3 },
    );
    assert.notEqual(again[0].rmse_l, rows[0].rmse_l);
    assert.equal(again[1].rmse_l, again[0].rmse_l);
  });

  it("are blamed for their faults, with their own stack", async () => {
    const program = (code: string) => [process.execPath, "-e", code];
    const rows = await rowsOf(
      {
        model: "throws",
        module: write("throws.ts", "type A = 1;\n\nexport default () => { throw new RangeError('no'); };"),
      },
      { model: "broken", module: write("broken.js", "\nmodule.exports = (;") },
      { model: "short", run: () => ({ lowRank: [[1]] }) },
      { model: "exits", command: program("console.error('no luck'); process.exit(4)") },
      { model: "silent", command: program("") },
      { model: "absent", command: ["./no-such-program"] },
    );
    [
      /^the model throws failed: RangeError: no\n +at .*throws\.ts:3:\d+\)?$/,
      /^the model broken\.js cannot be loaded: SyntaxError.*\n +at .*broken\.js:2/,
      /^the model short gave a wrong result: its lowRank is 1 x 1; return 5 x 48/,
      /^the model exits failed: it ended with exit code 4\nno luck$/,
      /^the model silent failed: it wrote no low-rank\.npy/,
      /^the model absent failed: \.\/no-such-program cannot be started/,
    ].forEach((message, row) => assert.match(rows[row].message!, message));
  });

  it("are stopped at their timeout, and the study goes on", async () => {
    const rows = await rowsOf(
      { model: "program", command: [process.execPath, write("endless.js", ENDLESS)], timeout: 1.5 },
      { model: "module", module: write("loop.js", "module.exports = () => { for (;;); };"), timeout: 0.1 },
      { model: "rpca", timeout: 60 },
    );
    assert.deepEqual(
      rows.map(({ status }) => status),
      ["failed", "failed", "converged"],
    );
    assert.match(rows[0].message!, /timeout of 1.5 s/);
    await untilGone();
  });

  it("leave no program behind when the sweep is killed", async () => {
    write(
      "study.yaml",
      JSON.stringify({
        data: TINY,
        models: [{ model: "m", command: [process.execPath, write("endless.js", ENDLESS)] }],
      }),
    );
    const { child, ended } = startSweep(at(), "study.yaml", "--out", "out");
    await until(() => fs.existsSync(at("started")) && fs.statSync(at("started")).size > 0);
    child.kill("SIGKILL");
    await ended;
    await untilGone();
  });

  it("are refused before any run where the command is no list or its script is absent", async () => {
    await assert.rejects(rowsOf({ model: "m", command: "python3 model.py" }), /command: .*a list of words/);
    await assert.rejects(
      rowsOf({ model: "m", command: ["python3", "absent.py"] }),
      /cannot read .*absent\.py/,
    );
  });
});

describe("labels in a study", () => {
  const { at, write } = studyFolder();

  it("give the library's figures, and new runs when they change", async () => {
    const [file, labels] = [writeCounts(at("data.csv")), write("labels.csv", LABELS)];
    const models = [{ model: "slot-median" }];
    const run = (study) => runStudy({ models, ...study }, { cache: at("runs") });
    const {
      rows: [row],
    } = await run({ data: { file, labels } });
    const data = await readData(file);
    const known = await compareWithLabels(data, await decompose(data, models[0]), labels);
    assert.deepEqual(
      [
        row.average_precision,
        row.rule_average_precision,
        row.event_recall,
        row.event_delay,
        row.false_alarms_per_day,
      ],
      [known.averagePrecision, known.bestRule!.averagePrecision, 0.5, 1, 1 / 21],
    );
    assert.equal((await run({ data: { file }, labels })).cached, 1);
    const changed = await run({ data: { file }, labels: [{ start: 300, sensor: "south" }] });
    assert.deepEqual([changed.computed, changed.rows[0].event_recall], [1, 1]);
    await assert.rejects(
      run({ data: { file, labels: write("bad.csv", "start,end\nx,y\n") } }),
      /data\.labels: .*line 2/,
    );
  });
});
