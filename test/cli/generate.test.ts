import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { readData } from "../../src/io";
import { generatePaper } from "../../src/synthetic";

const ROOT = path.join(__dirname, "../..");

describe("htrpca generate", () => {
  let folder: string;
  beforeEach(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-generate-"))));
  afterEach(() => fs.rmSync(folder, { recursive: true }));
  const generate = (words: string) =>
    spawnSync(process.execPath, [path.join(ROOT, "bin/htrpca.js"), "generate", ...words.split(" ")], {
      cwd: folder,
      encoding: "utf8",
    });

  it("writes the paper's data and truth at full precision", async () => {
    const { status, stdout } = generate("paper --seed 3 --sensors 4 --steps 30 --noise-sd 2 --out out");
    assert.equal(status, 0);
    assert.match(stdout, /synthetic/);
    const { data, lowRank, sparse } = generatePaper({ seed: 3, sensors: 4, steps: 30, noiseSd: 2 });
    const files = { "synthetic-paper": data, "true-low-rank": lowRank, "true-sparse": sparse };
    for (const [name, matrix] of Object.entries(files))
      assert.deepEqual((await readData(path.join(folder, "out", `${name}.csv`))).matrix, matrix);
  });

  it("writes, for seed 1, the metro that is in data/", () => {
    assert.equal(generate("metro --seed 1 --out .").status, 0);
    const kept = path.join(ROOT, "data/synthetic-metro");
    const tables = fs.readdirSync(kept).filter((name) => name.endsWith(".csv"));
    assert.equal(tables.length, 5);
    for (const name of tables) {
      const [fresh, pinned] = [folder, kept].map((place) => fs.readFileSync(path.join(place, name), "utf8"));
      assert.ok(fresh === pinned.replaceAll("\r\n", "\n"), `${name} differs`);
    }
  });

  it("names the flag at fault, and writes nothing", () => {
    const refusals = {
      "paper --anomaly-share 10 --out out": /^error: --anomaly-share is 10; give .* from 0 to 1\n$/,
      "metro --seed one --out out": /^error: --seed is "one"; give a whole number/,
      "tram --out out": /unknown command 'tram'/,
    };
    for (const [words, message] of Object.entries(refusals)) {
      const { status, stderr } = generate(words);
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
    assert.deepEqual(fs.readdirSync(folder), []);
  });
});
