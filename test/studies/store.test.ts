import assert from "node:assert/strict";
import fs from "node:fs";
import { mock } from "node:test";
import { type OwnModel, runStudy, type Study } from "../../src/studies";
import { libraryFingerprint } from "../../src/studies/plan/fingerprint";
import { flat, studyFolder, TINY, untimed } from "../support/studies";

const FLAT = { model: "flat", run: flat, version: 1 };
const STUDY = { data: TINY, models: [FLAT], seeds: [1, 2, 3] };

describe("stored runs", () => {
  const { at, write } = studyFolder();
  const computed = async (study: Study) => (await runStudy(study, { cache: at("runs") })).computed;
  afterEach(() => mock.restoreAll());

  it("are reused, unless a setting or the model's code changes", async () => {
    assert.equal(await computed(STUDY), 3);
    assert.equal(await computed({ ...STUDY, title: "Renamed", seeds: [4, 3, 2, 1] }), 1);
    assert.equal(await computed({ ...STUDY, data: { ...TINY, noiseSd: 2 } }), 3);
    for (const change of [{ level: 1 }, { version: 2 }, { run: ((...given) => flat(...given)) as OwnModel }])
      assert.equal(await computed({ ...STUDY, models: [{ ...FLAT, ...change }] }), 3);
  });

  it("are not kept of a function with no version, whose closure may change", async () => {
    const atLevel =
      (level: number): OwnModel =>
      (data, _, context) =>
        flat(data, { level }, context);
    const errors = async (...levels: number[]) => {
      const models = levels.map((level, index) => ({ model: "m", label: `m${index}`, run: atLevel(level) }));
      return (await runStudy({ data: TINY, models }, { cache: at("runs") })).rows.map((row) => row.rmse_l);
    };
    const [low, high] = await errors(0, 50);
    assert.notEqual(low, high);
    assert.deepEqual(await errors(50, 0), [high, low]);
  });

  it("follow a file's numbers, and not its name", async () => {
    const onFile = (name: string, text: string) =>
      computed({ data: { file: write(name, text) }, gaps: { share: 0.2 }, models: [FLAT] });
    assert.equal(await onFile("a.csv", "1,2,3,4\n5,6,7,8\n"), 1);
    assert.equal(await onFile("b.csv", "1,2,3,4\n5,6,7,8\n"), 0);
    assert.equal(await onFile("a.csv", "1,2,3,4\n5,6,7,9\n"), 1);
  });

  it("follow the files that a module imports", async () => {
    const module = write(
      "model.js",
      'module.exports = (data) => ({ lowRank: data.fill(require("./level")) });',
    );
    const study = { data: TINY, models: [{ model: "m", module }] };
    const counts = [];
    for (const level of [1, 1, 2]) {
      write("level.js", `module.exports = ${level};`);
      counts.push(await computed(study));
    }
    assert.deepEqual(counts, [1, 0, 1]);
  });

  it("follow the library's numerics, and not its figures", () => {
    const fingerprintWith = (folder: string, name: string, text: string) => {
      fs.mkdirSync(at(folder), { recursive: true });
      write(`${folder}/${name}`, text);
      return libraryFingerprint(at());
    };
    const first = fingerprintWith("kernels", "kernels.wasm", "one");
    assert.equal(fingerprintWith("figures", "map.js", "one"), first);
    assert.notEqual(fingerprintWith("kernels", "kernels.wasm", "two"), first);
  });

  it("are done again if cut short, altered or of another format", async () => {
    const before = await runStudy(STUDY, { cache: at("runs") });
    const damages = [
      (text: string) => text.slice(0, 40),
      (text: string) => text.replace('"rmse_s":', '"rmse_s":-'),
      (text: string) => text.replace('"format":1', '"format":2'),
    ];
    for (const [index, name] of fs.readdirSync(at("runs")).entries())
      write(`runs/${name}`, damages[index](fs.readFileSync(at("runs", name), "utf8")));
    const after = await runStudy(STUDY, { cache: at("runs") });
    assert.equal(after.computed, 3);
    assert.deepEqual(untimed(after.rows), untimed(before.rows));
  });

  it("leave out failures", async () => {
    let broken = true;
    const run: OwnModel = (data, options, context) => {
      if (broken && context.seed === 2) throw new Error("no luck");
      return flat(data, options, context);
    };
    const study = { ...STUDY, models: [{ ...FLAT, run }] };
    assert.equal(await computed(study), 2);
    broken = false;
    assert.equal(await computed(study), 1);
  });

  it("and earlier results survive a full disk", async () => {
    await runStudy({ ...STUDY, seeds: [1] }, { out: at("out") });
    const earlier = fs.readFileSync(at("out", "results.csv"), "utf8");
    const { writeFileSync } = fs;
    let stored = 0;
    mock.method(fs, "writeFileSync", (file: string, text: string) => {
      const full = String(file).startsWith(at("out", "runs")) && ++stored > 1;
      writeFileSync(file, full ? text.slice(0, 20) : text);
      if (full) throw Object.assign(new Error("full"), { errno: -28 });
    });
    await assert.rejects(runStudy(STUDY, { out: at("out") }), {
      name: "OutputError",
      message: /no space left/,
    });
    mock.restoreAll();
    assert.equal(fs.readdirSync(at("out", "runs")).length, 2);
    assert.equal(fs.readFileSync(at("out", "results.csv"), "utf8"), earlier);
    assert.equal((await runStudy(STUDY, { out: at("out") })).computed, 1);
  });
});
