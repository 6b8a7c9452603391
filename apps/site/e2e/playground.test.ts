import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseModel } from "@shadowfield/survey";
import { afterAll, describe, expect, it } from "vitest";
import { requireClaim } from "../src/examples/claims.js";
import { scratchProject } from "../src/examples/project.js";
import { readText } from "../src/workspace.js";
import { expectSound, SCREENS, siteInBrowser, tabTo } from "./browser.js";

const visit = siteInBrowser();
const project = scratchProject();
writeFileSync(join(project.folder, "drive.csv"), readText("docs/examples/drive.csv"));
afterAll(() => rmSync(project.folder, { recursive: true }));

async function headline(page) {
  await page.locator('#result[aria-busy="false"]').waitFor({ state: "attached" });
  return page.locator("#summary h2").textContent();
}

async function open(query, options) {
  const page = await visit(`playground.html?${query}`, options);
  await headline(page);
  return page;
}

const facts = async (page) => (await headline(page), page.locator(".facts dt + dd").allTextContents());

/** The code on the page, run in Node, prints the numbers on the page. */
async function expectReproduced(page) {
  const shown = await facts(page);
  expect(shown.length).toBeGreaterThan(1);
  writeFileSync(join(project.folder, "shown.mjs"), await page.locator("#source code").textContent());
  const printed = await project.run(project.folder, process.execPath, "shown.mjs");
  for (const fact of shown) requireClaim(printed.replaceAll("\n", " "), fact);
}

describe.each(["model", "interference", "sums", "bound", "fit"])("the %s view", (view) => {
  it("computes in a worker, and shows the code that reproduces it", async () => {
    const page = await open(`view=${view}`);
    expect(page.workers()).toHaveLength(1);
    await expectSound(page, `${view}-desktop`);
    await expectReproduced(page);
    await page.getByRole("link", { name: "Read the guide" }).click();
    await page.locator(`a[href="../playground.html?view=${view}"]`).waitFor({ timeout: 30_000 });
  });

  it("fits a phone", async () => {
    const page = await open(`view=${view}&trials=2000`, SCREENS.phone);
    expect((await page.locator(".figure").first().boundingBox()).width).toBeGreaterThan(320);
    await expectSound(page, `${view}-phone`);
  });
});

it("turns a proof into a witness by keyboard alone, and keeps that in the URL", async () => {
  const page = await open("");
  expect(await headline(page)).toMatch(/^Proved/);
  await tabTo(page, page.getByRole("slider", { name: "nu" }));
  for (let presses = 0; presses < 20; presses++) await page.keyboard.press("ArrowRight");
  expect(await headline(page)).toMatch(/^Disproved/);
  await page.getByRole("img", { name: /points on which the model fails/ }).waitFor();
  await expectSound(page, "witness-desktop");
  await expectReproduced(page);
  const before = await facts(page);
  await page.waitForURL(/nu=3/);
  await page.reload();
  expect(await facts(page)).toEqual(before);

  await tabTo(page, page.getByRole("link", { name: "Sums" }));
  await page.keyboard.press("Enter");
  expect(await headline(page)).toMatch(/^Fenton-Wilkinson is off by up to 18.7 dB/);
  await page.goBack();
  await expect.poll(() => facts(page)).toEqual(before);
});

it("gives another model its own controls", async () => {
  const page = await open("view=model&nu=1.5");
  await page.getByRole("combobox", { name: "Model" }).selectOption("angle-ratio-triangular");
  await page.getByRole("spinbutton", { name: "widthDeg" }).fill("90");
  await page.keyboard.press("Enter");
  await page.waitForURL(/\?view=model&kind=angle-ratio-triangular&widthDeg=90$/);
  await expectSound(page, "angle-desktop");
  await expectReproduced(page);
});

it("shows interference as it converges, and drops a run that is out of date", async () => {
  const page = await visit("playground.html?view=interference&trials=1000000&interferers=10000");
  await page.getByText("after 400 trials").waitFor();
  await page.getByText(/after [\d,]{5} trials/).waitFor();
  await page.getByRole("slider", { name: "Trials" }).press("Home");
  await page.getByRole("slider", { name: "Interferers" }).press("Home");
  await headline(page);
  expect(await page.locator("#summary p").textContent()).toMatch(/^2 interferers, after 1,000 trials/);
});

it("moves sensors by mouse and by keyboard", async () => {
  // The centre of a square has the bound σ ln 10 / (10 n) times the distance to a corner.
  const page = await open(
    "view=bound&exponent=4&sigmaDb=8&decorrelationM=0&emitter=500,500&sensors=0,0+1000,0+1000,1000+0,1000",
  );
  expect((await facts(page))[0]).toBe(`${(0.2 * Math.LN10 * 500 * Math.SQRT2).toFixed(1)} m`);
  const map = await page.locator(".figure image").first().boundingBox();
  await page.getByRole("button", { name: /^Sensor 1/ }).hover();
  await page.mouse.down();
  await page.mouse.move(map.x + 0.4 * map.width, map.y + 0.7 * map.height, { steps: 8 });
  await page.mouse.up();
  const [x, y] = (await page.getByLabel("Sensors").inputValue()).split(/[ ,]/).map(Number);
  expect(Math.hypot(x - 400, y - 300)).toBeLessThan(5);

  await tabTo(page, page.getByRole("button", { name: /^Sensor 3/ }));
  await page.keyboard.press("ArrowLeft");
  await headline(page);
  await page.keyboard.press("Shift+ArrowDown");
  await page.waitForURL(/\+990,900\+/);
  await page.getByRole("button", { name: "Add a sensor" }).click();
  await page.getByRole("button", { name: /^Sensor 5/ }).waitFor();
  await expectReproduced(page);
  for (let count = 5; count > 2; count--) await page.getByRole("button", { name: "Remove one" }).click();
  expect(await headline(page)).toBe("No bound is finite here");
});

it("moves the emitter by touch", async () => {
  const page = await open("view=bound&emitter=500,500", SCREENS.phone);
  const emitter = page.getByRole("button", { name: /^Emitter/ });
  await emitter.scrollIntoViewIfNeeded();
  const [{ x, y }, map] = [await emitter.boundingBox(), await page.locator(".handles").boundingBox()];
  const touch = await page.context().newCDPSession(page);
  const at = (share) => [{ x: map.x + share * map.width, y: y + 15 }];
  await touch.send("Input.dispatchTouchEvent", {
    type: "touchStart",
    touchPoints: [{ x: x + 15, y: y + 15 }],
  });
  for (const share of [0.6, 0.7])
    await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(share) });
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await page.waitForURL(/emitter=(69\d|70\d),(49\d|50\d)/);
});

it("fits a dropped file, whose name stays text, and saves the model", async () => {
  const page = await open("view=model");
  const name = '<img src=x onerror="alert(1)">.csv';
  // An exponent of 3, with errors of ±1 dB at each distance.
  const text = `Distance (m);RSSI\n${[1, 10, 100, 1000].map((d, i) => `${d};${-39 - 30 * i}\n${d};${-41 - 30 * i}`).join("\n")}\n5;NA\n`;
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await expect.poll(() => headline(page)).toBe(`A fit to the 8 readings of ${name}`);
  expect((await facts(page))[0]).toBe("3.00");
  await page.getByText("skipped 1 row with no reading").waitFor();
  writeFileSync(join(project.folder, name), text);
  await expectReproduced(page);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByText("Save model.json").click(),
  ]);
  expect(parseModel(JSON.parse(readFileSync(await download.path(), "utf8"))).pathLoss.exponent).toBeCloseTo(
    3,
    6,
  );
});

it("asks for the transmitter of a chosen file, and names what a bad one lacks", async () => {
  const page = await open("view=fit");
  const choose = (text) =>
    page
      .getByLabel(/Drop a CSV/)
      .setInputFiles({ name: "mine.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
  await choose("x,y\n1,2\n");
  await page.locator("#summary", { hasText: "rss_dbm" }).waitFor();
  await expectSound(page, "refusal-desktop");
  const text = "x,y,rssi\n10,0,-58\n30,5,-74\n80,20,-83\n150,-40,-96\n300,60,-101\n";
  await choose(text);
  await page.getByText("Enter the transmitter's position as x,y").waitFor();
  await page.getByLabel("Transmitter").fill("0,0");
  await page.keyboard.press("Enter");
  expect(await headline(page)).toBe("A fit to the 5 readings of mine.csv");
  writeFileSync(join(project.folder, "mine.csv"), text);
  await expectReproduced(page);
});
