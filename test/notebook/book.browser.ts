import assert from "node:assert/strict";
import fs from "node:fs";
import { heatmapFigure } from "../../src/figures";
import { BookFolder } from "../../src/notebook/book-folder";
import { assertFitsPhone, openPage, PHONE, usePage } from "../support/browser";
import { studyFolder } from "../support/studies";

describe("the book in Chromium", () => {
  const { at } = studyFolder();

  async function writeBook(cells: object[]) {
    const notebook = { nbformat: 4, cells };
    const chapter = { file: at("first.ipynb"), name: "first", notebook, exports: new Map() };
    await new BookFolder(at("out"), [JSON.stringify(notebook)]).write([chapter]);
    return at("out", "index.html");
  }

  it("opens linked Markdown as pages, at the heading, and on from one to the next", async () => {
    fs.writeFileSync(at("guide.md"), "# Guide\n\n## The kit's `tau`, by size\n\n$x^2$, and [more](more.md).");
    fs.writeFileSync(at("more.md"), "# More\n\n[Back](guide.md)");
    const source = "# First\n\nRead [the guide](guide.md#the-kits-tau-by-size).";
    const { page, close } = await openPage(await writeBook([{ cell_type: "markdown", source }]));
    try {
      await page.click("text=the guide");
      assert.equal(await page.locator(":target").textContent(), "The kit's tau, by size");
      assert.equal(await page.locator(".katex").count(), 1);
      await page.click("a:text('more')");
      assert.equal(await page.locator("h1").textContent(), "More");
    } finally {
      await close();
    }
  });

  it("fits its figures to a phone, where a swipe scrolls", async () => {
    const matrix = { rows: 4, columns: 200, get: (row, column) => Math.sin(row + column / 9) };
    const figures = [
      heatmapFigure(matrix),
      heatmapFigure(matrix, { title: "A title that is too long for a narrow screen" }),
    ];
    const cells = [...figures, ...figures].map((figure) => ({
      cell_type: "code",
      source: "show(figure)",
      outputs: [
        { output_type: "display_data", metadata: {}, data: { "application/vnd.plotly.v1+json": figure } },
      ],
    }));
    await usePage(
      await writeBook([{ cell_type: "markdown", source: "# First" }, ...cells]),
      assertFitsPhone,
      PHONE,
    );
  });
});
