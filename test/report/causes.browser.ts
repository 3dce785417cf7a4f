import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { assertNear } from "../support/assertions";
import { PHONE, usePage } from "../support/browser";
import { rainyWeeks } from "../support/causes";
import { csv, saved, scratchFolder, transposed } from "../support/data-files";

describe("the pages of data with a covariate", () => {
  const name = "</script><b>rain";
  function run(command, ...flags) {
    const { data, rain } = rainyWeeks();
    const stamps = data.times.map((time) => new Date(time).toISOString().slice(0, 16));
    const rows = transposed(data.matrix.to2DArray()).map((row, step) => [stamps[step], ...row]);
    const weather = saved(
      csv([["time", name], ...stamps.map((stamp, step) => [stamp, step < 820 ? rain[step] : 3])]),
    );
    const [file, out] = [saved(csv([["time", "a", "b", "c"], ...rows.slice(0, 816)])), scratchFolder()];
    const args = [command, file, "--covariates", weather, "--out", out, ...flags];
    execFileSync(process.execPath, [path.join(__dirname, "../../bin/htrpca.js"), ...args]);
    return { out, table: (result) => parse(fs.readFileSync(path.join(out, result))).slice(1) };
  }

  it("give a forecast's span, values, bounds and effects, within a phone's width", async () => {
    const { out, table } = run("forecast", "--horizon", "12");
    const use = async (page) => {
      assert.match(
        await page.locator("main > p").first().textContent(),
        /^2024-04-07T00:00 to 2024-04-07T11:00/,
      );
      const headings = await page.locator("section th").allTextContents();
      assert.deepEqual(headings.slice(0, 5), [
        "Time",
        "Forecast",
        "Lower (5%)",
        "Upper (95%)",
        `Effect of ${name}`,
      ]);
      const [time, ...shown] = await page.locator("section tbody tr").nth(11).locator("td").allTextContents();
      const written = ["forecast", "lower", "upper"].map((part) => table(`${part}.csv`)[11][1]);
      written.push(table("effects.csv").find((row) => row[0] === time && row[1] === "a")![2]);
      written.forEach((value, column) => assertNear(Number(shown[column]), Number(value), 0.06));
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), PHONE.width);
      assert.ok((await page.locator(".chart .main-svg").first().boundingBox()).width <= PHONE.width);
    };
    await usePage(path.join(out, "forecast.html"), use, PHONE);
  });

  it("say of a backtest that it knew the covariates, give the step's length, and link the files", async () => {
    const { out } = run("forecast", "--horizon", "2", "--from", "800");
    await usePage(path.join(out, "forecast.html"), async (page) => {
      assert.match(
        (await page.locator("main > p").first().textContent())!,
        /2 steps of 1 hour earlier, but with the covariates as they turned out/,
      );
      const links = await page
        .locator("#files a")
        .evaluateAll((all) => all.map((link) => link.getAttribute("href")));
      assert.deepEqual(links, ["forecast-2.csv", "lower-2.csv", "upper-2.csv", "forecast.json"]);
      for (const name of links) assert.ok(fs.existsSync(path.join(out, name!)));
    });
  });

  it("draw the effect under the report's sensor, as effects.csv has it", async () => {
    const { out, table } = run("detect");
    await usePage(path.join(out, "report.html"), async (page) => {
      await page.selectOption("#sensor", "1");
      await page.click("#whole");
      const least = Math.min(
        ...table("effects.csv").flatMap((row) => (row[1] === "b" ? Number(row[2]) : [])),
      );
      await page.waitForFunction(
        `Math.abs(Math.min(...document.getElementById("effects-plot").data[0].y) - ${least}) < 0.1`,
      );
      assert.equal(await page.locator("#effects-plot .legendtext").textContent(), name);
    });
  });
});
