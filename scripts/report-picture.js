// Remakes docs/report.png, the top of the report on the synthetic metro. Needs Chromium (Debian's, or $CHROMIUM).
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { root } = require("./when-changed.js");

require("./setup.js");
require("tsx/cjs");
const { usePage } = require("../test/support/browser.ts");

const { settled } = require("../test/support/report-page.ts");

const out = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-picture-"));
const detect = ["detect", "synthetic-metro.csv", "--stations", "stations.csv", "--edges", "edges.csv"];
execFileSync(process.execPath, [path.join(root, "bin/htrpca.js"), ...detect, "--out", out], {
  cwd: path.join(root, "data/synthetic-metro"),
});

async function photograph(page) {
  await page.locator("#events tbody tr", { hasText: "26 Jul" }).first().click();
  await page.click("#zoom-in");
  await page.click("#later");
  await page.mouse.move(0, 0);
  await page.evaluate("scrollTo(0, 0)");
  await settled(page);
  const { y, height } = await page.locator("#map-view").boundingBox();
  await page.setViewportSize({ width: page.viewportSize().width, height: Math.ceil(y + height + 10) });
  await page.screenshot({ path: path.join(root, "docs/report.png") });
}

usePage(path.join(out, "report.html"), photograph, { width: 1280, height: 800 }).finally(() =>
  fs.rmSync(out, { recursive: true }),
);
