// The questions that a reader brings to a report.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Page } from "playwright-core";
import type { ReportContent } from "../../src/report/detect/content";
import { LAPTOP, PHONE, usePage } from "../support/browser";
import { knownContent, plantedEvent, regular, writeReport } from "../support/report";
import { mapValues, settled, shown } from "../support/report-page";

const NAMES = ["Harbour", "Market", "Castle", "Park", "Aéroport", "Park North"];

/** A wave from Aéroport to Harbour on 6 March, then 600 drops and rises by turns, one every 4 hours from 8 March. */
const EVENTS = [
  plantedEvent([4, 3, 2, 1, 0], 50, -40, 2),
  ...Array.from({ length: 600 }, (_, index) =>
    plantedEvent([index % 5], 96 + 4 * index, index % 2 ? 20 : -20),
  ),
];
const many = () => knownContent(6, 2520, EVENTS, NAMES);
const few = () => knownContent(6, 240, EVENTS.slice(0, 4), NAMES);

async function column(page: Page, list: string, place = 1): Promise<string[]> {
  await settled(page);
  return page.locator(`${list} tbody td:nth-child(${place})`).allTextContents();
}
const ranks = async (page: Page) => (await column(page, "#events")).map(Number);

describe("questions to the report, in Chromium", () => {
  let folder: string;
  before(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), "htrpca-questions-"))));
  after(() => fs.rmSync(folder, { recursive: true }));
  const explore = (content: ReportContent, use: (page: Page) => Promise<void>, viewport = LAPTOP) =>
    usePage(writeReport(path.join(folder, "report.html"), content), use, viewport);

  it("finds every event of one named station, and marks them on its record", () =>
    explore(many(), async (page) => {
      const at = (sensor: number) =>
        EVENTS.flatMap(({ sensors }, at) => (sensors.includes(sensor) ? at + 1 : []));
      await page.getByLabel("Search sensors by name").fill("aero");
      assert.deepEqual(await ranks(page), at(4));
      assert.equal((await shown(page)).sensor, "Aéroport");
      const marks =
        "document.getElementById('sensor-plot').layout.shapes.filter((shape) => shape.name?.startsWith('Events')).length";
      assert.equal(await page.evaluate(marks), at(4).length);
      await page.selectOption("#sensor", "Park");
      assert.deepEqual(await ranks(page), at(3));
      await page.getByLabel("Search sensors by name").fill("Depot");
      assert.deepEqual(
        [await ranks(page), await page.textContent("#event-count")],
        [[], "No sensor has that name."],
      );
      await page.click("text=Show all");
      await page.click("text=Show more (101 left)");
      assert.equal((await ranks(page)).length, 601);
    }));

  it("lists only the drops of one day, and opens that link anew", () =>
    explore(many(), async (page) => {
      await page.getByLabel("Direction").selectOption("Drops");
      await page.getByLabel("Date", { exact: true }).selectOption("Sun 9 Jun 2024");
      // 9 June is 93 days, of 6 events each, after 8 March.
      assert.deepEqual(await ranks(page), [560, 562, 564]);
      await page.getByLabel("Order").selectOption("By peak sensor");
      await page.getByLabel("Show event 562").click();
      await page.click("#later");
      const before = [await ranks(page), await shown(page)];
      assert.deepEqual(before[0], [564, 562, 560]);
      const link = page.url();
      await page.goto("about:blank");
      await page.goto(link);
      assert.deepEqual([await ranks(page), await shown(page)], before);
      await page.goto(`${link.split("#")[0]}#event=2&sensor=99&step=x&kind=odd&order=constructor`);
      await page.waitForSelector("#story-title:text('Event 2')");
      assert.equal((await ranks(page)).length, 500);
    }));

  it("reads the order in which an event reached its stations", () =>
    explore(few(), async (page) => {
      assert.match(
        (await page.textContent("#story"))!,
        /began at Wed 6 Mar 2024 02:00 and spread from Aéroport at 2 steps a link, or 0\.9\d+ km\/h.*over by Wed 6 Mar 2024 13:00/,
      );
      assert.deepEqual(await column(page, "#members", 2), [
        "Aéroport origin",
        "Park",
        "Castle",
        "Market",
        "Harbour",
      ]);
      assert.deepEqual(await column(page, "#members", 3), ["02:00", "04:00", "06:00", "08:00", "10:00"]);
      assert.deepEqual(await column(page, "#members", 5), ["0", "1", "2", "3", "4"]);
      assert.equal(
        await page.locator("#space-time-plot .legendtext", { hasText: "Fitted front" }).count(),
        1,
      );
    }));

  it("lists a local event under the network event that it is part of", () => {
    const wide = { ...plantedEvent([0, 1, 2, 3, 4, 5], 50, -40), kind: "network" };
    const content = knownContent(6, 240, [wide, plantedEvent([1], 100, 30), plantedEvent([2], 51, -20)]);
    content.events[2].partOf = 0;
    return explore(content, async (page) => {
      assert.deepEqual(await ranks(page), [1, 3, 2]);
      assert.match((await column(page, "#events", 2))[1], /Part of event 1/);
    });
  });

  it("keeps the map's zoom from step to step and over a reload", () =>
    explore(few(), async (page) => {
      const range = async () => {
        await settled(page);
        const ends: number[] = await page.evaluate("document.getElementById('map-plot').layout.xaxis.range");
        return ends.map(Math.round);
      };
      const whole = await range();
      const { x, y, width, height } = (await page.locator("#map-plot .nsewdrag").boundingBox())!;
      await page.mouse.move(x + width / 4, y + height / 4);
      await page.mouse.down();
      await page.mouse.move(x + width / 2, y + height / 2, { steps: 4 });
      await page.mouse.up();
      await page.waitForURL(/area=/);
      const zoomed = await range();
      assert.ok(zoomed[1] - zoomed[0] < (whole[1] - whole[0]) / 2);
      await page.click("#later");
      assert.deepEqual(await range(), zoomed);
      await page.reload();
      assert.deepEqual(await range(), zoomed);
    }));

  it("maps a network event against the routine, since S holds none of it", () => {
    const content = knownContent(6, 240, [{ ...plantedEvent([0, 1, 2, 3, 4, 5], 50, -40), kind: "network" }]);
    content.outcome.sparse.values.fill(0);
    return explore(content, async (page) =>
      assert.deepEqual(await mapValues(page), [-79, -39, -39, -39, -39, -39]),
    );
  });

  it("saves a figure as SVG and PNG, named by its sensor and time", () =>
    explore(few(), async (page) => {
      const save = async (format: string) => {
        const button = page.locator("#sensor-view").getByLabel(`Save as ${format}`);
        const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
        assert.match(
          download.suggestedFilename(),
          RegExp(`^aéroport-tue-5-mar-2024.*${format.toLowerCase()}$`),
        );
        return fs.readFileSync(await download.path());
      };
      assert.match(String(await save("SVG")), /roport, Tue 5 Mar 2024 02:00 to Thu 7 Mar 2024 12:00/);
      assert.equal(String((await save("PNG")).subarray(1, 4)), "PNG");
    }));

  it("never shows a label as both found and missed, and lists the missed ones", () => {
    const labelled = [
      { start: 50, end: 52, sensors: [4], description: "Storm", delay: 0 },
      { start: 96, end: 99, sensors: [0], description: "Parade", delay: null },
    ];
    const figures = {
      averagePrecision: 0.5,
      eventRecall: 0.5,
      eventDelay: 0,
      falseAlarms: 2,
      falseAlarmsPerDay: 0.2,
    };
    const labels = {
      ...figures,
      eventAveragePrecision: 0.5,
      labelled,
      matches: [[0], [1], [], []],
      notes: [],
      warnings: [],
    };
    return explore({ ...few(), labels }, async (page) => {
      assert.deepEqual(await page.locator("#events .found").allTextContents(), ["Storm"]);
      await page.getByLabel("Labels to list").selectOption("Missed");
      assert.deepEqual(
        [await column(page, "#label-list"), await column(page, "#label-list", 3)],
        [["2"], ["Missed"]],
      );
    });
  });

  it("has the sensor's controls a dozen Tabs away, and moves through events with the arrows", () =>
    explore(many(), async (page) => {
      const stops: string[] = [];
      while (stops.length < 12) {
        await page.keyboard.press("Tab");
        stops.push(await page.evaluate("document.activeElement.ariaLabel"));
      }
      assert.ok(stops.includes("Show event 1") && stops.includes("Sensor"), stops.join());
      await page.getByLabel("Show event 1", { exact: true }).focus();
      for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
      assert.equal((await shown(page)).event, "3");
    }));

  it("reads a value with one tap on a phone, and keeps the view", () => {
    const use = async (page: Page) => {
      const area = page.locator("#sensor-plot .nsewdrag").first();
      await area.scrollIntoViewIfNeeded();
      const { x, y, width, height } = (await area.boundingBox())!;
      // The view has the 59 steps from 26.
      await page.touchscreen.tap(x + (width * 4.5) / 59, y + height / 2);
      await page.waitForURL(/step=30&/);
      await page.waitForTimeout(600);
      assert.match(page.url(), /from=26&to=84/);
      assert.match(
        (await page.textContent("#reading"))!,
        RegExp(`^Tue 5 Mar 2024 06:00: observed ${regular(4, 30)},`),
      );
      assert.match((await page.textContent("#sensor-plot .hoverlayer"))!, RegExp(`${regular(4, 30)}`));
      assert.ok(await page.evaluate("document.documentElement.scrollWidth <= innerWidth"));
    };
    return explore(few(), use, PHONE);
  });
});
