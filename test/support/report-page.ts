// What an open report.html shows.
import type { Page } from "playwright-core";

interface Trace {
  name?: string;
  customdata?: number[];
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

/** By station. */
export async function mapValues(page: Page): Promise<number[]> {
  return (await tracesOf(page, "#map-plot")).find((trace) => trace.customdata)!.marker.color;
}

export async function shown(page: Page) {
  await settled(page);
  return {
    event: await page.textContent("#events [aria-current] button"),
    sensor: await page.textContent("#sensor option:checked"),
    time: await page.textContent("#map-time"),
  };
}
