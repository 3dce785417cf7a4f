import assert from "node:assert/strict";
import { embedJson } from "../../src/report/page";
import { tableLatex, tabularLatex } from "../../src/report/latex/table";
import { escapeLatex } from "../../src/report/latex/text";
import { tableHtml } from "../../src/report/table";

const table = {
  columns: ["Sensor", "RMSE"],
  rows: [
    ["</script><b>x", 0.123456],
    ["a_b%", { value: -12345.6, bold: true }],
    ["[1] & co", NaN],
  ],
  caption: "50% <missing>",
};

describe("tables", () => {
  it("show text as typed in HTML, and numbers to the right", () => {
    const html = tableHtml(table);
    assert.ok(html.includes('<td>&lt;/script&gt;&lt;b&gt;x</td><td class="number">0.1235</td>'));
    assert.ok(html.includes('<td class="number"><b>-12346</b></td>'));
    assert.ok(html.includes("50% &lt;missing&gt;"));
  });

  it("have a caption that can be edited, however long its words", () => {
    const caption = "On chicago-rideshare and Donaudampfschifffahrtsgesellschaft.";
    assert.ok(tableLatex({ ...table, caption }).includes(`\\caption{${caption}}`));
  });

  it("show text as typed in LaTeX, with true minus signs", () => {
    const lines = tableLatex(table)
      .split("\n")
      .map((line) => line.trim());
    for (const line of [
      String.raw`\begin{tabular}{@{}lr@{}}`,
      String.raw`\caption{50\% \textless{}missing\textgreater{}}\label{tab:table}`,
      String.raw`a\_b\% & \textbf{$-$12346} \\`,
      String.raw`{[}1] \& co & -- \\`,
    ])
      assert.ok(lines.includes(line), line);
  });

  it("have a label, the paper's names and no number of their own in LaTeX", () => {
    const errors = { columns: ["Model"], rows: [["rpca-tv"]], caption: "Table 1. Errors of ht-rpca." };
    assert.match(
      tableLatex(errors, "my errors"),
      /caption\{Errors of HT-RPCA\.\}\\label\{tab:my-errors\}.*RPCA-TV/s,
    );
    assert.doesNotMatch(tabularLatex(errors), /caption|\{table/);
  });

  it("take both columns and wrap when they are wide, and are never shrunk", () => {
    const latex = tableLatex({ columns: ["Note"], rows: [["word ".repeat(60)]] });
    assert.match(latex, /begin\{table\*\}.*p\{/s);
    assert.doesNotMatch(latex, /resizebox/);
  });

  it("leave LaTeX no command, ligature or paragraph to act on", () => {
    assert.equal(escapeLatex("\\input{x}"), String.raw`\textbackslash{}input\{x\}`);
    assert.equal(escapeLatex("a--b\n\n#1^^41"), String.raw`a-{}-b \#1\textasciicircum{}\textasciicircum{}41`);
    assert.equal(escapeLatex("τ ± 西"), String.raw`$\tau$ $\pm$ 西`);
  });
});

describe("embedded JSON", () => {
  it("cannot end its script element, and reads back", () => {
    const json = embedJson({ name: "</script><!--", values: Float64Array.of(1, NaN) });
    assert.doesNotMatch(json, /</);
    assert.deepEqual(JSON.parse(json), { name: "</script><!--", values: [1, null] });
  });
});
