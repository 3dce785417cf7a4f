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
