// What the reader chooses in a report is what its plots show.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import type { Page } from "playwright-core";
import { LAPTOP, PHONE, usePage } from "../support/browser";
import { scratchFolder } from "../support/data-files";
import { knownContent, plantedEvent, writeReport } from "../support/report";
import { dotOf, settled, shown } from "../support/report-page";

const NAMES = ["望京", "望京西", "望京南", "Park"];

/** On 6, 8 and 10 March. The second is strongest at 望京西. */
const EVENTS = [plantedEvent([1], 50, -40), plantedEvent([1, 0], 100, -30), plantedEvent([3], 150, 20)];
const content = () => knownContent(4, 240, EVENTS, NAMES);

const explore = (known, use: (page: Page) => Promise<void>, viewport = LAPTOP) =>
  usePage(writeReport(path.join(scratchFolder(), "report.html"), known), use, viewport);

async function rowsOf(page: Page) {
  await settled(page);
  return page.locator("#events tbody tr").allTextContents();
}

describe("choices in the report, in Chromium", () => {
  it("take an exact name for that sensor, and name it in each row", () =>
    explore(content(), async (page) => {
      await page.getByLabel("Search sensors by name").fill("望京");
      const rows = await rowsOf(page);
      assert.equal(rows.length, 1);
      assert.match(rows[0], /strongest at 望京西, and at 望京(?!西)/);
    }));

  for (const viewport of [LAPTOP, PHONE]) {
    it(`take the dot whose centre is clicked, though a neighbour overlaps it, at ${viewport.width} pixels`, () => {
      const known = content();
      // The quiet 望京南 is 7 pixels or fewer from 望京西, whose dot is large.
      known.network!.stations = [0, 0.5, 0.517, 1].map((lon, at) => ({
        name: NAMES[at],
        lon,
        lat: at === 3 ? 0.5 : 0,
      }));
      const use = async (page: Page) => {
        for (const sensor of [2, 1, 2, 1]) {
          const dot = await dotOf(page, sensor);
          await dot.scrollIntoViewIfNeeded();
          const { x, y, width, height } = (await dot.boundingBox())!;
          const centre = [x + width / 2, y + height / 2] as const;
          await (viewport === PHONE ? page.touchscreen.tap(...centre) : page.mouse.click(...centre));
          await page.waitForURL(new RegExp(`sensor=${sensor}`), { timeout: 5000 });
          // Plotly would take the next click for a double one.
          await page.waitForTimeout(400);
        }
      };
      return explore(known, use, viewport);
    });
  }

  it("explain a score beside its reading", () =>
    explore(content(), async (page) =>
      assert.match((await page.textContent("#reading"))!, /score −20\. The score pools the steps around/),
    ));

  it("move the plots to a chosen date, and to that of a link", () =>
    explore(content(), async (page) => {
      await page.getByLabel("Date", { exact: true }).selectOption("Sun 10 Mar 2024");
      assert.match((await shown(page)).time!, /10 Mar/);
      await page.getByLabel("Date", { exact: true }).selectOption("Tue 12 Mar 2024");
      await settled(page);
      assert.match((await page.textContent("#map-time"))!, /12 Mar/);
      const link = `${page.url().split("#")[0]}#date=2024-03-08`;
      await page.goto("about:blank");
      await page.goto(link);
      assert.deepEqual((await shown(page)).event, "2");
    }));

  it("keep the chosen event in sight when the list is sorted", () => {
    const events = Array.from({ length: 600 }, (_, at) => plantedEvent([at % 4], 4 * (600 - at), -20));
    return explore(knownContent(4, 2520, events, NAMES), async (page) => {
      await page.getByLabel("Order").selectOption("By date");
      assert.equal((await shown(page)).event, "1");
      const [row, list] = await Promise.all(
        ["#events [aria-current]", "#event-list"].map((part) => page.locator(part).boundingBox()),
      );
      assert.ok(row!.y >= list!.y && row!.y < list!.y + list!.height);
    });
  });

  it("name a chosen label, and the event that found it", () => {
    const labelled = [
      { start: 100, end: 102, sensors: [1], description: "Storm", delay: 0 },
      { start: 200, end: 203, sensors: [0], description: "Parade", delay: null },
    ];
    const labels = {
      eventRecall: 0.5,
      falseAlarms: 2,
      labelled,
      matches: [[], [0], []],
      notes: [],
      warnings: [],
    };
    return explore({ ...content(), labels }, async (page) => {
      for (const [number, text] of [
        [1, /“Storm”.*was found by event 2/],
        [2, /“Parade”.*was missed/],
      ] as const) {
        await page.getByLabel(`Show label ${number}`).click();
        await settled(page);
        assert.match((await page.textContent("#chosen-label"))!, text);
        assert.equal(await page.textContent("#label-list [aria-current] button"), String(number));
      }
      await page.getByLabel("Show event 1").click();
      await settled(page);
      assert.equal(await page.textContent("#chosen-label"), "");
    });
  });

  it("are keyed in a saved figure", () =>
    explore(content(), async (page) => {
      const button = page.locator("#sensor-view").getByLabel("Save as SVG").first();
      const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
      const svg = fs.readFileSync(await download.path(), "utf8");
      for (const name of [
        "Observed",
        "Expected (L)",
        "Events at this sensor",
        "Event 1",
        "Wed 6 Mar 2024 03:00",
      ])
        assert.ok(svg.includes(`>${name}<`), name);
    }));
});
