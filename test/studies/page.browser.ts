import assert from "node:assert/strict";
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { runStudy } from "../../src/studies";
import { assertFitsPhone, openPage, PHONE, usePage } from "../support/browser";
import { flat, readRecords, studyFolder, TINY } from "../support/studies";

describe("a study's report", () => {
  const { at } = studyFolder();

  it("draws its curves and heatmaps offline, with labels as typed", async () => {
    const label = "</script><b>x";
    const models = [{ model: "flat", label, run: flat, level: [0, 30] }];
    await runStudy({ data: TINY, gaps: { share: [0.2, 0.5] }, models, seeds: [1, 2] }, { out: at() });
    const { page, errors, requests, close } = await openPage(at("report.html"));
    try {
      const count = (selector: string) => page.locator(selector).count();
      const [curves, heatmaps] = [
        await count(".plot:has(.scatterlayer .point)"),
        await count(".plot:has(.hm image)"),
      ];
      assert.ok(curves > 0 && heatmaps > 0);
      assert.equal(curves + heatmaps, await count(".plot"));
      assert.equal(await page.locator(".legendtext").first().textContent(), `${label}, level 0`);
      assert.deepEqual([errors, requests], [[], []]);
    } finally {
      await close();
    }
  });

  it("links its files, and marks a difference only where its CSV's corrected p does", async () => {
    for (const [count, isTold] of [
      [3, false],
      [7, true],
    ] as const) {
      const seeds = Array.from({ length: count }, (_, seed) => seed + 1);
      const models = [{ model: "flat", run: flat, level: [0, 300] }];
      await runStudy({ data: TINY, models, seeds, metrics: ["rmse_l"] }, { out: at() });
      const [difference] = readRecords(at("differences.csv"));
      assert.ok(Number(difference.difference_ci_low) > 0);
      assert.equal(Number(difference.p_holm) <= 0.05, isTold);
      await usePage(at("report.html"), async (page) => {
        const marked = page.locator("h2:text('Paired differences') + * :is(b, strong)");
        assert.equal(await marked.count(), Number(isTold));
        const bars = await page
          .locator(".plot")
          .first()
          .evaluate((plot) => plot.data.filter(({ line }) => line?.width === 4).length);
        assert.equal(bars, Number(!isTold));
        const files = (
          await page.locator("main > p a").evaluateAll((links) => links.map(({ href }) => href))
        ).map((href) => fileURLToPath(href));
        assert.ok(files.every((file) => fs.existsSync(file)));
        for (const file of [at("summary.csv"), at("table.tex"), at("print", "critical-difference.pdf")])
          assert.ok(files.includes(file), file);
      });
    }
  });

  it("keeps a precision's interval within 0 and 1, and fits a phone", async () => {
    const models = [
      { model: "flat", run: flat, level: [0, 30] },
      { model: "slot-median", period: 4 },
    ];
    await runStudy(
      { data: TINY, gaps: { share: [0.2, 0.5] }, models, seeds: [1, 2] },
      { out: at(), print: false },
    );
    const ends = readRecords(at("summary.csv"))
      .filter(({ metric }) => metric === "average_precision")
      .flatMap(({ ci_low, ci_high }) => [Number(ci_low), Number(ci_high)]);
    assert.deepEqual([Math.min(...ends), Math.max(...ends)], [0, 1]);
    await usePage(at("report.html"), assertFitsPhone, PHONE);
  });
});
