// An application that its page starts: logins, queries, and `Ajax` against a real server.

import assert from "node:assert/strict";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { build, eventually, open, serve } from "./support.js";

/** @import { Page } from "playwright-core" */

/** @type {string[]} */
const requests = [];
let slowAndOpen = 0;

const folder = await build("browser-tests/projects/shop", ["--release"]);
const site = await serve(folder, (request, response) => {
  const { method, url = "", headers } = request;
  if (url === "/slow") {
    slowAndOpen++;
    response.on("close", () => slowAndOpen--);
  } else if (url.startsWith("/api/")) {
    void text(request).then((body) => {
      const parts = [method, url, headers["content-type"], headers["x-token"], body];
      requests.push(parts.filter(Boolean).join(" "));
      return response.writeHead(201, { "X-Served": "hot" }).end("done");
    });
  }
  return url === "/slow" || url.startsWith("/api/");
});

/** @type {(page: Page, selector: string, expected: string) => Promise<void>} */
const shows = (page, selector, expected) =>
  eventually(() => page.locator(selector).textContent(), expected);

test("the page provides a service of the container", async (context) => {
  await shows(await open(context, site), "output", "60");
});

test("a secure route asks the page for a login", async (context) => {
  const page = await open(context, site);
  /** @type {string[]} */
  const questions = [];
  page.on("dialog", (dialog) =>
    questions.push(dialog.message()) === 1 ? dialog.dismiss() : dialog.accept(),
  );
  await page.getByText("Account").click();
  await eventually(() => page.url(), `${site}/#/`);
  await shows(page, "h1", "home");
  await page.getByText("Account").click();
  await shows(page, "h1", "account");
  assert.equal(await page.title(), "Account");
  assert.deepEqual(questions, ["Log in for /account?", "Log in for /account?"]);
});

test("a link has its real address when the user comes to it", async (context) => {
  const page = await open(context, site);
  await page.getByText("Account").hover();
  assert.equal(await page.getByText("Account").getAttribute("href"), `${site}/#/account`);
});

test("a card navigates, and a query is part of the history", async (context) => {
  const page = await open(context, `${site}/#/search?q=tea`);
  await shows(page, "h1", "results for tea");
  await page.getByText("Search").click();
  await shows(page, "h1", "results for a&b");
  await page.goBack();
  await shows(page, "h1", "results for tea");
});

test("requests carry their methods, headers and bodies", async (context) => {
  const page = await open(context, site);
  await page.getByText("Write").click();
  await shows(page, "output", "done hot");
  await eventually(
    () => requests.toSorted(),
    [
      "DELETE /api/gone",
      "PATCH /api/list application/json [1,2]",
      'POST /api/orders application/json t {"item":"tea","count":2}',
      "PUT /api/text text/plain;charset=UTF-8 plain",
    ],
  );
});

test("a request that is cancelled or times out is dropped", async (context) => {
  const page = await open(context, site);
  await page.getByText("Wait").click();
  await eventually(() => slowAndOpen, 1);
  await page.getByText("Cancel").click();
  await eventually(() => slowAndOpen, 0);
  await shows(page, "output", "60");
  await page.getByText("Hurry").click();
  await shows(page, "output", "TimedOut");
  await eventually(() => slowAndOpen, 0);
});
