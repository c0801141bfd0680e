// The TodoMVC example, and through it `Storage` and routes in the fragment.

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, open, serveExample } from "./support.js";

/** @import { Page } from "playwright-core" */

const site = await serveExample("todomvc");
const KEY = "flas:todos";

/** @type {(page: Page, ...titles: string[]) => Promise<void>} */
const lists = (page, ...titles) =>
  eventually(() => page.locator(".todo-list label").allTextContents(), titles);

/** @type {(page: Page) => Promise<string | null>} */
const stored = (page) => page.evaluate((key) => localStorage.getItem(key), KEY);

/** @type {(page: Page, ...titles: string[]) => Promise<void>} */
async function add(page, ...titles) {
  await page.getByLabel("New todo").click();
  for (const title of titles) await page.keyboard.type(`${title}\n`);
}

test("todos are added, completed, filtered and kept", async (context) => {
  const page = await open(context, site);
  await page.locator(".new-todo:focus").waitFor();
  assert.equal(await page.locator(".footer").isVisible(), false);
  await add(page, "  Buy milk ", " ", "Feed <b>the cat</b>", "Call home");
  await lists(page, "Buy milk", "Feed <b>the cat</b>", "Call home");
  await page.locator(".toggle").nth(1).check();
  assert.equal(await page.locator(".todo-count").textContent(), "2 items left");
  await page.getByRole("link", { name: "Active" }).click();
  await lists(page, "Buy milk", "Call home");
  await page.getByRole("link", { name: "Completed" }).click();
  assert.equal(page.url(), `${site}/#/completed`);
  await page.reload();
  await lists(page, "Feed <b>the cat</b>");
  await page.goBack();
  await lists(page, "Buy milk", "Call home");
  await page.goBack();
  await lists(page, "Buy milk", "Feed <b>the cat</b>", "Call home");
});

test("completing a todo in the active list leaves the next one as it is", async (context) => {
  const page = await open(context, `${site}/#/active`);
  await add(page, "one", "two");
  await page.locator(".toggle").first().click();
  await lists(page, "two");
  assert.equal(await page.locator(".toggle").isChecked(), false);
  await page.reload();
  await lists(page, "two");
  await page.locator(".toggle").click();
  await lists(page);
  await page.reload();
  await eventually(() => page.locator(".todo-count").textContent(), "0 items left");
});

test("all are completed and cleared at once, or deleted one by one", async (context) => {
  const page = await open(context, site);
  await add(page, "one", "two", "three");
  const all = page.getByLabel("Mark all as complete");
  await all.check();
  assert.equal(await page.locator("li.completed").count(), 3);
  await page.locator(".toggle").first().uncheck();
  assert.equal(await all.isChecked(), false);
  await page.getByText("Clear completed").click();
  await lists(page, "one");
  await page.getByLabel("Delete").click();
  await lists(page);
});

test("a todo is edited in place", async (context) => {
  const page = await open(context, site);
  await add(page, "one", "two");
  /** @type {(typed: string) => Promise<void>} */
  const edit = async (typed) => {
    await page.locator(".todo-list label").first().dblclick();
    await page.keyboard.type(typed);
  };
  await edit(" more \n");
  await lists(page, "one more", "two");
  await edit(" dropped");
  await page.keyboard.press("Escape");
  await lists(page, "one more", "two");
  await edit("!");
  await page.locator("h1").click();
  await lists(page, "one more!", "two");
  await edit("");
  for (const key of ["ControlOrMeta+a", "Delete", "Enter"]) await page.keyboard.press(key);
  await page.reload();
  await lists(page, "two");
});

test("the stored text has the documented format", async (context) => {
  const page = await open(context, site);
  await add(page, "one");
  const value = [{ $type: "Todo", title: "one", completed: false }];
  assert.deepEqual(JSON.parse(`${await stored(page)}`), { version: 1, value });
});

test("a damaged store is reported and left as it is", async (context) => {
  const page = await open(context, site);
  for (const text of [
    '{"version":1,"val',
    '{"version":2,"value":[]}',
    '{"version":1,"value":[3]}',
  ]) {
    await page.evaluate(([key, damaged]) => localStorage.setItem(key, damaged), [KEY, text]);
    await page.reload();
    await page.getByText("The saved list cannot be read").waitFor();
    await add(page, "new");
    await lists(page, "new");
    assert.equal(await stored(page), text);
  }
});

test("a full store is reported and keeps what it had", async (context) => {
  const page = await open(context, site);
  await add(page, "kept");
  const before = await stored(page);
  await page.evaluate(() => {
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {
        // A smaller piece may still fit.
      }
    }
  });
  await add(page, "too much");
  await page.getByText("no room left").waitFor();
  assert.equal(await stored(page), before);
});
