import assert from "node:assert/strict";
import { runStudy } from "../../src/studies";
import { openPage } from "../support/browser";
import { flat, studyFolder, TINY } from "../support/studies";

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
});
