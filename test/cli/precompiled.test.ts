import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../support/notebooks";
import { studyFolder } from "../support/studies";

describe("the command's precompiled modules", () => {
  const { at } = studyFolder();
  beforeEach(() => fs.cpSync(path.join(ROOT, "dist"), at("dist"), { recursive: true }));
  const store = () =>
    at(
      "dist",
      "cli",
      fs.readdirSync(at("dist", "cli")).find((name) => name.endsWith(".bytecode"))!,
    );

  /** For `errors.js`: what V8 said of its bytecode, whether `require` gives the same module, and an error's name. */
  function loaded() {
    const script = `const vm = require("vm"), { Script } = vm, verdicts = [];
      vm.Script = class extends Script {
        constructor(...args) { super(...args); verdicts.push(this.cachedDataRejected ? "rejected" : "accepted"); }
      };
      const errors = require("./dist/cli/precompiled").precompiledRequire(require.resolve("./dist/index"))("./errors");
      console.log(JSON.stringify([verdicts, errors === require("./dist/errors"), new errors.InputError().name]));`;
    return JSON.parse(execFileSync(process.execPath, ["-e", script], { cwd: at(), encoding: "utf8" }));
  }

  it("come from the bytecode, and are the ones that a user's model gets", () => {
    assert.deepEqual(loaded(), [["accepted"], true, "InputError"]);
  });

  it("give way to a file that was edited, even to the same length", () => {
    const file = at("dist", "errors.js");
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace('"InputError"', '"OtherError"'));
    assert.deepEqual(loaded(), [[], true, "OtherError"]);
  });

  it("are not needed", () => {
    fs.truncateSync(store(), 1000);
    assert.deepEqual(loaded(), [[], true, "InputError"]);
    fs.rmSync(store());
    assert.deepEqual(loaded(), [[], true, "InputError"]);
  });
});
