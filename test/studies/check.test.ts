import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { loadStudy, runStudy } from "../../src/studies";
import { studyFolder } from "../support/studies";

const DATA = "data: { generator: paper, sensors: 4, steps: 32 }\n";
const MODELS = "models: [{ model: rpca }]\n";

const MISTAKES: [string, string, RegExp][] = [
  ["an empty file", "", /:1:1: found an empty value; give a study/],
  ["broken YAML", `${DATA}models: [{ model: rpca ]`, /:2:\d+: not valid YAML/],
  ["a key given twice", DATA + DATA + MODELS, /:2:1: not valid YAML: .*unique/],
  ["a misspelt section", `${DATA + MODELS}seed: [1]`, /:3:1: seed: unknown name; choose among .*seeds/],
  ["no models", DATA, /models: found nothing/],
  ["an unknown model", `${DATA}models: [{ model: pca }]`, /:2:19: models\[0\].model: model is "pca"; choose/],
  ["another model's option", `${DATA}models: [{ model: rpca, tau: 8 }]`, /:2:25: .*rpca does not take tau/],
  [
    "a bad value in a list",
    `${DATA}models: [{ model: ht-rmc, tau: [8, -1] }]`,
    /:2:36: models\[0\].tau\[1\]/,
  ],
  ["an empty list", `${DATA}models: [{ model: ht-rmc, tau: [] }]`, /tau: the list is empty/],
  ["a repeated seed", `${DATA + MODELS}seeds: [1, 1]`, /:3:12: seeds\[1\]: 1 is in the list twice/],
  ["a lone seed", `${DATA + MODELS}seeds: 10`, /:3:8: seeds: found 10; give a list/],
  [
    "a repeated entry",
    `${DATA}models:\n- { model: rpca }\n- { model: rpca }`,
    /:4:3: models\[1\]: this repeats/,
  ],
  ["two sources", `data: { generator: paper, file: a.csv }\n${MODELS}`, /:1:7: data: give exactly one/],
  ["an unknown data set", `data: { dataset: paris }\n${MODELS}`, /:1:18: .*choose one of beijing/],
  ["an absent file", `data: { file: absent.csv }\n${MODELS}`, /:1:15: data.file: .*absent.csv/],
  [
    "a generator's range",
    `data: { generator: paper, sensors: [2, 0] }\n${MODELS}`,
    /:1:40: data.sensors\[1\]/,
  ],
  ["a share above 1", `${DATA + MODELS}gaps: { share: [0.5, 50] }`, /:3:22: gaps.share\[1\]: share is 50/],
  ["an unknown pattern", `${DATA + MODELS}gaps: { share: 0.5, pattern: odd }`, /:3:30: gaps.pattern/],
  ["an absent module", `${DATA}models: [{ model: mine, module: absent.js }]`, /:2:33: .*cannot read/],
  ["a module in Python", `${DATA}models: [{ model: mine, module: m.py }]`, /:2:33: .*any other by command/],
  [
    "an option of two models that one lacks",
    `${DATA}models: [{ model: [ht-rmc, rpca], tau: 8 }]`,
    /^[^\n]*rpca does not take tau[^\n]*$/,
  ],
  [
    "a timeout of 0",
    `${DATA}models: [{ model: rpca, timeout: 0 }]`,
    /timeout: found 0; give a number of seconds/,
  ],
  ["a negative seed", `${DATA + MODELS}seeds: [-1]`, /seeds\[0\]: found -1; give a whole number/],
  ["a later format", `format: 2\n${DATA + MODELS}`, /:1:9: format: .*update htrpca/],
  ["all mistakes at once", `${DATA}models: [{ model: a }, { model: b }]`, /"a".*\n.*"b"/],
];

describe("mistakes in a study", () => {
  const { at, write } = studyFolder();

  for (const [name, text, message] of MISTAKES) {
    it(`names ${name} before anything runs`, async () => {
      await assert.rejects(runStudy(write("study.yaml", text), { out: at("out") }), {
        name: "InputError",
        message,
      });
      assert.equal(fs.existsSync(at("out")), false);
    });
  }

  it("names the place in an object", async () => {
    const study = {
      data: { generator: "paper" },
      models: [{ model: "rpca" }, { model: "rpca", gamma: [1, 0] }],
    };
    await assert.rejects(runStudy(study), { message: /^models\[1\].gamma\[1\]: gamma is 0/ });
  });

  it("refuses a folder whose results would replace the data", async () => {
    write("results.csv", "1,2,3\n4,5,6\n");
    const study = write("study.yaml", `data: { file: results.csv }\n${MODELS}`);
    await assert.rejects(runStudy(study, { out: at() }), { message: /results.csv is the input/ });
  });
});

describe("a study's file", () => {
  const { at, write } = studyFolder();

  it("may have a byte-order mark and old line ends", () => {
    const text = `title: Zählung\n${DATA}${MODELS}`;
    const plain = loadStudy(write("study.yaml", text));
    assert.deepEqual(loadStudy(write("study.yaml", `\ufeff${text.replaceAll("\n", "\r")}`)), plain);
  });

  it("is refused by the cause if it is not UTF-8, or was pasted from a page", () => {
    fs.writeFileSync(at("study.yaml"), `\ufeff${DATA}${MODELS}`, "utf16le");
    assert.throws(() => loadStudy(at("study.yaml")), /is not UTF-8 text/);
    for (const line of ["```", "title:\u00a0a"])
      assert.throws(
        () => loadStudy(write("study.yaml", `# pasted\n${line}\n${DATA}${MODELS}`)),
        /:2:1: .* a code fence or a no-break space/,
      );
  });
});

describe("the studies in experiments/", () => {
  const folder = path.join(__dirname, "..", "..", "experiments");
  for (const name of fs.readdirSync(folder).filter((name) => name.endsWith(".yaml"))) {
    it(`${name} loads, and says what it is for`, () => {
      assert.ok(loadStudy(path.join(folder, name)).description);
    });
  }
});
