import assert from "node:assert/strict";
import fs from "node:fs";
import { readNotebook } from "../../src/notebook/ipynb";
import { displaysOf, notebookOf, startNotebook } from "../support/notebooks";
import { readRecords, studyFolder } from "../support/studies";

describe("htrpca notebook", () => {
  const { at, write } = studyFolder();
  const read = (...names: string[]) => fs.readFileSync(at(...names), "utf8");
  const run = (cells: string[], ...words: string[]) => {
    write("mine.ipynb", notebookOf(cells));
    return startNotebook(at(), ["mine.ipynb", "--out", "out", ...words]).ended;
  };

  it("runs a notebook in any folder into a page, with its tables and figures as files", async () => {
    const { code, output } = await run(
      [
        "# Mine\n\nHalf is $\\frac12$.",
        'import { curvesFigure, show } from "htrpca";\nconst y: number[] = await Promise.resolve([3, 1, 2]);',
        'const curves = [{ name: "rpca", y }];\nshow(curvesFigure({ curves, xTitle: "Step", yTitle: "Flow" }));',
        'show({ columns: ["name", "value"], values: [["</script><b>x", 1 / 3]] }, { name: "../up", decimals: 2 });',
        "for (let line = 0; line < 2000; line++) console.log(`line ${line}`);",
      ],
      "--save",
    );
    assert.equal(code, 0, output);
    const page = read("out", "index.html");
    for (const part of ["<title>Mine</title>", 'class="katex"', '"y":[3,1,2]', ">0.33<", "line 1999"])
      assert.ok(page.includes(part), part);
    assert.ok(!page.includes("<b>x"));
    assert.deepEqual(fs.readdirSync(at("out", "mine")), [
      "executed.ipynb",
      "figure-1.pdf",
      "figure-1.svg",
      "up.csv",
      "up.tabular.tex",
      "up.tex",
    ]);
    assert.deepEqual(readRecords(at("out", "mine", "up.csv")), [
      { name: "</script><b>x", value: `${1 / 3}` },
    ]);
    assert.match(read("out", "mine", "figure-1.svg"), /^<svg[^>]* width="640".*>Flow</s);
    assert.match(
      read("out", "manuscript.tex"),
      /includegraphics\{mine\/figure-1\.pdf\}.*input\{mine\/up\.tex\}/s,
    );
    const [figure] = displaysOf(readNotebook(at("mine.ipynb")));
    assert.deepEqual(Object.keys(figure.data), ["image/svg+xml", "text/plain"]);

    fs.rmSync(at("out", "mine"), { recursive: true });
    const again = await startNotebook(at(), ["mine.ipynb", "--out", "out"]).ended;
    assert.match(again.output, /mine\.ipynb: unchanged/);
    assert.equal(read("out", "index.html"), page);
    assert.match(read("out", "mine", "figure-1.pdf"), /^%PDF/);
  });

  it("fails with the cell and its error, and leaves the earlier page and the notebook alone", async () => {
    fs.mkdirSync(at("out"));
    write("out/index.html", "earlier");
    const cells = ["const one = 1;", "throw new Error(`no ${one}`);"];
    const { code, output } = await run(cells, "--save");
    assert.equal(code, 1);
    assert.match(output, /mine\.ipynb failed at code cell 2:\n {2}\| throw[^]*Error: no 1/);
    assert.equal(read("out", "index.html"), "earlier");
    assert.equal(read("mine.ipynb"), notebookOf(cells));
  });

  it("fails on a rejection that no cell awaited, which the kernel calls a success", async () => {
    const { code, output } = await run(['setTimeout(() => Promise.reject(new Error("late")), 50);\nvoid 0;']);
    assert.equal(code, 1);
    assert.match(output, /is an await missing\?[^]*late/);
  });

  it("leaves a manuscript that it did not write", async () => {
    fs.mkdirSync(at("out"));
    write("out/manuscript.tex", "my paper");
    const { code, output } = await run(["1;"]);
    assert.deepEqual([code, read("out", "manuscript.tex")], [2, "my paper"]);
    assert.match(output, /manuscript\.tex was not written by htrpca/);
  });

  it("refuses what is not a TypeScript notebook", async () => {
    write("text.ipynb", "plain text");
    write("python.ipynb", notebookOf(["print(1)"], "python"));
    const messages = { text: /is not JSON/, python: /is a python notebook/, absent: /cannot read absent/ };
    for (const [name, message] of Object.entries(messages)) {
      const { code, output } = await startNotebook(at(), [`${name}.ipynb`, "--out", "out"]).ended;
      assert.equal(code, 2);
      assert.match(output, message);
    }
    assert.ok(!fs.existsSync(at("out")));
  });

  it("registers a kernel whose program exists", async () => {
    const { code } = await startNotebook(at(), ["--register"], { JUPYTER_DATA_DIR: at("jupyter") }).ended;
    assert.equal(code, 0);
    const { argv, language } = JSON.parse(read("jupyter", "kernels", "htrpca", "kernel.json"));
    assert.equal(language, "typescript");
    assert.ok(fs.existsSync(argv[0]) && fs.existsSync(argv[1]));
    assert.equal(argv[2], "{connection_file}");
  });
});
