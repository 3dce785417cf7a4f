import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { chromium, type Page } from "playwright-core";

export const LAPTOP = { width: 1366, height: 800 };
export const PHONE = { width: 375, height: 740 };

/**
 * Opens an HTML file in Chromium (Debian's, or $CHROMIUM) and waits until its figures are drawn.
 * `errors` and `requests` keep filling while the page is used; no request leaves the browser.
 */
export async function openPage(file: string, viewport = LAPTOP) {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  const errors: string[] = [];
  const requests: string[] = [];
  try {
    const page = await browser.newPage({ viewport, offline: true, hasTouch: viewport === PHONE });
    const address = pathToFileURL(file).href;
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("request", (request) => {
      if (request.url().split("#")[0] !== address && !/^(data|blob):/.test(request.url()))
        requests.push(request.url());
    });
    const crash = new Promise((_, reject) =>
      page.on("pageerror", (error) => {
        errors.push(error.message);
        reject(error);
      }),
    );
    const load = async () => {
      await page.goto(address, { timeout: 100_000 });
      await page.waitForSelector("html[data-state=ready]", { state: "attached", timeout: 100_000 });
    };
    await Promise.race([crash, load()]);
    return { page, errors, requests, close: () => browser.close() };
  } catch (error) {
    await browser.close();
    throw error;
  }
}

/** Uses a page, and then checks that it logged no error and asked for nothing over the network. */
export async function usePage(file: string, use: (page: Page) => Promise<void>, viewport = LAPTOP) {
  const { page, errors, requests, close } = await openPage(file, viewport);
  try {
    await use(page);
    assert.deepEqual({ errors, requests }, { errors: [], requests: [] });
  } finally {
    await close();
  }
}

/** Every figure is whole on the screen, and a swipe over the first scrolls the page and leaves its axes alone. */
export async function assertFitsPhone(page: Page) {
  for (const figure of await page.locator("figure:has(.plot)").all()) {
    await figure.scrollIntoViewIfNeeded();
    const { x, width } = (await figure.locator(".main-svg").first().boundingBox())!;
    assert.ok(x >= 0 && x + width <= PHONE.width && width > 0.8 * PHONE.width, `from ${x}, ${width} wide`);
  }
  assert.equal(await page.evaluate("document.documentElement.scrollWidth"), PHONE.width);
  const plot = page.locator(".plot").first();
  await plot.evaluate((element) => element.scrollIntoView({ block: "center" }));
  const view = () => plot.evaluate(({ layout }) => JSON.stringify([layout.xaxis.range, layout.yaxis.range]));
  const [axes, top] = [await view(), await page.evaluate("scrollY")];
  const area = (await plot.locator(".nsewdrag").first().boundingBox())!;
  const [x, y] = [area.x + area.width / 2, area.y + area.height / 2];
  const touch = await page.context().newCDPSession(page);
  await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x, y }] });
  for (const move of [15, 30, 60])
    await touch.send("Input.dispatchTouchEvent", {
      type: "touchMove",
      touchPoints: [{ x: x + move / 3, y: y - move }],
    });
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await page.waitForFunction(`scrollY > ${top}`, undefined, { timeout: 5000 });
  assert.equal(await view(), axes);
}
