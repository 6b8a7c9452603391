import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { serve } from "../src/serve.js";
import { ROOT } from "../src/workspace.js";

const OUT = join(ROOT, "apps/site/out");

export const SCREENS = {
  desktop: { viewport: { width: 1360, height: 900 } },
  phone: { viewport: { width: 360, height: 740 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true },
};

function findChromium() {
  const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!found) throw new Error("Install Chromium, or set CHROMIUM to its path.");
  return found;
}

/** Serves the built site under a base path. A test fails on any error of a page, and on any request that leaves the site. */
export function siteInBrowser() {
  let browser, site;
  const faults = [];
  beforeAll(async () => {
    if (!existsSync(OUT)) throw new Error("Build the site first, with `npm run site`.");
    site = await serve(OUT, "/some/base/");
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-quic"],
    });
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    site?.server.close();
  });

  return async function visit(path, options = SCREENS.desktop) {
    const context = await browser.newContext({ ...options, baseURL: site.url });
    context.setDefaultTimeout(120_000);
    await context.route(
      (url) => !url.href.startsWith(site.url),
      (route) => (faults.push(`Asked for ${route.request().url()}`), route.abort()),
    );
    context.on("response", (response) => response.status() >= 400 && faults.push(`No ${response.url()}`));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("weberror", (error) => faults.push(String(error.error())));
    const page = await context.newPage();
    await page.goto(path);
    return page;
  };
}

/** Nothing sticks out sideways, and axe finds no fault. With SCREENSHOTS set, a picture goes to that folder. */
export async function expectSound(page, name) {
  await page.evaluate(() => document.fonts.ready);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
  expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(
    page.viewportSize().width,
  );
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
  expect(violations.map(({ id, nodes }) => `${name}: ${id} at ${nodes[0].html.slice(0, 150)}`)).toEqual([]);
}

/** Presses Tab until the focus is on that element. */
export async function tabTo(page, locator) {
  for (let presses = 0; presses < 60; presses++) {
    if (await locator.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press("Tab");
  }
  throw new Error(`Tab never reaches ${locator}.`);
}
