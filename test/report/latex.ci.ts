// Compiles what the kit writes for LaTeX, and reads its PDFs with Poppler. .ci/print.sh runs this after `npm start`.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { MANUSCRIPT, manuscriptLatex } from "../../src/report/latex/manuscript";
import { saveTable } from "../../src/report/table-save";
import { runStudy } from "../../src/studies";
import { ROOT } from "../support/notebooks";
import { flat, studyFolder, TINY } from "../support/studies";

const REPORT = path.join(ROOT, "out", "report");
const run = (program: string, ...words: string[]) =>
  execFileSync(program, words, { encoding: "utf8", maxBuffer: 1e9 });

/** Twice, for the references. Gives the PDF's text. */
function compile(file: string): string {
  const { dir: cwd, name } = path.parse(file);
  for (const mode of [["-draftmode"], []]) {
    const { status, stdout } = spawnSync(
      "pdflatex",
      [...mode, "-halt-on-error", "-interaction=nonstopmode", name],
      { cwd, encoding: "utf8" },
    );
    assert.equal(status, 0, stdout?.slice(-1500));
  }
  const log = fs.readFileSync(path.join(cwd, `${name}.log`), "latin1");
  assert.deepEqual(
    log.match(/^.*(Overfull|undefined|multiply.defined|Float too large|Missing character).*/gim),
    null,
  );
  return run("pdftotext", "-layout", path.join(cwd, `${name}.pdf`), "-");
}

describe("the report's files for print", () => {
  const files = (fs.readdirSync(REPORT, { recursive: true }) as string[]).filter((file) =>
    file.includes("/"),
  );
  const manuscript = fs.readFileSync(path.join(REPORT, MANUSCRIPT), "utf8");

  it("compile as a manuscript that has every table and figure, numbered once", () => {
    const text = compile(path.join(REPORT, MANUSCRIPT));
    for (const file of files.filter((name) => /(?<!\.tabular)\.tex$|\.pdf$/.test(name)))
      assert.ok(manuscript.includes(`{${file}}`), file);
    assert.doesNotMatch(text, /(Table|Figure) \d+: (Table|Figure) \d/);
    assert.match(text, /HT-RPCA +0\.07\d+ ± 0\.000\d/);
  });

  it("have a PDF for each still SVG, of its stated width, with its fonts and no text under 7 pt", () => {
    const page = fs.readFileSync(path.join(REPORT, "index.html"), "utf8");
    const [svgs, pdfs] = [".svg", ".pdf"].map((ending) => files.filter((file) => file.endsWith(ending)));
    assert.equal(
      pdfs.length,
      svgs.length - page.match(/<div class="plot"[^<]*<\/div><script[^<]*"frames":/g)!.length,
    );
    for (const file of pdfs) {
      const pdf = path.join(REPORT, file);
      const stated = Number(/^ % (\d+) mm/.exec(manuscript.split(`{${file}}`)[1])![1]);
      assert.equal(
        Math.round((Number(/Page size: +([\d.]+)/.exec(run("pdfinfo", pdf))![1]) * 25.4) / 72),
        stated,
        file,
      );
      for (const font of run("pdffonts", pdf).trim().split("\n").slice(2))
        assert.match(font, / yes +yes +yes /, file);
      // Sizes come in whole units, so in thirds of a point at this zoom.
      const sizes = Array.from(
        run("pdftohtml", "-xml", "-i", "-zoom", "3", "-stdout", pdf).matchAll(/<fontspec [^>]*size="(\d+)"/g),
        ([, size]) => Number(size) / 3,
      );
      assert.ok(sizes.length > 0 && Math.min(...sizes) > 7, `${file}: ${sizes}`);
    }
  });
});

describe("other LaTeX that the kit writes", () => {
  const { at, write } = studyFolder();

  it("compiles for a study", async () => {
    await runStudy(
      {
        title: "50% & <more>",
        data: TINY,
        models: [{ model: "a_b", run: flat, level: [1, 2] }],
        seeds: [1, 2],
      },
      { out: at() },
    );
    const text = compile(at("print", MANUSCRIPT));
    assert.match(text, /Figure 1: Mean ranks by RMSE of S/);
    assert.match(text, /Figure 2: RMSE of S by level/);
  });

  it("fits and loses no cell of a wide, long or odd table", async () => {
    const numbers = (count: number) =>
      Object.fromEntries(Array.from({ length: count }, (_, at) => [`Error of part ${at}`, 1000.5 + at]));
    const tables = {
      wide: [{ Model: "rpca", ...numbers(30), Last: "wide-end" }],
      long: Array.from({ length: 200 }, (_, row) => ({
        Row: `row${row}`,
        Note: "some words ".repeat(row % 20),
      })),
      odd: [
        {
          "[a]_b": "*\\input{x} $#&~^ λ₁ ≤ √2 西直门 Łódź",
          Path: "/very/long".repeat(25),
          Word: "W".repeat(90),
        },
      ],
    };
    for (const [name, rows] of Object.entries(tables))
      await saveTable(rows, at(`${name}.tex`), { decimals: 1 });
    const exhibits = Object.keys(tables).map((name) => ({ name, file: `${name}.tex`, isWide: true }));
    write(MANUSCRIPT, manuscriptLatex("Tables", [{ title: "All", exhibits }]));
    const text = compile(at(MANUSCRIPT));
    for (const cell of ["1029.5", "wide-end", "row199", "input{x}"]) assert.ok(text.includes(cell), cell);
  });

  it("compiles in a plain article with no package, as a float and bare", () => {
    const [float, bare] = ["table-1.tex", "error-of-l.tabular.tex"].map((name) =>
      path.join(REPORT, "2-synthetic", name),
    );
    write(
      "plain.tex",
      `\\documentclass{article}\\begin{document}Table~\\ref{tab:2-synthetic:table-1}\\input{${float}}\\begin{table}\\input{${bare}}\\end{table}\\end{document}`,
    );
    assert.match(compile(at("plain.tex")), /Table 1: Errors of S/);
  });

  it("compiles in the guide", () => {
    const guide = fs.readFileSync(path.join(ROOT, "docs", "figures.md"), "utf8");
    const block = (kind: string) => new RegExp(`^\`\`\`${kind}\n(.*?)^\`\`\``, "ms").exec(guide)![1];
    fs.mkdirSync(at("node_modules"));
    fs.symlinkSync(ROOT, at("node_modules", "htrpca"));
    fs.copyFileSync(path.join(ROOT, "data", "synthetic-metro", "synthetic-metro.csv"), at("flows.csv"));
    write("figures.mjs", block("javascript"));
    execFileSync(process.execPath, ["figures.mjs", "flows.csv"], { cwd: at() });
    write("paper/paper.tex", block("latex"));
    assert.match(compile(at("paper", "paper.tex")), /Table 1: The strongest events/);
  });
});
