// The folders d197618 and 081a0e8 beside this file were written by those releases, on synthetic data. Never regenerate them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { restoreMonitor } from "../../src";
import { StateFolder } from "../../src/watch/state-folder";
import { assertNear } from "../support/assertions";
import { scratchFolder } from "../support/data-files";
import { range } from "../support/weeks";

const ROOT = path.join(__dirname, "..", "..");
const json = (file: string) => JSON.parse(fs.readFileSync(file, "utf8"));

/** Scores may change across an upgrade, and with them the step at which an event grows or is known to have ended. */
const storyOf = (lines: string) =>
  lines
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter(({ status }) => status !== "grew")
    .map(({ event, status, sensors, scores, start, reason }) => [
      event,
      status,
      sensors,
      Math.sign(scores[0]),
      start,
      reason,
    ]);

for (const release of ["d197618", "081a0e8"]) {
  const old = (name: string) => path.join(__dirname, release, name);
  const copyOf = (name: string) => {
    const folder = scratchFolder();
    fs.cpSync(old(name), folder, { recursive: true });
    return folder;
  };
  const resume = (folder: string) =>
    spawnSync(process.execPath, [path.join(ROOT, "bin", "htrpca.js"), "watch", "--state", folder], {
      input: fs.readFileSync(old("synthetic-feed.csv")),
      encoding: "utf8",
    });

  describe(`a watch that release ${release} stored`, () => {
    // Both have an open event. One was stopped, and the other killed with steps in its journal.
    for (const name of ["state", "killed"]) {
      it(`goes on from the folder "${name}" with its clock, its health, and its events under their numbers`, () => {
        const folder = copyOf(name);
        const { stdout, stderr } = resume(folder);
        assert.deepEqual(storyOf(stdout), storyOf(fs.readFileSync(old("alarms.jsonl"), "utf8")));
        if (release === "081a0e8")
          assert.match(stderr, /notice: 2024-03-15T19:00: "C" has been silent for 24 steps/);
        assert.equal(json(path.join(folder, "state.json")).formatVersion, 3);
      });
    }

    it("loses nothing to a kill at any point of its migration", () => {
      const whole = resume(copyOf("killed")).stdout;
      const [loaded, cut] = [copyOf("killed"), copyOf("killed")];
      const folder = new StateFolder(loaded);
      folder.save(folder.load().setup);
      for (const name of ["monitor-9.bin", "state.json.new"])
        fs.writeFileSync(path.join(cut, name), "cut short");
      assert.deepEqual([resume(loaded).stdout, resume(cut).stdout], [whole, whole]);
    });

    it("restores its monitor, which forecasts and scores much as before, and names a silent sensor", () => {
      const monitor = restoreMonitor(restoreMonitor(fs.readFileSync(old("monitor.bin"))).save());
      const { values, scores, forecast } = json(old("monitor-next.json"));
      const before = monitor.forecast(3);
      const found = monitor.push(values).scores;
      assert.deepEqual(
        [...found].map((score) => Math.abs(score) > 6),
        scores.map((score) => Math.abs(score) > 6),
      );
      // The older file has the forecast from after its step.
      const { lower, upper, forecast: made } = release === "d197618" ? monitor.forecast(3) : before;
      made.apply((sensor, at) =>
        assertNear(
          made.get(sensor, at),
          forecast[sensor][at],
          (upper.get(sensor, at) - lower.get(sensor, at)) / 2,
        ),
      );
      const notices = range(30).flatMap((step) => monitor.push([NaN, 50 + step]).notices);
      assert.deepEqual(
        notices.map(({ sensor, kind, status }) => [sensor, kind, status]),
        [[0, "silent", "found"]],
      );
    });
  });
}
