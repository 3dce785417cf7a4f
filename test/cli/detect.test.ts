import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import seedrandom from "seedrandom";
import { decompose } from "../../src";
import { showIterations, StatusLine } from "../../src/cli/progress";
import { writeFolder } from "../../src/io/write/folder";
import { bytesOf, csv, npy, saved, scratchFolder, transposed } from "../support/data-files";

const BIN = path.join(__dirname, "../../bin/htrpca.js");
const NAMES = ["=SUM(A1)", "Main St, North", "</script><b>x", "a_b%"];
const TIMES = Array.from({ length: 144 }, (_, hour) =>
  new Date(Date.UTC(2024, 2, 8, hour)).toISOString().slice(0, 16),
);

/** Four sensors with a daily cycle, of which the middle two drop at step 80. */
const random = seedrandom("detect");
const FLOWS = NAMES.map((_, sensor) =>
  TIMES.map(
    (_, step) =>
      (sensor + 2) * (20 + 8 * Math.sin((step * Math.PI) / 12)) +
      random() -
      (step === 80 && sensor % 3 ? 40 : 0),
  ),
);
const GAPPY = FLOWS.with(0, FLOWS[0].with(5, NaN));
const QUOTED = NAMES.map((name) => `"${name}"`);
const wide = (rows: number[][]) =>
  csv([["when", ...QUOTED], ...transposed(rows).map((row, step) => [TIMES[step], ...row])]);

function htrpca(args: string[], env = {}) {
  return spawnSync(process.execPath, [BIN, ...args], { encoding: "utf8", env: { ...process.env, ...env } });
}

function detect(input: string, flags: string[] = [], out = scratchFolder(), env = {}) {
  const run = htrpca(["detect", input, "--out", out, ...flags], env);
  assert.equal(run.status, 0, run.stderr);
  const text = (name: string) => fs.readFileSync(path.join(out, name), "utf8");
  return {
    ...run,
    out,
    text,
    table: (name: string): string[][] => parse(text(name)),
    record: JSON.parse(text("run.json")),
  };
}

const snapshot = (folder: string) =>
  fs.readdirSync(folder).map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]);
const numbers = (rows: string[][]) =>
  rows.map((row) => row.map((cell) => (cell === "" ? NaN : Number(cell))));

describe("htrpca detect", () => {
  it("writes the library's numbers in the input's orientation, and a record of the run", async () => {
    const text = csv(transposed(FLOWS));
    const { table, record, stdout, out } = detect(saved(text), [
      "--model",
      "ht-rpca",
      "--tau",
      "24",
      "--no-report",
    ]);
    const result = await decompose(FLOWS, { model: "ht-rpca", tau: 24 });
    for (const [name, matrix] of [
      ["low-rank", result.lowRank],
      ["sparse", result.sparse],
      ["score", result.score],
    ] as const) {
      assert.deepEqual(numbers(table(`${name}.csv`)), matrix.transpose().add(0).to2DArray());
    }
    assert.deepEqual(fs.readdirSync(out), [
      "event-sensors.csv",
      "events.csv",
      "low-rank.csv",
      "network.csv",
      "routine.csv",
      "run.json",
      "score.csv",
      "sparse.csv",
    ]);
    assert.match(stdout, /^Read 4 sensors x 144 steps, 0 missing.*\nSteps are rows \(the longer axis/);

    const {
      formatVersion,
      version,
      input,
      model,
      options,
      sensors,
      steps,
      missing,
      iterations,
      status,
      seconds,
    } = record;
    assert.deepEqual(
      [formatVersion, version, input.sha256, model, options, sensors, steps, missing, iterations, status],
      [
        1,
        require("../../package.json").version,
        createHash("sha256").update(text).digest("hex"),
        "ht-rpca",
        result.options,
        4,
        144,
        0,
        result.iterations,
        "converged",
      ],
    );
    assert.ok(seconds > 0);
  });

  it("keeps names and times, fills gaps, and tells of a linked drop as one event", () => {
    const edges = saved(csv([["from", "to"], QUOTED.slice(1, 3)]));
    const { table, stdout, text } = detect(saved(wide(GAPPY)), ["--edges", edges]);
    const [header, ...rows] = table("filled.csv");
    assert.deepEqual(header, ["when", "'=SUM(A1)", ...NAMES.slice(1)]);
    assert.deepEqual(
      rows.map(([time]) => time),
      TIMES,
    );
    const filled = transposed(numbers(rows)).slice(1);
    assert.deepEqual(filled, FLOWS.with(0, FLOWS[0].with(5, Number(table("low-rank.csv")[6][1]))));

    const [columns, [rank, start, end, sensors, , peakTime, peakScore, deficit]] = table("events.csv");
    assert.equal(
      columns.join(),
      "event,start,end,sensors,peak_sensor,peak_time,peak_score,deficit,surplus,kind," +
        "origin,steps_per_link,km_per_hour,net,net_low,net_high,recovered,gained,part_of",
    );
    assert.deepEqual([rank, peakTime, sensors.split("|").sort()], ["1", TIMES[80], NAMES.slice(1, 3).sort()]);
    assert.ok(
      start <= peakTime && peakTime <= end && Number(peakScore) < 0 && Math.abs(Number(deficit) - 80) < 10,
    );
    assert.match(stdout, /1\. Short drop at 2 sensors, strongest at .*, 2024-03-11T0\d:00/);
    assert.match(text("report.html"), /^<!doctype html>/i);
  });

  it("writes long input wide, sensors down the rows as they came, and arrays bare", () => {
    const flags = ["--model", "rpca", "--no-report"];
    const long = csv([
      ["n", "stop", "at"],
      ...FLOWS.flatMap((row, sensor) => row.map((value, step) => [value, `S${sensor}`, TIMES[step]])),
    ]);
    assert.deepEqual(detect(saved(long), flags).table("sparse.csv")[0], ["at", "S0", "S1", "S2", "S3"]);
    const down = csv([["stop", ...TIMES], ...FLOWS.map((row, sensor) => [`S${sensor}`, ...row])]);
    const [header, first] = detect(saved(down), flags).table("sparse.csv");
    assert.deepEqual([header, first[0]], [["stop", ...TIMES], "S0"]);
    const array = npy("<f8", [4, 6, 24], bytesOf(Float64Array.from(FLOWS.flat())));
    assert.deepEqual(
      detect(saved(array), flags)
        .table("sparse.csv")
        .map((row) => row.length),
      [144, 144, 144, 144],
    );
  });

  it("leaves no file of an earlier run, and none of the user's is touched", () => {
    const out = scratchFolder();
    fs.writeFileSync(path.join(out, "notes.txt"), "mine");
    detect(saved(wide(GAPPY)), [], out);
    const { table, stdout } = detect(saved(wide(FLOWS)), ["--no-report", "--threshold", "1e6"], out);
    assert.deepEqual(fs.readdirSync(out), [
      "event-sensors.csv",
      "events.csv",
      "low-rank.csv",
      "network.csv",
      "notes.txt",
      "routine.csv",
      "run.json",
      "score.csv",
      "sparse.csv",
    ]);
    assert.equal(table("events.csv").length, 1);
    assert.match(stdout, /No event/);
  });

  it("gives the same files in any time zone and locale, and warns at the iteration limit", () => {
    const input = saved(wide(FLOWS));
    const flags = ["--model", "ht-rpca", "--max-iterations", "3", "--no-report"];
    const [here, there] = [{ TZ: "UTC" }, { TZ: "America/New_York", LC_ALL: "de_DE.UTF-8" }].map((env) =>
      detect(input, flags, undefined, env),
    );
    for (const name of ["sparse.csv", "events.csv"]) assert.equal(here.text(name), there.text(name));
    assert.equal(here.record.status, "iteration-limit");
    assert.match(here.stderr, /^warning: .*--max-iterations/);
  });

  it("answers bad input with code 2 and one line, and leaves earlier results whole", () => {
    const good = saved(csv(FLOWS));
    const { out } = detect(good, ["--model", "rpca", "--no-report"]);
    const before = snapshot(out);
    const cases: [string[], RegExp][] = [
      [[saved("")], /is empty/],
      [[saved("1,2,3\n4,x,6\n")], /line 2, column 2: "x"/],
      [[path.join(out, "absent.csv")], /cannot read .*absent\.csv/],
      [[path.join(out, "sparse.csv")], /is the input/],
      [[good, "--tau", "900"], /--tau 900 is longer/],
      [[good, "--tau", "many"], /--tau is "many"/],
      [[good, "--model", "rpca", "--tau", "24"], /rpca does not take --tau/],
      [[good, "--threshold", "0"], /--threshold is 0/],
      [[good, "--time-axis", "up"], /--time-axis is "up"/],
      [[good, "--edges", saved("from,to\nX,Y\n")], /no link/],
      [[good, "--without", "hankel", "--without", "network"], /--without is given twice/],
      [[good, "--colour"], /unknown option/],
      [[saved(csv(GAPPY)), "--model", "ht-rpca"], /--model ht-rmc/],
    ];
    for (const [args, message] of cases) {
      const { status, stderr } = htrpca(["detect", ...args, "--out", out]);
      assert.equal(status, 2, stderr);
      assert.match(stderr, /^error: .*\n$/);
      assert.match(stderr, message);
    }
    assert.deepEqual(snapshot(out), before);
  });

  it("stops at Ctrl-C and leaves earlier results whole", async () => {
    const input = saved(csv(FLOWS));
    const { out } = detect(input, ["--model", "rpca", "--no-report"]);
    const before = snapshot(out);
    const endless =
      "--model ht-rpca --tau 24 --beta 1 --rho 1e-12 --tol 1e-300 --max-iterations 100000000".split(" ");
    const child = spawn(process.execPath, [BIN, "detect", input, "--out", out, ...endless]);
    await once(child.stdout, "data");
    child.kill("SIGINT");
    assert.deepEqual(await once(child, "exit"), [130, null]);
    assert.deepEqual(snapshot(out), before);
  });
});

describe("htrpca inspect", () => {
  it("says what detect would read, and no more", () => {
    const { status, stdout } = htrpca(["inspect", saved(wide(GAPPY))]);
    assert.equal(status, 0);
    assert.deepEqual(stdout.split("\n").slice(0, 2), [
      "Read 4 sensors x 144 steps, 1 missing (0.2%).",
      "Time: 2024-03-08T00:00 to 2024-03-13T23:00, every hour, period 24.",
    ]);
    assert.doesNotMatch(stdout, /event|iteration/);
  });
});

describe("writing results", () => {
  it("changes nothing if it fails or is stopped midway", async () => {
    const out = scratchFolder();
    await writeFolder(out, { a: ["old"], b: ["old"] });
    const before = snapshot(out);
    const controller = new AbortController();
    function* stopping() {
      yield "new";
      controller.abort(new Error("stopped"));
    }
    await assert.rejects(
      writeFolder(out, { a: ["new"], c: stopping() }, controller.signal, ["b"]),
      /stopped/,
    );
    await assert.rejects(
      writeFolder(out, { a: ["new"], "inner/c": ["new"], ["too long".repeat(50)]: ["new"] }, undefined, [
        "b",
      ]),
      {
        name: "OutputError",
      },
    );
    assert.deepEqual(snapshot(out), before);
  });
});

describe("the progress bar", () => {
  it("draws on a terminal only, and clears its line", () => {
    const drawn = [true, false].map((isTTY) => {
      let text = "";
      const bar = new StatusLine({ isTTY, write: (piece) => (text += piece) });
      showIterations(bar)({ iteration: 5, residual: 0.1, tol: 1e-5, maxIterations: 10 });
      bar.clear();
      return text;
    });
    assert.ok(drawn[0].includes("[############------------] iteration 5") && drawn[0].endsWith("\r\x1b[K"));
    assert.equal(drawn[1], "");
  });
});
