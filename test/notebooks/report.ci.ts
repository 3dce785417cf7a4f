// Checks what .ci/notebooks.sh has made: the report of `npm start`, and the notebooks that Jupyter ran.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { exportOutputs } from "../../src/notebook/exports";
import { readNotebook } from "../../src/notebook/ipynb";
import { openPage } from "../support/browser";
import { ROOT, shippedNotebooks } from "../support/notebooks";
import { hasUsualArithmetic, staleOutputs } from "../support/stale";
import { readRecords } from "../support/studies";

const at = (...names: string[]) => path.join(ROOT, "out", ...names);
const table = (notebook: string, name: string) => readRecords(at("report", notebook, `${name}.csv`));
const verdict = (notebook: string, claim: string) =>
  table(notebook, "claims").find(({ Claim }) => Claim.includes(claim))?.Verdict;

describe("the report in Chromium", () => {
  let opened: Awaited<ReturnType<typeof openPage>>;
  before(async () => (opened = await openPage(at("report", "index.html"))));
  after(() => opened?.close());

  it("has a chapter for each notebook", async () => {
    const ids = await opened.page.locator("section").evaluateAll((all) => all.map(({ id }) => id));
    assert.deepEqual(
      ids,
      shippedNotebooks().map(({ name }) => name),
    );
  });

  it("opens on Table 1, the map and the claims, with the code folded", async () => {
    const { page } = opened;
    for (const part of [
      "header .verdict:has-text('The paper was reproduced')",
      "header table",
      "header img",
      "header h2:has-text('claims held')",
      "header h2:has-text('adds')",
    ])
      assert.ok((await page.locator(part).boundingBox())!.y < page.viewportSize()!.height, part);
    assert.equal(await page.locator(".source:visible").count(), 0);
    await page.check("#show-code");
    assert.ok((await page.locator(".source:visible").count()) > 0);
  });

  it("draws each figure as it comes into view, and links to files in its own folder", async () => {
    const { page } = opened;
    assert.ok((await page.locator(".plot:has(svg)").count()) <= 2);
    for (const plot of await page.locator(".plot").all()) {
      await plot.scrollIntoViewIfNeeded();
      await plot.locator("svg").first().waitFor();
    }
    const hrefs = await page
      .locator("main a[href]:not(.plot a)")
      .evaluateAll((all) => all.map((link) => decodeURIComponent(link.getAttribute("href")!)));
    for (const href of hrefs.filter((href) => href.startsWith("#")))
      assert.equal(await page.locator(`[id="${href.slice(1)}"]`).count(), 1, href);
    const links = hrefs.filter((href) => !/^(#|https:)/.test(href));
    assert.deepEqual(
      links.filter((link) => link.startsWith("..")),
      [],
    );
    for (const [file, anchor] of links.map((link) => link.split("#"))) {
      const content = fs.readFileSync(at("report", file));
      assert.ok(anchor ? content.includes(`id="${anchor}"`) : content.length > 0, `${file}#${anchor}`);
    }
    const figures = links.filter((link) => link.endsWith(".svg")).length;
    assert.ok(figures > 0);
    const marks = page.locator(".scatterlayer .js-line, .scatterlayer .point, .heatmaplayer image");
    assert.equal(await page.locator(".plot").filter({ has: marks }).count(), figures);
    assert.equal(await page.locator(".katex-error").count(), 0);
  });

  it("downloads a file of each kind, as it is on the disk", async () => {
    const { page } = opened;
    for (const kind of ["svg", "pdf", "tex", "csv", "yaml"]) {
      const link = page.locator(`a[download][href$=".${kind}"]`).first();
      const file = at("report", (await link.getAttribute("href"))!);
      const [download] = await Promise.all([page.waitForEvent("download"), link.click()]);
      assert.equal(download.suggestedFilename(), path.basename(file));
      assert.ok(fs.readFileSync(await download.path()).equals(fs.readFileSync(file)), file);
    }
  });

  it("moves the metro's map with its slider", async () => {
    const plot = opened.page.locator('[id="4-metro"] .plot:has(.slider-group)');
    const dots = () =>
      plot.locator(".point").evaluateAll((all) => all.map((dot) => dot.getAttribute("d")).join());
    const before = await dots();
    await plot.locator(".slider-rail-touch-rect").click({ position: { x: 5, y: 10 } });
    await plot.getByText("2017 17:00").waitFor();
    assert.notEqual(await dots(), before);
  });

  it("logs no error and asks for nothing", () => {
    assert.deepEqual([opened.errors, opened.requests], [[], []]);
  });
});

describe("the report's results", () => {
  it("match the paper's Table 1 to 5%", () => {
    const rows = table("2-synthetic", "table-1");
    assert.equal(rows.length, 5);
    for (const row of rows)
      for (const error of ["RMSE", "MAE"])
        assert.ok(Math.abs(Number(row[error]) / Number(row[`Paper's ${error}`]) - 1) <= 0.05, row.Model);
  });

  it("hold up at half the cells missing, and break down at 0.9, sooner with the paper's rho", () => {
    const armse = (ratio: string, model: string) =>
      Number(table("3-missing-data", "armse").find((row) => row["Missing ratio"] === ratio)![model]);
    assert.ok(armse("0.5", "ht-rmc") < armse("0.5", "prmf") && armse("0.5", "prmf") < 0.12);
    assert.ok(armse("0.8", "ht-rmc") < armse("0.8", "ht-rmc (paper's rho)"));
    assert.ok(armse("0.9", "ht-rmc") > 1 && armse("0.9", "prmf") > 1);
  });

  it("show the planted story", () => {
    assert.equal(verdict("4-metro", "the drop and the rebound"), "Held");
  });

  it("show Beijing's drop and then its surge", function () {
    if (!fs.existsSync(path.join(process.env.HTRPCA_DATA ?? "", "beijing"))) this.skip();
    assert.equal(verdict("5-beijing", "a surge at its interchanges"), "Held");
  });
});

describe("a second run, by Jupyter's nbconvert", () => {
  it("gives the same tables and figures", async () => {
    const name = "8-your-own-data";
    const notebook = readNotebook(at("nbconvert", `${name}.ipynb`));
    const files = [...(await exportOutputs(notebook, name)).values()].flatMap(({ files }) =>
      Object.entries(files),
    );
    assert.deepEqual(
      [...files.map(([file]) => file), "executed.ipynb"].sort(),
      fs.readdirSync(at("report", name)),
    );
    for (const [file, content] of files)
      assert.ok(Buffer.from(content).equals(fs.readFileSync(at("report", name, file))), file);
  });
});

describe("the committed outputs (refresh them with npm start -- --save)", () => {
  for (const { name, notebook } of shippedNotebooks()) {
    it(`are those of this run in ${name}`, function () {
      if (!hasUsualArithmetic()) this.skip();
      assert.deepEqual(staleOutputs(notebook, readNotebook(at("report", name, "executed.ipynb"))), []);
    });
  }
});
