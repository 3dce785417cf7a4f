// The folder beside this file was written by release 5703117, on synthetic data. Never regenerate it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { decompose, readData, rmse, runStudy } from "../../src";
import { Store } from "../../src/studies/run/store";
import { assertNear } from "../support/assertions";
import { readRecords, studyFolder } from "../support/studies";

const ROOT = path.join(__dirname, "..", "..");
const old = (...names: string[]) => path.join(__dirname, "5703117", ...names);
const json = (file: string) => JSON.parse(fs.readFileSync(file, "utf8"));
const headerOf = (file: string) => fs.readFileSync(file, "utf8").split("\n")[0];
const htrpca = (...words: string[]) =>
  execFileSync(process.execPath, [path.join(ROOT, "bin", "htrpca.js"), ...words]);
const flagsOf = (options: object) =>
  Object.entries(options).flatMap(([name, value]) => [
    `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`,
    String(value),
  ]);

async function assertSameMatrix(file: string, known: string) {
  assertNear(rmse(await readData(file), await readData(known)), 0, 1e-8);
}

describe("what release 5703117 stored", () => {
  const { at } = studyFolder();

  it("makes the same data from its generator.json", async () => {
    const { generator, options } = json(old("generated", "generator.json"));
    htrpca("generate", generator, ...flagsOf(options), "--out", at());
    for (const name of ["synthetic-paper.csv", "true-low-rank.csv", "true-sparse.csv"])
      await assertSameMatrix(at(name), old("generated", name));
  });

  it("repeats a run from its run.json, over its folder, with new fields and columns after the old", async () => {
    const [input, before] = [old("generated", "synthetic-paper.csv"), json(old("detected", "run.json"))];
    const { sparse } = await decompose(await readData(input), before.options);
    assertNear(rmse(sparse, await readData(old("detected", "sparse.csv"))), 0, 1e-8);

    fs.cpSync(old("detected"), at(), { recursive: true });
    htrpca("detect", input, ...flagsOf(before.options), "--no-report", "--out", at());
    for (const name of ["low-rank.csv", "sparse.csv"])
      await assertSameMatrix(at(name), old("detected", name));
    const after = json(at("run.json"));
    assert.deepEqual(Object.keys(after).slice(0, Object.keys(before).length), Object.keys(before));
    for (const field of [
      "formatVersion",
      "input",
      "model",
      "options",
      "sensors",
      "steps",
      "iterations",
      "status",
    ])
      assert.deepEqual(after[field], before[field], field);
    assert.ok(headerOf(at("events.csv")).startsWith(headerOf(old("detected", "events.csv"))));
  });

  it("runs its study on its store, which stays readable and as it was, with the same errors", async () => {
    fs.cpSync(old("runs"), at("runs"), { recursive: true });
    const { rows, failed } = await runStudy(old("study.yaml"), { out: at(), print: false });
    assert.equal(failed, 0);
    assert.ok(headerOf(at("results.csv")).startsWith(headerOf(old("results.csv"))));
    const known = readRecords(old("results.csv"));
    assert.deepEqual(
      rows.map(({ label }) => label),
      known.map(({ label }) => label),
    );
    // The default model may improve; the others keep their L and S.
    for (const [place, row] of rows.entries())
      for (const metric of row.model === "ht-stable" ? [] : ["rmse_s", "rmse_l"])
        assertNear(Number(row[metric]), Number(known[place][metric]), 1e-7);

    const stored = fs.readdirSync(old("runs"));
    assert.equal(stored.length, rows.length);
    for (const name of stored)
      assert.deepEqual(new Store(at("runs")).read(path.parse(name).name), json(old("runs", name)).result);
  });
});
