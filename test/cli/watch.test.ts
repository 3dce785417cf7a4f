import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { csv, saved, scratchFolder, transposed } from "../support/data-files";
import { CLOSURE, closureAndSurge, FOURTH_WEEK, SURGE, watched } from "../support/online";

const COMMAND = [path.join(__dirname, "../../bin/htrpca.js"), "watch"];
const NAMES = ["A", "B", 'Gare "Nord", 北', ..."DEFGH"];
const HEADER = ["time", ...NAMES.map((name) => `"${name.replaceAll('"', '""')}"`)];

const { data } = closureAndSurge();
const label = (step) => new Date(data.times[step]).toISOString().slice(0, 16);
const ROWS = transposed(data.matrix.to2DArray()).map((row, step) => [label(step), ...row]);
const wide = (first, end?) => csv([HEADER, ...ROWS.slice(first, end)]);

function watch(args, input = "", status = 0) {
  const run = spawnSync(process.execPath, [...COMMAND, ...args], { input, encoding: "utf8" });
  assert.equal(run.status, status, run.stderr);
  return run;
}

describe("watch", () => {
  let history, begun, unbroken;
  /** The flags of a watch that has learnt the history and seen nothing else. */
  function fresh() {
    const folder = scratchFolder();
    fs.cpSync(begun, folder, { recursive: true });
    return ["--state", folder];
  }
  before(() => {
    [history, begun] = [saved(wide(0, FOURTH_WEEK)), scratchFolder()];
    watch([history, "--state", begun]);
    unbroken = watch(fresh(), wide(FOURTH_WEEK)).stdout;
  });

  it("prints a JSON line when an event opens or closes", () => {
    const lines = unbroken
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    assert.deepEqual(
      lines
        .filter(({ status }) => status !== "grew")
        .map(({ event, status, time, sensors }) => [event, status, time, sensors]),
      [
        [1, "opened", label(CLOSURE), [NAMES[2]]],
        [1, "closed", label(CLOSURE + 5), [NAMES[2]]],
        [2, "opened", label(SURGE), ["F"]],
        [2, "closed", label(SURGE + 4), ["F"]],
      ],
    );
  });

  it("replays a file to the same lines, the library's scores and a table of alarms", () => {
    const out = scratchFolder();
    assert.equal(watch([saved(wide(0)), "--from", "2024-03-25", "--out", out]).stdout, unbroken);
    const [header, ...rows] = parse(fs.readFileSync(path.join(out, "score.csv")));
    assert.deepEqual([header.slice(1), rows[0][0]], [NAMES, label(FOURTH_WEEK)]);
    const scores = watched(data, FOURTH_WEEK).results.flatMap((result) => [...result.scores]);
    assert.ok(
      rows.flatMap((row) => row.slice(1)).every((score, at) => Math.abs(Number(score) - scores[at]) < 1e-4),
    );
    const [{ raised, start, sensors }] = parse<Record<string, string>>(
      fs.readFileSync(path.join(out, "alarms.csv")),
      { columns: true },
    );
    assert.deepEqual([raised, start, sensors], [label(CLOSURE), label(CLOSURE), NAMES[2]]);
  });

  it("refits a model in a file, live as in a replay, and resumes with it", () => {
    const [model, state] = [path.join(scratchFolder(), "mine.js"), scratchFolder()];
    fs.writeFileSync(
      model,
      "module.exports = (data, { factor }) => ({ lowRank: data.clone().mul(factor) });",
    );
    const flags = ["--model", model, "--set", "factor=1.01", "--threshold", "9", "--direction", "drop"];
    const first = watch([history, "--state", state, ...flags], wide(FOURTH_WEEK, CLOSURE + 1));
    const lines = first.stdout + watch(["--state", state], wide(CLOSURE)).stdout;
    assert.match(first.stderr, /learnt from the L of mine.js/);
    assert.deepEqual(lines.match(/"event":\d+,"status":"[oc]/g), [
      '"event":1,"status":"o',
      '"event":1,"status":"c',
    ]);
    assert.equal(
      watch([saved(wide(0)), "--from", "2024-03-25", "--out", scratchFolder(), ...flags]).stdout,
      lines,
    );
    assert.match(
      watch(["--state", state, "--threshold", "7"], "", 2).stderr,
      /began with another --threshold/,
    );
  });

  it("reads its covariates again when their file changes, and says when they have ended", () => {
    const isShut = (step) =>
      Number(step % 24 >= 7 && step % 24 <= 10 && [2, 5, 8, 11, 15, 17, 22].includes(Math.floor(step / 24)));
    const rows = ROWS.map(([time, ...values], step) => [
      time,
      ...values.map((value, at) => (at === 2 && isShut(step) ? 0 : value)),
    ]);
    const table = (end) =>
      csv([["time", "shut"], ...ROWS.slice(0, end).map(([time], step) => [time, isShut(step)])]);
    const [past, feed] = [saved(csv([HEADER, ...rows.slice(0, FOURTH_WEEK)])), wide(FOURTH_WEEK, SURGE)];
    const [ended, renewed] = [FOURTH_WEEK, undefined].map((end) => {
      const [file, state] = [saved(table(FOURTH_WEEK)), scratchFolder()];
      watch([past, "--state", state, "--covariates", file, "--threshold", "6"]);
      fs.writeFileSync(file, table(end));
      return watch(["--state", state], feed);
    });
    assert.match(ended.stderr, /ends before .* no effect until rows are added/);
    assert.deepEqual([ended.stdout.includes('"opened"'), renewed.stdout], [true, ""]);
  });

  it("prints the same when stopped within a step of long rows, and sent overlapping ones", () => {
    const long = ROWS.flatMap(([time, ...values]) =>
      values.map((value, sensor) => [HEADER[sensor + 1], time, `${value},0`]),
    );
    const spreadsheet = (rows) =>
      `\uFEFF${csv([["station", "time", "count"], ...rows], ";").replaceAll("\n", "\r\n")}`;
    const [state, stop] = [fresh(), 8 * (CLOSURE + 1) + 3];
    const first = watch(state, spreadsheet(long.slice(8 * FOURTH_WEEK, stop)));
    assert.match(first.stderr, /1 event open/);
    assert.equal(
      first.stdout + watch([history, ...state], spreadsheet(long.slice(stop - 100))).stdout,
      unbroken,
    );
  });

  it("prints at once, refuses a second watch, and after kill -9 loses no alarm and repeats none", async () => {
    const state = fresh();
    const child = spawn(process.execPath, [...COMMAND, ...state]);
    let printed;
    try {
      child.stdin.write(wide(FOURTH_WEEK, CLOSURE + 1));
      [printed] = await once(child.stdout, "data");
      assert.match(watch(state, "", 2).stderr, new RegExp(`another watch \\(process ${child.pid}\\)`));
    } finally {
      child.kill("SIGKILL");
    }
    await once(child, "exit");
    assert.equal(printed + watch(state, wide(FOURTH_WEEK)).stdout, unbroken);
  });

  it("stops with the cause when its state cannot be written, and loses no alarm by it", function () {
    if (process.platform === "win32") this.skip();
    const state = fresh();
    // A limit on a file's size stands in for a full disk. It cuts the journal in mid-record.
    const args = ["-c", 'ulimit -f 8; exec "$@"', "sh", process.execPath, ...COMMAND, ...state];
    const cut = spawnSync("sh", args, { input: wide(FOURTH_WEEK), encoding: "utf8" });
    assert.deepEqual([cut.status, /cannot keep the watch's state/.test(cut.stderr)], [1, true], cut.stderr);
    assert.ok(cut.stdout !== "" && cut.stdout !== unbroken);
    assert.equal(cut.stdout + watch(state, wide(FOURTH_WEEK)).stdout, unbroken);
  });

  it("names late, repeated and malformed rows and unknown sensors, and goes on", () => {
    const rows = ROWS.slice(FOURTH_WEEK).map((row) => [...row, 7]);
    const faults = [
      rows[9],
      rows[2],
      ["noon", ...rows[0].slice(1)],
      [1, 2],
      ['"open'],
      ["2042-03-25T10:00", ...rows[0].slice(1)],
    ];
    const { stdout, stderr } = watch(
      fresh(),
      csv([[...HEADER, "Z"], ...rows.slice(0, 10), ...faults, ...rows.slice(10)]),
    );
    assert.equal(stdout, unbroken);
    for (const warning of [
      /unknown.*"Z"/,
      /line 12: "2024-03-25T09:00" is late or repeated/,
      /line 13: .* is late/,
      /line 14: "noon" is not a time/,
      /line 15: the header has 10 cells/,
      /line 16: a quote/,
      /"2042-03-25T10:00" was far ahead/,
    ])
      assert.match(stderr, warning);
  });

  it("keeps to the wall clock when summer time ends, live or in a replay", () => {
    // The hour before 03:00 on the fourth Monday comes twice.
    const change = FOURTH_WEEK + 3;
    const zoned =
      (offset) =>
      ([time, ...values]) => [time + offset, ...values];
    const rows = [
      ...ROWS.slice(0, change).map(zoned("+02:00")),
      ...ROWS.slice(change - 1).map(zoned("+01:00")),
    ];
    const live = watch(
      [saved(csv([HEADER, ...rows.slice(0, FOURTH_WEEK)])), "--state", scratchFolder()],
      csv([HEADER, ...rows.slice(FOURTH_WEEK)]),
    );
    const opened = [...live.stdout.matchAll(/"opened","time":"(.*?)"/g)].map(([, time]) => time);
    assert.deepEqual(
      opened,
      [CLOSURE, SURGE].map((step) => `${label(step)}+01:00`),
    );
    assert.doesNotMatch(live.stderr, /warning/);
    assert.equal(
      watch([saved(csv([HEADER, ...rows])), "--from", String(FOURTH_WEEK), "--out", scratchFolder()]).stdout,
      live.stdout,
    );
  });

  it("holds back a last line that a pipe has cut, and takes one that a file ends in", () => {
    const state = fresh();
    const cut = watch(state, wide(FOURTH_WEEK, FOURTH_WEEK + 9).slice(0, -3));
    assert.match(cut.stderr, /has no line end.*held back/);
    const input = fs.openSync(saved(wide(FOURTH_WEEK + 8).trimEnd()), "r");
    const rest = spawnSync(process.execPath, [...COMMAND, ...state], { stdio: [input], encoding: "utf8" });
    assert.equal(cut.stdout + rest.stdout, unbroken);
    assert.match(rest.stderr, new RegExp(`Saved after ${label(ROWS.length - 1)}`));
  });

  it("says that it is blind, and fails, when no row is usable", () => {
    const ragged = csv(ROWS.slice(FOURTH_WEEK + 5, FOURTH_WEEK + 15).map((row) => [...row, 1]));
    assert.match(watch(fresh(), wide(FOURTH_WEEK, FOURTH_WEEK + 5) + ragged, 2).stderr, /BLIND.*9 cells/);
    assert.match(
      watch(
        fresh(),
        csv([
          ["time", "x", "y"],
          [label(FOURTH_WEEK), 1, 2],
        ]),
        2,
      ).stderr,
      /BLIND.*no header/,
    );
    assert.equal(
      watch(fresh(), wide(FOURTH_WEEK, FOURTH_WEEK + 5) + ragged + wide(FOURTH_WEEK + 5)).stdout,
      unbroken,
    );
  });

  it("tells of a silent sensor once, and on standard error alone", () => {
    const rows = ROWS.slice(FOURTH_WEEK).map((row) => row.with(1, ""));
    const { stdout, stderr } = watch(fresh(), csv([HEADER, ...rows]));
    assert.deepEqual(stderr.match(/^notice.*/gm), [
      `notice: ${label(FOURTH_WEEK + 23)}: "A" has been silent for 24 steps`,
    ]);
    assert.doesNotMatch(stdout, /"A"/);
  });

  it("hears SIGTERM while its reader has stalled, and prints the alarm on resuming", async function () {
    if (process.platform === "win32") this.skip();
    const [state, pipe] = [fresh(), path.join(scratchFolder(), "pipe")];
    spawnSync("mkfifo", [pipe]);
    const output = fs.openSync(pipe, fs.constants.O_RDWR | fs.constants.O_NONBLOCK);
    assert.throws(() => {
      for (;;) fs.writeSync(output, Buffer.alloc(4096));
    }, /EAGAIN/);
    const child = spawn(process.execPath, [...COMMAND, ...state], { stdio: ["pipe", output, "pipe"] });
    // The warning of the last line but one shows that the alarm is next.
    child.stdin!.write(`${wide(FOURTH_WEEK, CLOSURE)}oops\n${csv([ROWS[CLOSURE]])}`);
    for await (const text of child.stderr!.iterator({ destroyOnReturn: false })) if (/oops/.test(text)) break;
    child.kill("SIGTERM");
    const [code, signal] = await once(child, "exit");
    fs.closeSync(output);
    assert.ok(code === 143 || signal === "SIGTERM");
    assert.deepEqual(
      fs.readdirSync(state[1]).filter((name) => name.startsWith("lock")),
      [],
    );
    assert.equal(watch(state, wide(FOURTH_WEEK)).stdout, unbroken);
  });

  it("fails, as every command does, when standard output cannot be written", function () {
    if (!fs.existsSync("/dev/full")) this.skip();
    const [state, full] = [fresh(), fs.openSync("/dev/full", "w")];
    for (const args of [["watch", ...state], ["inspect", history, "--json"], ["--help"]]) {
      const run = spawnSync(process.execPath, [COMMAND[0], ...args], {
        input: wide(FOURTH_WEEK),
        stdio: ["pipe", full],
      });
      assert.deepEqual([run.status, /no space left/.test(String(run.stderr))], [1, true], args[0]);
    }
    assert.equal(watch(state, wide(FOURTH_WEEK)).stdout, unbroken);
  });

  it("refuses a state that is absent, of another history or of a later format", () => {
    assert.match(watch(["--state", scratchFolder()], "", 2).stderr, /holds no watch to resume/);
    const state = fresh();
    assert.match(watch([saved(wide(0, 100)), ...state], "", 2).stderr, /began with another history/);
    fs.writeFileSync(path.join(state[1], "state.json"), '{"formatVersion":7}');
    assert.match(watch(state, "", 2).stderr, /format version 7/);
  });
});
