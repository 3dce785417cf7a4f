import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { decompose, readData } from "../../src";
import { csv, saved, scratchFolder, transposed } from "../support/data-files";
import { range, weeksOfCounts } from "../support/weeks";

describe("detect and the routine", () => {
  it("writes the routine, the network's score and each event's kind, and takes a file of holidays", async () => {
    const { data, scale } = weeksOfCounts({ sensors: 6 });
    for (const day of [9, 15]) scale(range(6), 24 * day, 24, 0.5);
    scale([2], 24 * 22 + 6, 36, 0);
    const rows = transposed(data.matrix.to2DArray()).map((row, step) => [
      new Date(data.times[step]).toISOString().slice(0, 16),
      ...row,
    ]);
    const [input, out] = [saved(csv([["time", ..."ABCDEF"], ...rows])), scratchFolder()];
    const flags = ["--holidays", saved("date,name\n13/03/2024,Founders' day\n"), "--out", out];
    const run = spawnSync(
      process.execPath,
      [path.join(__dirname, "../../bin/htrpca.js"), "detect", input, ...flags],
      { encoding: "utf8" },
    );
    assert.equal(run.status, 0, run.stderr);

    const table = (name) => parse(fs.readFileSync(path.join(out, name)), { columns: true });
    const events = table("events.csv");
    assert.equal(Object.keys(events[0])[9], "kind");
    assert.deepEqual(events.map(({ kind, start }) => [kind, start.slice(0, 10)]).sort(), [
      ["lasting", "2024-03-26"],
      ["network", "2024-03-19"],
    ]);
    assert.match(run.stdout, /lasting drop/i);
    assert.match(run.stdout, /network-wide drop/i);

    const result = await decompose(await readData(input), { holidays: ["2024-03-13"] });
    assert.deepEqual((await readData(path.join(out, "routine.csv"))).matrix, result.routine);
    assert.deepEqual(
      table("network.csv").map(({ score }) => Number(score)),
      [...result.networkScore],
    );
  });
});
