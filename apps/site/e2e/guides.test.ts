import { describe, expect, it } from "vitest";
import { expectSound, SCREENS, siteInBrowser, tabTo } from "./browser.js";

const visit = siteInBrowser();

describe.each(Object.entries(SCREENS))("on a %s", (screen, options) => {
  it("shows a guide with its formulas, figures and fonts", async () => {
    const page = await visit("", options);
    await expectSound(page, `home-${screen}`);
    await page.getByRole("link", { name: "Read the guides" }).click();
    await page.waitForURL(/choosing/);
    expect(await page.locator(".katex-display").count()).toBeGreaterThan(1);
    expect(await page.locator("main img").evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
    await expectSound(page, `choosing-${screen}`);
    const fonts = await page.evaluate(() =>
      [...document.fonts].filter(({ status }) => status === "loaded").map(({ family }) => family),
    );
    expect(fonts).toEqual(expect.arrayContaining(["Inter", "KaTeX_Math"]));
  });
});

it("fits every page on a phone, and reaches each from the menu", async () => {
  const page = await visit("", SCREENS.phone);
  await page.getByText("All pages").tap();
  const urls = await page
    .getByRole("navigation", { name: "Pages" })
    .getByRole("link")
    .evaluateAll((links) => links.map(({ href }) => href));
  expect(urls.length).toBeGreaterThan(15);
  for (const url of urls) {
    await page.goto(url);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), url).toBe(360);
  }
});

it("is readable in the dark", async () => {
  await expectSound(
    await visit("docs/simulator.html", { ...SCREENS.desktop, colorScheme: "dark" }),
    "simulator-dark",
  );
});

it("searches the guides and the API by keyboard", async () => {
  const page = await visit("docs/sums.html");
  await page.keyboard.press("/");
  await page.keyboard.type("numpy array");
  await page.getByRole("link", { name: /A map as an array/ }).waitFor();
  await page.keyboard.press("Escape");
  await tabTo(page, page.getByRole("button", { name: "Search" }));
  await page.keyboard.press("Enter");
  await page.keyboard.type("fitSurvey");
  await expect.poll(() => page.locator("#search strong").first().textContent()).toBe("fitSurvey");
  await expectSound(page, "search");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.waitForURL(/api\/functions\/.*fitSurvey/);
});

it("leads from a paper to its function, with units and an example, and back", async () => {
  const page = await visit("docs/papers.html");
  await page.getByRole("link", { name: "estimateRange" }).click();
  await page.getByText('import { estimateRange } from "@shadowfield/channel"').waitFor();
  await page.getByRole("link", { name: "RangeOptions" }).first().click();
  await page.locator(".unit", { hasText: "dBm" }).first().waitFor();
  await page.goBack();
  await page.getByRole("link", { name: "Zanella (2016)" }).click();
  await page.waitForURL(/some\/base\/docs\/papers.html#zanella-2016/);
});

it.each([800, 1200, 1600])("shows whole names in the reference's tree at %i pixels", async (width) => {
  const page = await visit("api/functions/_shadowfield_fields.shadowField.html");
  await page.setViewportSize({ width, height: 900 });
  await page.locator(".site-menu a.current").waitFor();
  expect(await page.locator(".site-menu").evaluate((menu) => menu.scrollWidth - menu.clientWidth)).toBe(0);
});

it("lists members in the order of the source, where a comment builds on the one before", async () => {
  const page = await visit("api/interfaces/_shadowfield_interference.InterferenceQuantile.html");
  const ids = await page.locator(".tsd-member > [id]").evaluateAll((members) => members.map(({ id }) => id));
  expect(ids).toEqual(["p", "dbm", "lowdbm", "highdbm", "effectivetrials", "resolved"]);
});
