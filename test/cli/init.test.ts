import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { runStudy } from "../../src";
import { studyFolder } from "../support/studies";

const BIN = path.join(__dirname, "..", "..", "bin", "htrpca.js");

// .ci/package.sh installs such a project and runs its notebook.
describe("htrpca init", () => {
  const { at, write } = studyFolder();
  const init = (folder: string) =>
    spawnSync(process.execPath, [BIN, "init", folder], { cwd: at(), encoding: "utf8" });

  it("makes a project whose study runs, with this copy of htrpca in it", async () => {
    assert.match(init("my project").stdout, /cd 'my project' && npm install && npm start\n$/);
    const { dependencies } = JSON.parse(fs.readFileSync(at("my project", "package.json"), "utf8"));
    assert.ok(fs.existsSync(at("my project", dependencies.htrpca.replace("file:", ""))));
    const { rows } = await runStudy(at("my project", "study.yaml"));
    assert.deepEqual(
      rows.map(({ message, event_recall }) => message ?? Number(event_recall) > 0.5),
      [true, true, true, true],
    );
  });

  it("overwrites nothing, and writes nothing beside a file that is in its way", () => {
    write("README.md", "mine");
    write("model.js", "mine");
    const { status, stderr } = init(".");
    assert.deepEqual([status, fs.readdirSync(at()).sort()], [2, ["README.md", "model.js"]]);
    assert.match(stderr, /has model\.js already/);

    fs.rmSync(at("model.js"));
    write("vendor", "a file where a folder must go");
    assert.deepEqual([init(".").status, fs.readdirSync(at()).sort()], [1, ["README.md", "vendor"]]);

    fs.rmSync(at("vendor"));
    assert.deepEqual([init(".").status, fs.readFileSync(at("README.md"), "utf8")], [0, "mine"]);
  });
});
