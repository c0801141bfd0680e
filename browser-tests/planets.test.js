// The planets example, and through it routes in the path.

import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, open, serveExample } from "./support.js";

/** @import { Page } from "playwright-core" */

const site = await serveExample("planets");
const DATA = "**/data/planets.json";

/** @type {(page: Page, text: string) => Promise<void>} */
const heads = (page, text) =>
  eventually(() => page.locator("h1:visible").allTextContents(), [text]);

test("links, back and forward move between planets without a new page", async (context) => {
  const page = await open(context, site);
  await heads(page, "Eight worlds, one star");
  let loads = 0;
  page.on("load", () => loads++);
  for (const name of ["Mars", "Mars", "The planets", "Saturn"]) {
    await page.getByRole("link", { name }).click();
  }
  await heads(page, "Saturn");
  assert.equal(page.url(), `${site}/planets/saturn`);
  for (const heading of ["Eight worlds, one star", "Mars", "Eight worlds, one star"]) {
    await page.goBack();
    await heads(page, heading);
  }
  await page.goForward();
  await heads(page, "Mars");
  assert.equal(loads, 0);
});

test("a deep link survives a reload", async (context) => {
  const page = await open(context, `${site}/planets/jupiter`);
  await heads(page, "Jupiter");
  await page.reload();
  await heads(page, "Jupiter");
  assert.equal(await page.locator("[aria-current]").textContent(), "Jupiter");
  assert.equal((await page.locator(".globe").boundingBox())?.width, 240);
});

test("it says that it is loading until the planets come", async (context) => {
  const page = await open(context, "about:blank");
  const asked = new Promise((resolve) => void page.route(DATA, resolve));
  await page.goto(`${site}/planets/vulcan`);
  await page.getByText("Fetching the planets").waitFor();
  await (await asked).continue();
  await heads(page, "There is no such planet");
});

test("it explains each failure, and tries again", async (context) => {
  const page = await open(context, "about:blank");
  await page.route(DATA, (route) => route.abort(), { times: 1 });
  await page.goto(`${site}/planets/earth`);
  await page.getByText("The server could not be reached.").waitFor();
  await page.route(DATA, (route) => route.fulfill({ status: 503 }), { times: 1 });
  await page.getByText("Try again").click();
  await page.getByText("status 503").waitFor();
  await page.getByText("Try again").click();
  await heads(page, "Earth");
  // The browser logs each request that fails.
  assert.equal(page.errors.splice(0).length, 2);
});
