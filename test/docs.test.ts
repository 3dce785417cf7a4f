import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import * as api from "../src";
import { parametersOf } from "../src/routine/parameters";

const ROOT = path.join(__dirname, "..");
const PAGES = [
  "README.md",
  "CHANGELOG.md",
  ...fs.readdirSync(path.join(ROOT, "docs")).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));
const textOf = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");
const blocksOf = (page) =>
  [...textOf(page).matchAll(/^```(js|sh|yaml)\n(.*?)^```/gms)].map(([, kind, code]) => ({ kind, code }));

/** As GitHub makes them. */
const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

describe("the docs", () => {
  let folder;
  const node = (...args) => promisify(execFile)(process.execPath, args, { cwd: folder });
  beforeEach(() => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-docs-"));
    fs.mkdirSync(path.join(folder, "node_modules"));
    fs.symlinkSync(ROOT, path.join(folder, "node_modules", "htrpca"), "junction");
  });
  afterEach(() => fs.rmSync(folder, { recursive: true }));

  const runners = {
    js: (code) => node("-e", `(async () => {\n${code}\n})()`),
    async sh(code) {
      for (const [, line] of code.replaceAll("\\\n", " ").matchAll(/^npx htrpca (.*)/gm))
        await node(path.join(ROOT, "bin", "htrpca.js"), ...line.split(/\s+/));
    },
    async yaml(code) {
      fs.writeFileSync(path.join(folder, "study.yaml"), code);
      await api.loadStudy(path.join(folder, "study.yaml"));
    },
  };
  for (const page of PAGES.filter((name) => blocksOf(name).length > 0)) {
    it(`have examples that run, in ${page}`, async () => {
      for (const { kind, code } of blocksOf(page)) await assert.doesNotReject(runners[kind](code));
    });
  }

  it("link only to files and headings that exist", () => {
    const broken = PAGES.flatMap((page) =>
      [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, anchor]) => {
        const target = file ? path.join(path.dirname(page), file) : page;
        const found =
          fs.existsSync(path.join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
        return found ? [] : `${page}: ${link}`;
      }),
    );
    assert.deepEqual(broken, []);
  });

  it("give every parameter of the method, with its default", () => {
    const rows = [...textOf("docs/method.md").matchAll(/^\| `(\w+\.\w+)` +\| ([\d.]+)\/?(\d*) /gm)];
    const stated = rows.map(([, name, above, below]) => [name, Number(above) / Number(below || 1)]);
    assert.deepEqual(Object.fromEntries(stated), parametersOf());
  });

  it("name every function that is exported", () => {
    const manual = PAGES.map(textOf).join();
    assert.deepEqual(
      Object.keys(api).filter((name) => !new RegExp(`(\`|await )${name}\\b|\\b${name}\\(`).test(manual)),
      [],
    );
  });

  it("name the types that are exported, and no others", () => {
    const file = path.join(ROOT, "dist", "index.d.ts");
    const program = ts.createProgram([file], { noLib: true, types: [] });
    const checker = program.getTypeChecker();
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    const table = textOf("docs/api.md").split("## Types")[1].match(/^\|.*/gm).join();
    assert.deepEqual(
      exported.flatMap(({ name }) => (name in api ? [] : name)).sort(),
      Array.from(table.matchAll(/`(\w+)`/g), ([, name]) => name).sort(),
    );
  });
});
