// Rarer ends of a run. Each starts a kernel, so .ci/notebooks.sh runs them and `npm test` does not.
import assert from "node:assert/strict";
import fs from "node:fs";
import { notebookOf, startNotebook } from "../support/notebooks";
import { studyFolder, TINY, until } from "../support/studies";

function isRunning(pid: number): boolean {
  try {
    // A process that nobody has reaped yet has an empty command line.
    return fs.readFileSync(`/proc/${pid}/cmdline`).length > 0;
  } catch {
    return false;
  }
}

describe("htrpca notebook, ending", () => {
  const { at, write } = studyFolder();
  const start = (cell: string, language?: string) => {
    write("mine.ipynb", notebookOf([cell], language));
    return startNotebook(at(), ["mine.ipynb", "--out", "out"]);
  };

  for (const [what, cell, message] of [
    ["a type error", 'const count: number = "one";', /not assignable to type 'number'/],
    [
      "a type error in a module",
      '/**\n * @module mine\n */\nexport const a: number = "one";',
      /not assignable/,
    ],
    ["a kernel that dies", "process.exit(3);", /the kernel died \(exit code 3\)/],
  ] as const) {
    it(`reports ${what}`, async () => {
      const { code, output } = await start(cell).ended;
      assert.equal(code, 1);
      assert.match(output, message);
    });
  }

  it("gives danfo its statistics, which are loaded on first use", async () => {
    const cell = 'import { Series } from "danfojs-node";\nconsole.log("sd", new Series([1, 4, 7]).std());';
    const { code, output } = await start(cell).ended;
    assert.equal(code, 0, output);
    assert.match(fs.readFileSync(at("out", "index.html"), "utf8"), />sd 3\b/);
  });

  it("goes on after a cell that is tagged to throw, and shows what a skipped cell holds", async () => {
    const notebook = JSON.parse(notebookOf(['throw new Error("meant");', "slow();", "console.log(6 * 7);"]));
    const kept = [{ output_type: "execute_result", data: { "text/plain": ["three ", "hours"] } }];
    notebook.cells[0].metadata.tags = ["raises-exception"];
    Object.assign(notebook.cells[1], { metadata: { tags: ["skip-execution"] }, outputs: kept });
    write("mine.ipynb", JSON.stringify(notebook));
    const { code, output } = await startNotebook(at(), ["mine.ipynb", "--out", "out", "--save"]).ended;
    assert.equal(code, 0, output);
    assert.match(fs.readFileSync(at("out", "index.html"), "utf8"), /Error: meant[^]*three hours[^]*>42/);
    assert.deepEqual(JSON.parse(fs.readFileSync(at("mine.ipynb"), "utf8")).cells[1], notebook.cells[1]);
  });

  it("runs again when a study's model has read, in its own process, a file that changed", async () => {
    write(
      "mine.js",
      'module.exports = (data) => ({ lowRank: data.fill(+require("fs").readFileSync("level")) });',
    );
    const study = JSON.stringify({ data: TINY, models: [{ model: "mine", module: "mine.js" }] });
    const run = async () =>
      (await start(`await require("htrpca").runStudy(${study});`, "javascript").ended).output;
    write("level", "1");
    assert.match(await run(), /done in/);
    assert.match(await run(), /unchanged/);
    write("level", "2");
    assert.match(await run(), /done in/);
  });

  it("writes the page as chapters finish, and after a failure puts a whole one back", async () => {
    const run = (...flags: string[]) =>
      startNotebook(at(), ["a.ipynb", "b.ipynb", "--out", "out", ...flags]).ended;
    const read = (...names: string[]) => fs.readFileSync(at("out", ...names), "utf8");
    write("word", "one");
    write(
      "a.ipynb",
      notebookOf(
        ['require("htrpca").show([{ word: "word " + require("fs").readFileSync("word") }]);'],
        "javascript",
      ),
    );
    const peek =
      'if (!/word one[^]*still to come/.test(require("fs").readFileSync("out/index.html", "utf8"))) throw new Error("no early page");';
    write("b.ipynb", notebookOf([peek, 'throw new Error("meant");'], "javascript"));
    assert.match(
      (await run()).output,
      /has 1 of 2 chapters[^]*Error: meant[^]*has the chapters that were done/,
    );
    assert.match(read("index.html"), /1 of 2 chapters is not done[^]*word one/);

    write("b.ipynb", notebookOf(["# Mended"]));
    assert.match((await run()).output, /a\.ipynb: unchanged/);
    assert.match((await run("--rerun")).output, /a\.ipynb: done in/);
    const whole = [read("index.html"), read("a", "table-1.csv")];

    write("word", "two");
    write("b.ipynb", notebookOf([peek.replace("one", "two"), 'throw new Error("meant");'], "javascript"));
    assert.match((await run()).output, /Error: meant[^]*earlier page is as it was/);
    assert.deepEqual([read("index.html"), read("a", "table-1.csv")], whole);
  });

  describe("with --reuse-processes", () => {
    const run = (...names: string[]) =>
      startNotebook(at(), [...names.map((name) => `${name}.ipynb`), "--out", "out", "--reuse-processes"])
        .ended;
    const printed = (name: string) =>
      JSON.parse(fs.readFileSync(at("out", name, "executed.ipynb"), "utf8"))
        .cells.at(-1)
        .outputs[0].text[0].trim()
        .split(" ");

    it("starts afresh in the same process, and runs again only the notebook whose input changed", async () => {
      write("counter.ts", "let count = 0;\nexport const next = () => ++count;");
      write("word", "one");
      const report =
        'import { next } from "./counter";\nconsole.log(process.pid, next(), process.cwd().length, word);';
      const reading = 'const word = `${require("fs").readFileSync("word")}`;';
      write("a.ipynb", notebookOf([reading, `${report}\nprocess.chdir("..");`]));
      write("b.ipynb", notebookOf(['const word = eval("typeof exports.next");', report]));
      const { code, output } = await run("a", "b");
      assert.equal(code, 0, output);
      const [pid, count, folder] = printed("a");
      assert.equal(count, "1");
      assert.deepEqual(printed("b"), [pid, "1", folder, "undefined"]);

      write("word", "two");
      assert.match((await run("a", "b")).output, /a\.ipynb: done in[^]*b\.ipynb: unchanged/);
      write("counter.ts", "export const next = () => 7;");
      await run("a", "b");
      assert.deepEqual([printed("a")[1], printed("b")[1]], ["7", "7"]);
    });

    for (const [holder, cell] of [
      ["an ES module", 'console.log((await import("./load.mjs")).word);'],
      ["a package", 'console.log(require("loader"));'],
      ["a global", 'console.log(globalThis["word"] ??= require("fs").readFileSync("word", "utf8"));'],
    ]) {
      it(`runs both notebooks again when ${holder} has read the file that changed`, async () => {
        write(
          "load.mjs",
          'import { readFileSync } from "fs";\nexport const word = readFileSync("word", "utf8");',
        );
        fs.mkdirSync(at("node_modules"));
        write("node_modules/loader.js", 'module.exports = require("fs").readFileSync("word", "utf8");');
        for (const name of ["a", "b"])
          write(`${name}.ipynb`, notebookOf([`await 0;\n${cell}`], "javascript"));
        for (const word of ["one", "two"]) {
          write("word", word);
          const { code, output } = await run("a", "b");
          assert.equal(code, 0, output);
          assert.deepEqual([printed("a"), printed("b")], [[word], [word]]);
        }
        assert.match((await run("a", "b")).output, /a\.ipynb: unchanged[^]*b\.ipynb: unchanged/);
      });
    }

    it("keeps a process that has loaded only htrpca and its packages", async () => {
      const cell = 'require("htrpca").show([{ a: require("ml-matrix").Matrix.eye(1).sum() }]);';
      for (const name of ["a", "b"])
        write(`${name}.ipynb`, notebookOf([cell, "console.log(process.pid);"], "javascript"));
      const { code, output } = await run("a", "b");
      assert.equal(code, 0, output);
      assert.deepEqual(printed("b"), printed("a"));
    });

    it("starts a new process after one that ended of itself", async () => {
      write("a.ipynb", notebookOf(["void setTimeout(() => process.exit(0), 500);"]));
      write("b.ipynb", notebookOf(["console.log(1);"]));
      const { code, output } = await run("a", "b");
      assert.equal(code, 0, output);
      assert.deepEqual(printed("b"), ["1"]);
    });

    it("blames a late failure on its own notebook", async () => {
      write("a.ipynb", notebookOf(['void setTimeout(() => Promise.reject(new Error("late")), 500);']));
      write("b.ipynb", notebookOf(["1;"]));
      const { code, output } = await run("a", "b");
      assert.equal(code, 1);
      assert.match(output, /a\.ipynb failed[^]*late/);
    });

    it("gives up a process whose work does not end", async () => {
      write("a.ipynb", notebookOf(["setInterval(() => {}, 100);\nconsole.log(process.pid);"]));
      write("b.ipynb", notebookOf(["console.log(process.pid);"]));
      const { code, output } = await run("a", "b");
      assert.equal(code, 0, output);
      assert.notEqual(printed("a")[0], printed("b")[0]);
      assert.ok(!isRunning(Number(printed("a")[0])));
    });
  });

  for (const signal of ["SIGINT", "SIGKILL"] as const) {
    it(`takes a busy kernel with it on ${signal}`, async () => {
      const { child, ended } = start(
        'const fs = require("fs");\nfs.writeFileSync("new", `${process.pid}`);\nfs.renameSync("new", "pid");\nfor (;;);',
        "javascript",
      );
      await until(() => fs.existsSync(at("pid")));
      const kernel = Number(fs.readFileSync(at("pid"), "utf8"));
      assert.ok(isRunning(kernel));
      child.kill(signal);
      await ended;
      await until(() => !isRunning(kernel));
      assert.ok(!fs.existsSync(at("out")));
    });
  }
});
