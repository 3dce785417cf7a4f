import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { promisify } from "node:util";
import type { Chapter } from "../../src/notebook/chapter";
import type { Inputs } from "../../src/notebook/inputs";
import type { Output } from "../../src/notebook/ipynb";
import { KeptChapters } from "../../src/notebook/kept";
import { secondsLeft } from "../../src/notebook/time-left";
import { BUILT } from "../../src/plugins/inputs/state";
import { studyFolder } from "../support/studies";

describe("a kept chapter", () => {
  const { at, write } = studyFolder();
  const { signal } = new AbortController();
  const output: Output = { output_type: "stream", name: "stdout", text: "42" };
  const chapter = (prose: string, source: string, outputs: Output[] = []): Chapter => ({
    file: at("mine.ipynb"),
    name: "mine",
    notebook: {
      nbformat: 4,
      cells: [
        { cell_type: "markdown", source: prose },
        { cell_type: "code", source, outputs },
      ],
    },
  });
  const find = (source = "answer()", prose = "Old") =>
    new KeptChapters(at("out")).find(chapter(prose, source), signal);

  /** Runs the code in a process that is followed as a kernel is, and keeps a chapter with its inputs. */
  async function keepAfter(code: string): Promise<void> {
    const script = `const inputs = require(${JSON.stringify(path.join(BUILT, "notebook", "inputs.js"))}).traceInputs();
      (async () => { ${code} })().then(() => process.stdout.write(JSON.stringify(inputs().inputs ?? null)));`;
    const { stdout } = await promisify(execFile)(process.execPath, ["-e", script], { cwd: at() });
    const inputs: Inputs | null = JSON.parse(stdout);
    const exports = new Map([[output, { name: "a", files: { "a.pdf": Uint8Array.of(1, 2) }, warnings: [] }]]);
    await new KeptChapters(at("out")).keep(
      { ...chapter("Old", "answer()", [output]), exports },
      inputs ?? undefined,
    );
  }

  const environment = process.env;
  beforeEach(() => (process.env = { ...environment }));
  afterEach(() => (process.env = environment));

  it("gives its outputs and files to new prose, and not to new code or from a damaged file", async () => {
    await keepAfter("");
    const { notebook, exports } = (await find("answer()", "New"))!;
    assert.deepEqual(
      notebook.cells.map(({ source }) => source),
      ["New", "answer()"],
    );
    assert.deepEqual([...exports!.get(notebook.cells[1].outputs![0])!.files["a.pdf"]], [1, 2]);
    assert.equal(await find("question()"), undefined);
    fs.truncateSync(at("out", ".chapters", "mine"), 100);
    assert.equal(await find(), undefined);
  });

  const changes: [string, string, () => unknown][] = [
    ["a file that it read is edited", 'await fs.promises.readFile("in/a")', () => write("in/a", "2")],
    ["a module that it loaded is edited", 'require("./in/a")', () => write("in/a", "2")],
    ["a file that it missed arrives", 'fs.existsSync("in/b")', () => write("in/b", "")],
    ["a module that it missed arrives", 'try { require("./in/b") } catch {}', () => write("in/b.js", "")],
    ["a file that it wrote is edited", 'fs.writeFileSync("b", "")', () => write("b", "1")],
    ["a folder that it listed grows", 'fs.readdirSync("in")', () => write("in/b", "")],
    [
      "a file that it made is removed",
      'fs.existsSync("b") || fs.writeFileSync("b", "")',
      () => fs.rmSync(at("b")),
    ],
    ["a variable that it read is set", "process.env.ANSWER", () => (process.env.ANSWER = "1")],
    ["a setting of ours is set", "", () => (process.env.HTRPCA_ANY = "1")],
  ];
  for (const [what, code, change] of changes) {
    it(`lasts until ${what}`, async () => {
      fs.mkdirSync(at("in"));
      write("in/a", "1");
      await keepAfter(code);
      write("unread", "");
      process.env.OTHER = "1";
      assert.ok(await find());
      change();
      assert.equal(await find(), undefined);
    });
  }

  it("lasts until a download that failed succeeds, and then for good", async () => {
    let status = 503;
    const server = http.createServer((_, response) => response.writeHead(status).end("data"));
    await once(server.listen(0, "127.0.0.1"), "listening");
    try {
      const mirror = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
      Object.assign(process.env, { HTRPCA_MIRROR: mirror, HTRPCA_CACHE: at("cache"), HTRPCA_DATA: "" });
      const sha256 = createHash("sha256").update("data").digest("hex");
      const file = { name: "a", repository: "r", commit: "c", path: "p", bytes: 4, sha256 };
      const cache = JSON.stringify(path.join(BUILT, "datasets", "cache.js"));
      const code = `await require(${cache}).obtain(${JSON.stringify(file)}).catch(() => {})`;
      await keepAfter(code);
      assert.ok(await find());
      status = 200;
      assert.equal(await find(), undefined);
      fs.rmSync(at("cache"), { recursive: true });
      await keepAfter(code);
      assert.ok(await find());
    } finally {
      server.close().closeAllConnections();
    }
  });

  for (const [what, code] of [
    ["changed a file that it had read", 'fs.writeFileSync("a", fs.readFileSync("a") + "1")'],
    ["started a program", 'await util.promisify(child_process.execFile)(process.execPath, ["-v"])'],
    ["used a socket", 'net.connect(path.resolve("no-socket")).on("error", () => {})'],
  ]) {
    it(`is not used if the notebook ${what}`, async () => {
      write("a", "1");
      await keepAfter("");
      await keepAfter(code);
      assert.equal(await find(), undefined);
    });
  }
});

describe("the time left", () => {
  it("follows the pace of the notebooks that ran, shared among the jobs", () => {
    const notebooks = [
      { usualSeconds: 10, state: "ran", seconds: 20 },
      { usualSeconds: 500, state: "reused" },
      { usualSeconds: 30, state: "running", seconds: 10 },
      { usualSeconds: 20, state: "waiting" },
    ] as const;
    assert.deepEqual(
      [1, 2].map((jobs) => secondsLeft(notebooks, jobs)),
      [90, 50],
    );
  });

  it("is unknown until a notebook has run, where none states its time", () => {
    assert.equal(secondsLeft([{ state: "running", seconds: 3 }, { state: "waiting" }], 1), undefined);
    assert.equal(secondsLeft([{ state: "ran", seconds: 3 }, { state: "waiting" }], 1), 3);
  });
});
