// Events, form controls and redraws in a real page, whose card redraws many times a second.

import assert from "node:assert/strict";
import { test } from "node:test";
import { build, eventually, open, serve } from "./support.js";

/** @import { Page } from "playwright-core" */

const site = await serve(await build("browser-tests/projects/controls", ["--release"]));

/** @type {(page: Page, name: string) => ReturnType<Page["locator"]>} */
const field = (page, name) =>
  page.locator(["content", "style", "container"].map((it) => `[data-flas-${it}=${name}]`).join());

/** @type {(page: Page, text: string) => Promise<void>} */
const sees = (page, text) => eventually(() => field(page, "seen").textContent(), text);

/** @param {Page} page */
async function afterARedraw(page) {
  const ticks = async () => Number(await field(page, "ticks").textContent());
  const before = await ticks();
  await eventually(async () => (await ticks()) > before, true);
}

test("the caret holds while the card redraws, and a key can be refused", async (context) => {
  const page = await open(context, site);
  await field(page, "text").click();
  for (const key of ["Home", "ArrowRight", "ArrowRight", "r", "7", "a"]) {
    await page.keyboard.press(key);
    await afterARedraw(page);
  }
  assert.equal(await field(page, "text").inputValue(), "herald");
});

test("a link that would run a script is inert, however it is spelled", async (context) => {
  const page = await open(context, site);
  const addresses = () =>
    Promise.all(["link", "set-link"].map((name) => field(page, name).getAttribute("href")));
  for (const scheme of ["javascript", "java\tscript", " JaVaScRiPt", "data"]) {
    await field(page, "address").fill("/safe");
    await eventually(addresses, ["/safe", "/safe"]);
    await field(page, "address").fill(`${scheme}:document.title='run'`);
    await eventually(addresses, [null, null]);
  }
});

test("rows of a table stay in its body", async (context) => {
  const page = await open(context, site);
  await eventually(() => page.locator("table > tbody > tr > td > input").count(), 3);
});

for (const hasMoveBefore of [true, false]) {
  const how = hasMoveBefore ? "with" : "without";
  test(`a row that moves keeps its focus and caret, ${how} moveBefore`, async (context) => {
    const page = await open(context, site);
    if (!hasMoveBefore)
      await page.evaluate(() => Reflect.deleteProperty(Element.prototype, "moveBefore"));
    const names = () =>
      page.$$eval("td input", (all) => all.map((it) => /** @type {HTMLInputElement} */ (it).value));
    const notes = page.getByLabel("notes a");
    await notes.evaluate(
      (element) =>
        new Promise((resolve) => {
          element.addEventListener("scroll", resolve);
          element.scrollTo(0, 30);
        }),
    );
    await page.locator("td input").first().click();
    for (const key of ["Home", "Enter", "x"]) await page.keyboard.press(key);
    await eventually(names, ["b", "c", "xa"]);
    assert.equal(await page.getByLabel("notes xa").evaluate((element) => element.scrollTop), 30);
    await sees(page, "");
    await page.keyboard.press("Tab");
    await sees(page, "left xa");
  });
}

test("radio buttons and a select give their choices to the state", async (context) => {
  const page = await open(context, site);
  const choice = () => field(page, "choice").textContent();
  await eventually(() => page.getByLabel("Small").isChecked(), true);
  assert.equal(await field(page, "color").inputValue(), "green");
  await page.getByText("Large").click();
  await field(page, "color").selectOption("red");
  await eventually(choice, "large red");
  await page.getByLabel("Large").press("ArrowLeft");
  await eventually(choice, "small red");
});

test("styles of the design and the template apply under a strict policy", async (context) => {
  const page = await open(context, site);
  const box = await field(page, "pad").boundingBox();
  assert.deepEqual([box?.width, box?.height], [104, 50]);
});

test("pointer events are placed within their element", async (context) => {
  const page = await open(context, site);
  await field(page, "pad").click({ position: { x: 12, y: 34 } });
  await sees(page, "down [12, 34]");
  await field(page, "pad").click({ button: "right" });
  await sees(page, "menu");
  await page.mouse.move(600, 0);
  await sees(page, "out");
});

test("the main card gets keys while nothing has the focus", async (context) => {
  const page = await open(context, site);
  await afterARedraw(page);
  await page.keyboard.press("Shift+?");
  await sees(page, "help");
});

test("dragging reorders a Crobag, or drops on a handler", async (context) => {
  const page = await open(context, site);
  await page.getByText("one", { exact: true }).dragTo(page.locator("li").last());
  await eventually(() => page.locator("li").allTextContents(), ["two", "three", "one"]);
  await sees(page, "moved one");
  await page.locator("li").first().dragTo(field(page, "bin"));
  await sees(page, "binned two");
});
