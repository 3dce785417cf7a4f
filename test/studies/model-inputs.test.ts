import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { runStudy, type StudyModel } from "../../src/studies";
import { STUDY_FILES } from "../../src/studies/results/file-names";
import { folderState } from "../../src/studies/run/folder-state";
import { whyStale } from "../../src/studies/run/model-inputs";
import { studyFolder, TINY } from "../support/studies";

const BUILT = path.join(__dirname, "..", "..", "dist");

/** A program whose L is the number in lib/deep/level. */
const PROGRAM = `
const fs = require("node:fs");
const [data, , out] = process.argv.slice(-3);
const bytes = fs.readFileSync(data);
for (let at = 128; at < bytes.length; at += 8) bytes.writeDoubleLE(+fs.readFileSync("lib/deep/level"), at);
fs.writeFileSync(out + "/low-rank.npy", bytes);`;

describe("what a user's model depends on", () => {
  const { at } = studyFolder();
  function write(name: string, text = ""): string {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), text);
    return at(name);
  }

  it("is, for a module, each thing that it read or looked for, and nothing else", () => {
    const read: Record<string, string> = {
      "mine/computed.js": "",
      "mine/data.json": "1",
      "mine/late.mjs": 'import "./nested.mjs";',
      "mine/nested.mjs": "",
      "mine/required.mjs": 'import "./under.mjs";',
      "mine/under.mjs": "",
      "mine/typed.ts": "",
      "mine/weights": "1",
      "elsewhere/shared.cjs": "",
      "node_modules/dep/index.js": "",
    };
    const missed = ["mine/absent.js", "mine/absent.mjs", "mine/absent", "mine/node_modules/dep/package.json"];
    for (const [name, text] of Object.entries(read)) write(name, text);
    write("mine/model.ts", 'import "./typed";\nexport default () => {};');
    write(
      "mine/model.mjs",
      `import { appendFileSync, existsSync, readFileSync } from "node:fs";
      import { createRequire } from "node:module";
      import "../elsewhere/shared.cjs";
      import "dep";
      const require = createRequire(import.meta.url);
      export default async () => {
        require("./comp" + "uted");
        require("./data.json");
        await (process.features.require_module ? require("./required.mjs") : import("./required.mjs"));
        await import("./la" + "te.mjs");
        try { require("./absent"); } catch {}
        readFileSync(new URL("weights", import.meta.url));
        appendFileSync(new URL("calls", import.meta.url), String([process.env.MY_LEVEL, existsSync("mine/absent")]));
        await import("./absent.mjs").catch(() => {});
      };`,
    );
    const script = `const [built, folder] = process.argv.slice(1);
      const inputs = require(built + "/studies/run/model-inputs").traceModule({ folders: [folder], skipped: [] });
      const { importModel } = require(built + "/plugins/module-model");
      importModel("mine/model.ts").then(() => importModel("mine/model.mjs")).then((model) => model())
        .then(() => console.log(JSON.stringify(inputs())));`;
    const { workingFolder, ...inputs } = JSON.parse(
      execFileSync(process.execPath, ["-e", script, BUILT, at()], { cwd: at(), encoding: "utf8" }),
    );
    assert.equal(workingFolder, fs.realpathSync(at()));
    assert.ok(whyStale({ workingFolder }));

    for (const name of ["mine/unread.js", "mine/calls"]) write(name);
    assert.equal(whyStale(inputs), undefined);
    for (const name of [...Object.keys(read), ...missed]) {
      write(name, "2");
      assert.ok(whyStale(inputs), name);
      if (name in read) write(name, read[name]);
      else fs.rmSync(at(name));
      assert.equal(whyStale(inputs), undefined, name);
    }
    process.env.MY_LEVEL = "2";
    const withVariable = whyStale(inputs);
    delete process.env.MY_LEVEL;
    assert.ok(withVariable);
  });

  it("is, for a folder, every file but those of tools and the output of studies", () => {
    const state = () => folderState({ folders: [at("mine")], skipped: [at("mine", "study.yaml")] });
    const seen = new Set([state()]);
    write("linked/a.py");
    fs.mkdirSync(at("mine"));
    for (const name of ["linked", "mine"]) fs.symlinkSync(at(name), at("mine", `to-${name}`), "junction");
    for (const name of [
      "mine/lib/deep/a.py",
      "mine/.env",
      "linked/b.py",
      "mine/node_modules/.package-lock.json",
    ]) {
      seen.add(state());
      write(name);
      assert.ok(!seen.has(state()), name);
    }
    const before = state();
    for (const name of [
      ...STUDY_FILES.flatMap((file) => [file, `out/other/${file}`]),
      `runs/${"0a".repeat(16)}.json`,
      "print/a.pdf",
      "page/.chapters/a",
      "page/index.html",
      "env/pyvenv.cfg",
      "env/lib/a.py",
      "lib/__pycache__/a.pyc",
      "node_modules/a/index.js",
      ".git/index",
      "sweep.log",
      "study.yaml",
    ])
      write(`mine/${name}`);
    assert.equal(state(), before);
  });

  it("decides which of a study's runs are done again, with its results in the same folder", async () => {
    const fill = (level: string) => `module.exports = (data) => ({ lowRank: data.fill(${level}) });`;
    const inChild = `+require("child_process").execFileSync(process.execPath, ["-p", "+fs.readFileSync('lib/deep/level')"], { cwd: __dirname })`;
    // The first two have one text, and share a module that the first would leave loaded.
    for (const name of ["a", "b"]) {
      write(`${name}/model.js`, fill('require("../common") + require("./own")'));
      write(`${name}/own.js`, "module.exports = 0;");
    }
    write("common.js", 'module.exports = +require("fs").readFileSync(__dirname + "/lib/deep/level");');
    write("starts.js", fill(inChild));
    write("program.js", PROGRAM);
    const models: StudyModel[] = [
      { model: "m", label: "a", module: "a/model.js" },
      { model: "m", label: "b", module: "b/model.js" },
      { model: "starts", module: "starts.js" },
      { model: "program", command: [process.execPath, "program.js"] },
    ];
    async function sweep(level: number, title: string) {
      write("lib/deep/level", String(level));
      const file = write("study.yaml", JSON.stringify({ title, data: TINY, models }));
      const { computed, rows } = await runStudy(file, { out: at(), jobs: 1, print: false });
      return { computed, errors: [...new Set(rows.map((row) => row.rmse_l))] };
    }
    const [first, same, other] = [await sweep(1, "A"), await sweep(1, "B"), await sweep(2, "B")];
    assert.deepEqual([first.computed, same.computed, other.computed], [4, 0, 4]);
    assert.deepEqual([first.errors.length, other.errors.length], [1, 1]);
    assert.notDeepEqual(other.errors, first.errors);
  });

  it("keeps a run out of the store if it changes meanwhile", async () => {
    write("lib/deep/level", "1");
    write("program.js", `${PROGRAM}\nfs.writeFileSync("lib/deep/level", "2");`);
    const said: string[] = [];
    const { computed } = await runStudy(
      { folder: at(), data: TINY, models: [{ model: "m", command: [process.execPath, "program.js"] }] },
      { cache: at("runs"), log: (message) => said.push(message) },
    );
    assert.deepEqual([computed, fs.readdirSync(at("runs"))], [1, []]);
    assert.match(said.join(), /Runs of m are not stored: a file has changed in /);
  });
});
