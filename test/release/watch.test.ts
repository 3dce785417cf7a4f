// The folder d197618 beside this file was written by that release, on synthetic data. Never regenerate it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { restoreMonitor } from "../../src";
import { assertNear } from "../support/assertions";
import { scratchFolder } from "../support/data-files";
import { surfaceOf } from "../support/surface";
import { range } from "../support/weeks";

const ROOT = path.join(__dirname, "..", "..");
const old = (name: string) => path.join(__dirname, "d197618", name);
const json = (file: string) => JSON.parse(fs.readFileSync(file, "utf8"));

describe("what release d197618 promised", () => {
  it("is all there: exports, types, models, flags and their words", () => {
    const now = surfaceOf(ROOT);
    for (const [kind, names] of Object.entries<string[]>(json(old("surface.json"))))
      assert.deepEqual(
        names.filter((name) => !now[kind].includes(name)),
        [],
        kind,
      );
  });

  // Both have an open event. One was stopped within a step, and the other killed with steps in its journal.
  for (const name of ["state", "killed"]) {
    it(`goes on from the folder "${name}" with the lines that it printed itself`, () => {
      const folder = scratchFolder();
      fs.cpSync(old(name), folder, { recursive: true });
      const printed = execFileSync(
        process.execPath,
        [path.join(ROOT, "bin", "htrpca.js"), "watch", "--state", folder],
        {
          input: fs.readFileSync(old("synthetic-feed.csv")),
          stdio: "pipe",
        },
      );
      assert.equal(String(printed), fs.readFileSync(old("alarms.jsonl"), "utf8"));
      assert.equal(json(path.join(folder, "state.json")).formatVersion, 2);
    });
  }

  it("restores its monitor, which scores and forecasts as before, and now names a silent sensor", () => {
    const monitor = restoreMonitor(restoreMonitor(fs.readFileSync(old("monitor.bin"))).save());
    const { values, scores, forecast } = json(old("monitor-next.json"));
    const known = [...scores, ...forecast.flat()];
    const found = [...monitor.push(values).scores, ...monitor.forecast(3).forecast.to1DArray()];
    known.forEach((value, at) => assertNear(found[at], value, 1e-9));
    const notices = range(30).flatMap((step) => monitor.push([NaN, 50 + step]).notices);
    assert.deepEqual(notices, [{ sensor: 0, kind: "silent", status: "found", steps: 24 }]);
  });
});
