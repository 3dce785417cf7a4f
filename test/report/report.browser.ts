import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Page } from "playwright-core";
import { heatmapFigure, mapAnimationFigure, sensorFigure } from "../../src/figures";
import type { ReportContent } from "../../src/report/detect/content";
import { figureHtml, pageHtml } from "../../src/report/page";
import { LAPTOP, PHONE, usePage } from "../support/browser";
import { AWKWARD_NAMES, knownContent, plantedEvent, regular, writeReport } from "../support/report";
import { dotOf, mapValues, settled, shown, traceOf } from "../support/report-page";

const NAMES = ["Harbour", "Market", "Castle", "Park", "Airport", "Zoo"];
const twoEvents = () =>
  knownContent(6, 240, [plantedEvent([1, 2], 50, -40), plantedEvent([4], 180, 30)], NAMES);

/** The middle of a heatmap cell, on the screen. */
async function cellPosition(page: Page, sensor: number, step: number, [sensors, steps]: number[]) {
  const area = page.locator("#heatmap-plot .nsewdrag");
  await area.scrollIntoViewIfNeeded();
  const { x, y, width, height } = (await area.boundingBox())!;
  return [x + (width * (step + 0.5)) / steps, y + (height * (sensor + 0.5)) / sensors] as const;
}

describe("detect's report in Chromium", () => {
  let folder: string;
  before(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-report-"))));
  after(() => fs.rmSync(folder, { recursive: true }));
  const explore = (content: ReportContent, use: (page: Page) => Promise<void>, viewport = LAPTOP) =>
    usePage(writeReport(path.join(folder, "report.html"), content), use, viewport);

  it("moves the sensor view and the map to a clicked event, and the map with the slider", () =>
    explore(twoEvents(), async (page) => {
      assert.deepEqual(await shown(page), { event: "1", sensor: "Market", time: "Wed 6 Mar 2024 03:00" });
      assert.deepEqual(await mapValues(page), [0, -80, -40, 0, 0, 0]);

      await page.click("#events tbody tr:nth-child(2)");
      assert.deepEqual(await shown(page), { event: "2", sensor: "Airport", time: "Mon 11 Mar 2024 13:00" });
      assert.deepEqual(await mapValues(page), [0, 0, 0, 0, 60, 0]);
      const { x, y } = await traceOf(page, "#sensor-plot", "Observed");
      assert.deepEqual([x[0], x.at(-1), y[x.indexOf(181)]], [156, 206, regular(4, 181) + 60]);
      const dotWidth = async () => (await (await dotOf(page, 4)).boundingBox())!.width;
      const during = await dotWidth();

      await page.focus("#slider");
      for (const key of ["ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
      assert.equal((await shown(page)).time, "Mon 11 Mar 2024 15:00");
      assert.deepEqual(await mapValues(page), [0, 0, 0, 0, 0, 0]);
      assert.ok((await dotWidth()) < during / 2);
    }));

  it("plays an event from before its start", () =>
    explore(twoEvents(), async (page) => {
      await page.evaluate(`window.seen = [];
        const time = document.getElementById("map-time");
        new MutationObserver(() => seen.push(time.textContent.slice(-5))).observe(time, { childList: true });`);
      await page.click("#play");
      await page.waitForFunction("seen.length >= 3");
      assert.deepEqual(await page.evaluate("seen.slice(0, 3)"), ["01:00", "02:00", "03:00"]);
      await page.click("#play:text('Pause')");
      assert.equal(await page.textContent("#play"), "Play");
    }));

  it("follows a click on the heatmap, on a station and on a member of the event", () =>
    explore(twoEvents(), async (page) => {
      await page.click("#members td:has-text('Castle')");
      assert.equal((await shown(page)).sensor, "Castle");
      await (await dotOf(page, 3)).click({ force: true });
      await page.waitForFunction("document.getElementById('sensor').value === '3'");
      await page.mouse.click(...(await cellPosition(page, 4, 181, [6, 240])));
      await page.waitForSelector("#events tr:nth-child(2)[aria-current]");
      assert.equal((await shown(page)).sensor, "Airport");
    }));

  it("zooms with a drag, and back with a button", () =>
    explore(twoEvents(), async (page) => {
      const columns = async () => (await traceOf(page, "#heatmap-plot")).z[0].length;
      await page.mouse.move(...(await cellPosition(page, 2, 100, [6, 240])));
      await page.mouse.down();
      await page.mouse.move(...(await cellPosition(page, 2, 160, [6, 240])), { steps: 4 });
      await page.mouse.up();
      await page.waitForSelector("#heatmap-whole:enabled");
      assert.equal(await columns(), 61);
      await page.click("#heatmap-whole");
      assert.equal(await columns(), 240);
      await page.click("#whole");
      assert.equal((await traceOf(page, "#sensor-plot", "Observed")).x.length, 240);
    }));

  it("shows names as typed in the list, on the axis and under the pointer", () => {
    const events = AWKWARD_NAMES.map((_, sensor) => plantedEvent([sensor], 5 * sensor, 20));
    return explore(knownContent(AWKWARD_NAMES.length, 60, events, AWKWARD_NAMES), async (page) => {
      const rows = await page.locator("#events td:nth-child(2)").allTextContents();
      AWKWARD_NAMES.forEach((name, row) =>
        assert.ok(rows[row].includes(` at ${name}Mon`) || rows[row].includes(` at ${name}Tue`), name),
      );
      for (const selector of ["#sensor option", "#heatmap-plot .ytick text"])
        assert.deepEqual(await page.locator(selector).allTextContents(), AWKWARD_NAMES, selector);
      for (const [sensor, name] of AWKWARD_NAMES.entries()) {
        const label = (plot: string, text: string) =>
          page.locator(`${plot} .hovertext`).filter({ hasText: text }).waitFor();
        await (await dotOf(page, sensor)).hover({ force: true });
        await label("#map-plot", `${name}: `);
        await page.mouse.move(...(await cellPosition(page, sensor, 48, [AWKWARD_NAMES.length, 60])));
        await label("#heatmap-plot", `${name}Wed 6 Mar 2024 00:00`);
      }
    });
  });

  it("lays out links that have no positions, and fits a phone", () => {
    const content = twoEvents();
    content.network!.stations.fill(undefined);
    const use = async (page: Page) => {
      assert.deepEqual(await mapValues(page), [0, -80, -40, 0, 0, 0]);
      assert.match((await page.textContent("#map-note"))!, /Laid out from the links/);
      assert.ok(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"));
    };
    return explore(content, use, PHONE);
  });

  it("draws a single series with no events, times or network", () => {
    const content = knownContent(1, 50, []);
    return explore(
      { ...content, recording: { ...content.recording, times: undefined }, network: undefined },
      async (page) => {
        assert.match((await page.textContent("#events"))!, /No event/);
        assert.equal((await traceOf(page, "#sensor-plot", "Observed")).y.length, 50);
        assert.equal(await page.locator(".js-plotly-plot").count(), 3);
      },
    );
  });

  it("says in a reduced report which views are coarse", () =>
    explore(knownContent(100, 20_000, [plantedEvent([7, 8], 10_000, -40)]), async (page) => {
      const notes = async () => (await page.locator("#sensor-note, #map-note").allTextContents()).join(" ");
      assert.doesNotMatch(await notes(), /Coarse/);
      assert.equal(Math.min(...(await traceOf(page, "#heatmap-plot")).z[7]), -20);
      await page.click("#whole");
      await page.locator("#slider").fill("500");
      await settled(page);
      assert.equal((await notes()).match(/Coarse: [^.]* 4 steps/g)?.length, 2);
    }));

  it("draws the library's figures with their text as typed, and steps the animation", () => {
    const [title, label] = AWKWARD_NAMES;
    const rows = [
      [0, -5, 2],
      [1, 0, 7],
    ];
    const figures = [
      mapAnimationFigure(rows, knownContent(2, 3, []).network!, {
        steps: [0, 1, 2],
        times: AWKWARD_NAMES.slice(2, 5),
        title,
      }),
      heatmapFigure(rows, { title, label }),
      sensorFigure(rows, { lowRank: rows, sparse: rows }, 0, { names: AWKWARD_NAMES, label }),
    ];
    const file = path.join(folder, "figures.html");
    fs.writeFileSync(file, pageHtml({ title, body: figures.map((figure) => figureHtml(figure)).join("") }));
    return usePage(file, async (page) => {
      assert.deepEqual(await page.locator(".gtitle").allTextContents(), [title, title, title]);
      assert.deepEqual(
        await page.locator(".slider-labels text").allTextContents(),
        AWKWARD_NAMES.slice(2, 5),
      );
      const rail = page.locator(".slider-rail-touch-rect");
      await rail.click({ position: { x: (await rail.boundingBox())!.width - 5, y: 10 } });
      await page.waitForFunction(
        "String(document.querySelector('.plot').data.find((t) => t.customdata).marker.color) === '2,7'",
      );
    });
  });
});
