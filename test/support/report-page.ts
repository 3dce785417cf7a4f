// What an open report.html shows.
import type { Page } from "playwright-core";

interface Trace {
  name?: string;
  customdata: number[];
  x: number[];
  y: number[];
  z: number[][];
  marker: { color: number[] };
}

export async function settled(page: Page): Promise<void> {
  await page.waitForSelector("html[data-state=ready]", { state: "attached" });
}

async function tracesOf(page: Page, plot: string): Promise<Trace[]> {
  await settled(page);
  return page.evaluate(`document.querySelector("${plot}").data`);
}

export async function traceOf(page: Page, plot: string, name?: string): Promise<Trace> {
  return (await tracesOf(page, plot)).find((trace) => trace.name === name)!;
}

async function dotsOf(page: Page): Promise<Trace> {
  return (await tracesOf(page, "#map-plot")).find((trace) => trace.customdata)!;
}

/** By sensor. */
export async function mapValues(page: Page): Promise<number[]> {
  const { customdata, marker } = await dotsOf(page);
  return customdata.map((_, sensor) => marker.color[customdata.indexOf(sensor)]);
}

/** A sensor's dot on the map, as it is drawn now. */
export async function dotOf(page: Page, sensor: number) {
  const { customdata } = await dotsOf(page);
  return page
    .locator("#map-plot .trace:has(.point)")
    .first()
    .locator(".point")
    .nth(customdata.indexOf(sensor));
}

export async function shown(page: Page) {
  await settled(page);
  return {
    event: await page.textContent("#events [aria-current] button"),
    sensor: await page.textContent("#sensor option:checked"),
    time: await page.textContent("#map-time"),
  };
}
