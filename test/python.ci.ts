// Run by .ci/python.sh, as it needs NumPy.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { SingularValueDecomposition } from "ml-matrix";
import { detect, readData, rmse, runStudy } from "../src";
import { assertNear } from "./support/assertions";
import { LABELS, writeCounts } from "./support/labelled";
import { studyFolder } from "./support/studies";

const ROOT = path.join(__dirname, "..");
const PYTHON = process.env.PYTHON ?? "python3";

describe("Python", () => {
  const { at, write } = studyFolder();
  const copy = (name: string) => write(name, fs.readFileSync(path.join(ROOT, "templates", name), "utf8"));

  it("calls the kit as the docs show, and gets what they say", () => {
    const page = fs.readFileSync(path.join(ROOT, "docs", "command-line.md"), "utf8");
    const [, code, said] = /^```python\n(.*# ([^\n]*))\n```/ms.exec(page)!;
    fs.mkdirSync(at("node_modules", ".bin"), { recursive: true });
    write("package.json", "{}");
    write(
      "node_modules/.bin/htrpca",
      `#!/usr/bin/env node\nrequire(${JSON.stringify(path.join(ROOT, "bin", "htrpca.js"))});`,
    );
    fs.chmodSync(at("node_modules", ".bin", "htrpca"), 0o755);
    assert.equal(execFileSync(PYTHON, ["-c", code], { cwd: at(), encoding: "utf8" }).trim(), said);
  });

  it("gives detect the truncated SVD that the example model stands for", async () => {
    const data = await readData(writeCounts(at("data.csv")));
    const { lowRank } = await detect(data, { model: copy("model.py"), set: { rank: 1 } });
    const first = new SingularValueDecomposition(
      data.matrix.transpose(),
    ).rightSingularVectors.getColumnVector(0);
    assertNear(rmse(lowRank, first.mmul(first.transpose()).mmul(data.matrix)), 0, 1e-9);
  });

  it("joins a study of every kind of model on labels, and runs again when a file that it imports changes", async () => {
    writeCounts(at("data.csv"));
    write("labels.csv", LABELS);
    copy("model.js");
    fs.appendFileSync(copy("model.py"), "import helper\n");
    write("helper.py", "");
    const study = write(
      "study.yaml",
      `data: { file: data.csv, labels: labels.csv }
gaps: { share: [0, 0.1] }
models:
  - { model: [ht-stable, weekday-median] }
  - { model: js, module: model.js }
  - { model: py, command: [${PYTHON}, model.py], rank: 1 }`,
    );
    const { rows } = await runStudy(study, { out: at("out") });
    assert.deepEqual(
      rows.map(({ message, event_recall }) => message ?? event_recall),
      Array(8).fill(0.5),
    );
    assert.equal((await runStudy(study, { out: at("out") })).computed, 0);
    write("helper.py", "# changed");
    assert.equal((await runStudy(study, { out: at("out") })).computed, 2);
  });
});
