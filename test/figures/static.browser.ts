import assert from "node:assert/strict";
import { curvesFigure } from "../../src/figures";
import { figureBundle } from "../../src/notebook/bundles";
import { pageHtml } from "../../src/report/page";
import { usePage } from "../support/browser";
import { studyFolder } from "../support/studies";

describe("a notebook's still picture in Chromium", () => {
  const { at, write } = studyFolder();

  it("keeps the legend's names whole in a font that is wider than Arial", () => {
    const figure = curvesFigure({
      curves: ["little & fitful", "it is tilted"].map((name) => ({ name, y: [1, 2] })),
    });
    const svg = String(figureBundle(figure)["image/svg+xml"]).replaceAll("Helvetica, Arial", "monospace");
    write("still.html", pageHtml({ title: "Still", body: svg }));
    return usePage(at("still.html"), async (page) => {
      const boxOf = async (selector: string) => (await page.locator(selector).last().boundingBox())!;
      const [name, legend] = [await boxOf(".legendtext"), await boxOf(".legend .bg")];
      assert.ok(name.x + name.width <= legend.x + legend.width);
    });
  });
});
