// From a file to a map with one command, as a user does it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { usePage } from "../support/browser";
import { needsPublicData, PUBLIC_DATA } from "../support/public-data";
import { mapValues, settled, shown } from "../support/report-page";

const ROOT = path.join(__dirname, "../..");

describe("the report of a real run, in Chromium", () => {
  let out: string;
  beforeEach(() => (out = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-detect-"))));
  afterEach(() => fs.rmSync(out, { recursive: true }));

  function detect(folder: string, ...args: string[]): string {
    const command = [path.join(ROOT, "bin/htrpca.js"), "detect", ...args, "--out", out];
    execFileSync(process.execPath, command, { cwd: folder, stdio: "pipe" });
    return path.join(out, "report.html");
  }
  const network = ["--stations", "stations.csv", "--edges", "edges.csv"];

  it("shows the synthetic metro's incident", () =>
    usePage(
      detect(path.join(ROOT, "data/synthetic-metro"), "synthetic-metro.csv", ...network),
      async (page) => {
        await page.locator("#events tbody tr", { hasText: "26 Jul" }).first().click();
        assert.match((await shown(page)).time!, /^Wed 26 Jul 2017 1[78]:/);
        assert.equal((await mapValues(page)).length, 159);
      },
    ));

  describe("given the public data", () => {
    needsPublicData("beijing");
    needsPublicData("bengaluru");

    it("maps Beijing's Line 10 as sparse.csv has it, in under 15 MB", () => {
      const report = detect(path.join(PUBLIC_DATA, "beijing"), "in_15min.csv", ...network);
      assert.ok(fs.statSync(report).size < 15e6);
      const rows = fs.readFileSync(path.join(out, "sparse.csv"), "utf8").trim().split("\n");
      return usePage(report, async (page) => {
        assert.match((await shown(page)).sensor!, /^\p{Script=Han}+ \(\d+\)$/u);
        await page.click("#whole");
        await settled(page);
        await page.locator("#slider").fill("412");
        const values = await mapValues(page);
        assert.ok(values.filter((value) => value < -100).length >= 20);
        rows.forEach((row, sensor) => {
          const written = Number(row.split(",")[412]);
          assert.ok(Math.abs(values[sensor] - written) <= 1e-3 * Math.abs(written), `sensor ${sensor}`);
        });
      });
    });

    it("maps Bengaluru from its long CSV and its GeoJSON", () => {
      const report = detect(
        path.join(PUBLIC_DATA, "bengaluru"),
        "station-hourly.csv",
        "--stations",
        "metro.geojson",
      );
      return usePage(report, async (page) => {
        await page
          .locator("#events tbody tr", { hasText: /Mahalakshmi.*16 Aug/ })
          .first()
          .click();
        const { sensor, time } = await shown(page);
        assert.match(`${sensor} ${time}`, /^Mahalakshmi Sat 16 Aug 2025/);
        assert.ok((await page.locator("#map-plot .point").count()) > 80);
      });
    });
  });
});
