import assert from "node:assert/strict";
import path from "node:path";
import { bookPage } from "../../src/notebook/book";
import { tableBundle } from "../../src/notebook/bundles";
import { claimsTable } from "../../src/notebook/claims";
import { prepareTable } from "../../src/report/table-frame";
import { nameGiver } from "../../src/report/file-names";
import type { Display } from "../../src/notebook/ipynb";
import { OutputCollector } from "../../src/notebook/outputs";
import { expandShorthands } from "../../src/notebook/shorthand";
import { show } from "../../src/notebook/show";

const frameBundle = (frame: object, options: object) => tableBundle(prepareTable(frame, options)!);
const chapter = (name: string, source: string) => ({
  file: `/book/${name}.ipynb`,
  name,
  notebook: { nbformat: 4, cells: [{ cell_type: "markdown", source }] },
});
const render = async (prose: string) =>
  (await bookPage([chapter("first", prose), chapter("second", "# Second")])).page.body;

describe("a notebook's prose", () => {
  it("typesets maths, and leaves prices and code alone", async () => {
    assert.match(await render("So $a_1 * b_2 * c$."), /class="katex"/);
    assert.doesNotMatch(await render("It costs $5 or $6, and `$x$` is code."), /katex/);
  });

  for (const [where, prose, tex] of [
    ["lines that look like a list", "$$\na\n+ b\n- c\n$$", "a\n+ b\n- c"],
    ["a line that looks like a heading's rule", "$$\na\n=\nb\n$$", "a\n=\nb"],
    ["an environment", "\\begin{align}\na &= b \\\\\n* c\n\\end{align}", "* c"],
    ["a table's cell", "| a | b |\n|--|--|\n| $|x|$ | 2 |", "|x|"],
    ["a quotation", "> $$\n> a\n> - b\n> $$", "a\n- b"],
    ["brackets", "so \\\\(a_1 * b_2\\\\) holds", "a_1 * b_2"],
    ["spaces", "so $ a_1 $ holds", "a_1"],
  ]) {
    it(`keeps maths whole with ${where}`, async () => {
      const body = (await render(prose)).split("</section>")[0];
      assert.ok(/x-tex">([^<]*)/.exec(body)?.[1].includes(tex), body);
      assert.doesNotMatch(body, /<li|<h\d|<em|katex-error/);
    });
  }

  it("leaves dollars as typed in blocks of code, in addresses and when escaped", async () => {
    const body = await render("```sh\necho $a\n```\n\n    b=$c$d<\n\n[x](https://example.org/$e$f) \\$g\\$");
    assert.doesNotMatch(body, /katex/);
    for (const typed of ["echo $a", "b=$c$d&lt;", "org/$e$f", " $g$"]) assert.ok(body.includes(typed), typed);
  });

  it("gives headings JupyterLab's ids, and keeps two chapters' ids apart", async () => {
    assert.match(await render("## The *best* fit"), /<h2 id="The-best-fit">/);
    const prose = "[see](#Results)\n\n## Results";
    const { body } = (await bookPage([chapter("a", prose), chapter("b", prose)])).page;
    assert.match(body, /"#Results"[^]*id="Results"[^]*"#Results-2"[^]*id="Results-2"/);
  });

  it("inlines the picture of an img tag", async () => {
    const book = chapter("a", "<IMG width=20 src='attachment:a.png'>");
    Object.assign(book.notebook.cells[0], { attachments: { "a.png": { "image/png": "AAAA" } } });
    assert.match((await bookPage([book])).page.body, /width=20 src="data:image\/png;base64,AAAA"/);
  });

  it("links to another notebook within the page, to a copy of a file, and to nothing that is absent", async () => {
    const prose =
      "[on](second.ipynb) [test](page.test.ts#top) <a href='page%2Etest.ts'>same</a> [gone](gone.yaml) [up](..)";
    const { page, linked } = await bookPage(
      [chapter("first", prose), chapter("second", "")].map((one) => ({
        ...one,
        file: path.join(__dirname, `${one.name}.ipynb`),
      })),
    );
    assert.deepEqual([...linked], [[__filename, path.join("linked", "page-test.ts")]]);
    const copy = '<a href="linked/page-test.ts" download>';
    assert.ok(
      String(page.body).includes(
        `<a href="#second">on</a> ${copy}test</a> ${copy}same</a> <a>gone</a> <a>up</a>`,
      ),
    );
  });

  it("makes a link of a picture that would need the network", async () => {
    assert.match(
      await render("![map](https://example.org/map.png)"),
      /<p><a href="https:[^>]+>map<\/a><\/p>/,
    );
  });
});

describe("a notebook's tables", () => {
  const frame = {
    columns: ["model", "error", "runs"],
    values: [
      ["=a", 0.12345, 3],
      ["b_c", -0.001, 10],
    ],
  };

  it("round what is shown and not the CSV, and set the best in bold", () => {
    const bundle = frameBundle(frame, { decimals: 2, lowest: ["error"] });
    assert.equal(bundle["text/plain"], "model error  runs\n=a     0.12     3\nb_c    0.00*   10");
    assert.match(String(bundle["text/csv"]), /^'=a,0\.12345,3$/m);
    assert.match(String(bundle["text/latex"]), /b\\_c & \\textbf\{0\.00\} & 10/);
  });

  it("show a mean and its sd in one column, and keep both in the CSV", () => {
    const bundle = frameBundle([{ e: 0.5, "e sd": 0.0123 }], { decimals: { e: 2 } });
    assert.equal(bundle["text/plain"], "          e\n0.50 ± 0.01");
    assert.match(String(bundle["text/csv"]), /^0\.5,0\.0123$/m);
  });

  it("set a near tie in bold too, if asked", () => {
    const { table } = prepareTable([{ a: 0.989 }, { a: 0.98 }, { a: 0.9 }], { highest: ["a"], tie: 0.02 })!;
    assert.deepEqual(
      table.rows.map(([cell]) => Object(cell).bold),
      [true, true, false],
    );
  });

  it("refuse an unknown column, option or kind of result", () => {
    assert.throws(() => frameBundle(frame, { lowest: ["rmse"] }), /no column "rmse"; its columns are model/);
    assert.throws(() => show(frame, { title: "x" } as object), /title/);
    assert.throws(() => show(5 as never), /show takes a figure/);
  });

  it("get a file name each", () => {
    const names = ["Table 1", "table-1", "../..", "流量"].map(nameGiver());
    assert.deepEqual(names, ["table-1", "table-1-2", "unnamed", "流量"]);
  });
});

describe("claims", () => {
  const claims = [
    { claim: "Mine", held: false, evidence: "" },
    { claim: "Sound <b>", held: true, evidence: "", paper: true },
    { claim: "Wrong <b>", held: false, evidence: "", paper: true },
    { claim: "Close", held: "tie" as const, evidence: "", paper: true },
  ];

  it("of the paper stand apart from one's own", () => {
    const { table, values } = claimsTable(claims);
    assert.deepEqual(table.groups, { 0: "The paper's claims", 3: "Our own claims" });
    assert.deepEqual(
      values.map((row) => `${row[1]} ${row[3]}`),
      ["Held paper", "Did not hold paper", "Tie paper", "Did not hold ours"],
    );
  });

  it("are counted on the first screen, which links to what is added", async () => {
    const outputs = [{ output_type: "display_data" as const, data: {}, metadata: { htrpca: { claims } } }];
    const notebook = {
      nbformat: 4,
      metadata: { htrpca: { paper: true } },
      cells: [{ cell_type: "code", source: "1", outputs }],
    };
    const chapters = [
      { ...chapter("first", ""), notebook },
      chapter("new", "# New\n\nIt adds `x`, e.g. this. And more."),
    ];
    const { page } = await bookPage(chapters, { title: "<T>", seconds: 1 });
    const [header] = String(page.body).split("</header>");
    assert.match(
      header,
      /&lt;T&gt;.*1 of 3 checks.*did not.*Wrong &lt;b&gt;.*"#first".*too close.*Close.*0 of 1 held/s,
    );
    assert.match(
      header,
      /adds<\/h2><ul><li><a href="#new">New<\/a>. It adds <code>x<\/code>, e.g. this.\s*<\/li><\/ul>/,
    );
    assert.doesNotMatch(header, /Sound|Mine/);
  });

  it("give the first screen its verdict, once the paper's chapters are done", async () => {
    const headerOf = async (verdicts: boolean[], unfinished?: "running") => {
      const claims = verdicts.map((held) => ({ claim: "", evidence: "", paper: true, held }));
      const outputs = [
        { claims },
        { notice: "No <data>" },
        { notice: "No <data>" },
        { caption: "Figure 3. Flows" },
      ].map((htrpca) => ({ output_type: "display_data" as const, data: {}, metadata: { htrpca } }));
      const notebook = {
        nbformat: 4,
        metadata: { htrpca: { paper: true } },
        cells: [{ cell_type: "code", source: "1", outputs }],
      };
      const exports = new Map([[outputs[3], { name: "flows", files: {}, warnings: [] }]]);
      const chapters = [
        { ...chapter("first", ""), notebook, exports },
        { ...chapter("second", ""), notebook, unfinished },
      ];
      return String((await bookPage(chapters, { title: "", seconds: 1 })).page.body);
    };
    assert.match(
      await headerOf([true]),
      /was reproduced:<\/b> 2 of 2 .*href="#first:flows">Figure 3<.*id="first:flows"/s,
    );
    assert.match(await headerOf([true, true, false]), /was reproduced in part:<\/b> 4 of 6 /);
    assert.match(await headerOf([true, false]), /was not reproduced/);
    const early = await headerOf([true], "running");
    assert.match(early, /1 of 2 chapters is still to come.*not all done:<\/b> 1 of 1 /s);
    assert.equal(early.match(/No &lt;data&gt;/g)!.length, 1);
  });
});

describe("a notebook's cells", () => {
  it("have their outputs updated in place, and their progress kept out", () => {
    const progress: string[] = [];
    const collector = new OutputCollector((text) => progress.push(text));
    const outputs = collector.nextCell();
    const send = (type: string, text: string, metadata = {}) =>
      collector.add({
        type,
        content: { data: { "text/plain": text }, metadata, transient: { display_id: "a" } },
      });
    send("display_data", "first");
    send("update_display_data", "second");
    send("display_data", "1 of 2", { htrpca: { progress: true } });
    assert.deepEqual(
      outputs.map((output) => (output as Display).data),
      [{ "text/plain": "second" }],
    );
    assert.deepEqual(progress, ["1 of 2"]);
  });

  it("have shorthand properties written out, but not in patterns, imports or strings", () => {
    const expand = (source: string) => expandShorthands(source, require("@tslab/typescript-for-tslab"));
    assert.equal(expand("f({ a, b: { /* c */ c } });"), "f({ a: a, b: { /* c */ c: c } });");
    const untouched = 'import { a } from "a"; const { b } = a; f("{ c }", `${b}`); { a }';
    assert.equal(expand(untouched), untouched);
  });
});
