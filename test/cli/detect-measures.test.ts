import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { detect } from "../../src";
import { poolMeasures } from "../../src/scores/pool-measures";
import { assertNear } from "../support/assertions";
import { csv, scratchFolder } from "../support/data-files";
import { range, weeksOfCounts } from "../support/weeks";

describe("detect with several measures", () => {
  const NAMES = [..."ABCDEF"];
  const [entries, exits] = [1, 2].map((seed) => weeksOfCounts({ sensors: 6, days: 21, seed }));
  const planted = { in: entries.scale([2, 3], 224, 4, 0.3), out: exits.scale([2, 3], 225, 4, 1.8) };
  const times = entries.data.times.map((time) => new Date(time).toISOString().slice(0, 16));
  const wide = ({ data }, rows = range(6), steps = range(times.length)) =>
    csv([
      ["time", ...rows.map((row) => NAMES[row])],
      ...steps.map((step) => [times[step], ...rows.map((row) => data.matrix.get(row, step))]),
    ]);
  let folder: string;
  const saved = (name: string, text: string) => {
    fs.writeFileSync(path.join(folder, name), text);
    return path.join(folder, name);
  };
  beforeEach(() => (folder = scratchFolder()));

  function run(...args: string[]) {
    const command = [path.join(__dirname, "../../bin/htrpca.js"), "detect", ...args, "--out", "out"];
    const { status, stderr } = spawnSync(process.execPath, command, { cwd: folder, encoding: "utf8" });
    assert.equal(status, 0, stderr);
    return (name: string): Record<string, string>[] =>
      parse(fs.readFileSync(path.join(folder, "out", name)), { columns: true });
  }

  it("tells one disruption as one event with a total for each, from two files or two columns", () => {
    const table = run(saved("in.csv", wide(entries)), saved("out.csv", wide(exits, range(6).reverse())));
    const events = table("events.csv");
    assert.deepEqual(
      events.map(({ sensors }) => sensors.split("|").sort()),
      [["C", "D"]],
    );
    for (const [name, net] of Object.entries(planted))
      assertNear(Number(events[0][`net_${name}`]) / net, 1, 0.1);
    assert.equal(events[0].net, events[0][`net_${events[0].measure}`]);
    assert.deepEqual(
      table("event-sensors.csv")
        .map(({ sensor, measure, onset }) => `${sensor} ${measure} ${onset.slice(-5)}`)
        .sort(),
      ["C in 08:00", "C out 09:00", "D in 08:00", "D out 09:00"],
    );
    assert.deepEqual(Object.keys(table("score.csv")[0]).slice(6, 8), ["F:in", "A:out"]);

    const rows = times.flatMap((time, step) =>
      NAMES.map((name, row) => [
        time,
        name,
        ...[entries, exits].map(({ data }) => data.matrix.get(row, step)),
      ]),
    );
    saved("long.csv", csv([["time", "station", "in", "out"], ...rows]));
    assert.deepEqual(run("long.csv", "--value", "in", "--value", "out")("events.csv"), events);
  });

  it("takes what a measure lacks as gaps, and labels by place", async () => {
    const measures = {
      in: saved("a.csv", wide(entries)),
      out: saved("b.csv", wide(exits, [1, 2, 3], range(480))),
    };
    const labels = [{ start: 224, end: 227, sensor: "C" }];
    const result = await detect({ measures }, { labels });
    assert.deepEqual([result.score.rows, result.score.get(6, 0), result.score.get(7, 490)], [12, NaN, NaN]);
    assertNear(result.events[0].totals!.out.net / planted.out, 1, 0.1);
    assert.deepEqual([result.labels!.labelled[0].sensors, result.labels!.eventRecall], [[2, 8], 1]);
  });

  it("refuses measures that do not go together", async () => {
    const file = saved("in.csv", wide(entries));
    const others = {
      "given twice": file,
      "no sensor in common": saved("a.csv", wide(exits).replace("A,B,C,D,E,F", "u,v,w,x,y,z")),
      "no time in common": saved("b.csv", wide(exits).replaceAll("2024-", "2025-")),
      "steps of 1 hour and of 2 hours": saved(
        "c.csv",
        wide(
          exits,
          range(6),
          range(200).map((step) => 2 * step),
        ),
      ),
    };
    for (const [message, other] of Object.entries(others))
      await assert.rejects(detect([file, other]), RegExp(message));
  });

  it("lends evidence between independent measures, and none between copies", () => {
    // Two rows with no correlation, which agree at their first step.
    const rows = [5, 3, 0, 1, -5, 3, 2, 0];
    const lend = (values) => {
      const score = { sensors: 2, steps: values.length / 2, values };
      return poolMeasures({ score, tested: score }, 2).tested.values;
    };
    const lent = lend(Float64Array.from(rows));
    assertNear(lent[0], 10 / Math.SQRT2, 1e-12);
    assert.deepEqual([lent[3], lent[6]], [1, 2]);
    const copies = Float64Array.from([...rows, ...rows]);
    assert.deepEqual(lend(copies), copies);
  });
});
