// A page of plain JavaScript that uses a package's cards and agents.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { test } from "node:test";
import { ROOT, build, eventually, open, serve } from "./support.js";

/** @import { TestContext } from "node:test" */

const PROJECT = "browser-tests/projects/widgets";

const folder = await build(PROJECT, ["--release"]);
await writeFile(path.join(folder, "index.html"), "<!doctype html><title>Host</title>");
const site = await serve(folder);

/**
 * Opens the empty page, with the package's module to hand.
 * @param {TestContext} context
 */
async function openHost(context) {
  const page = await open(context, site);
  const widgets = await page.evaluateHandle((it) => import(it), `${site}/js/interop/widgets.js`);
  return { page, widgets };
}

test("a page mounts a card, sends it messages, serves it and closes it", async (context) => {
  const { page, widgets } = await openHost(context);
  const host = await widgets.evaluateHandle(({ mount }) => {
    /** @type {{ query: unknown, signal: AbortSignal }[]} */
    const calls = [];
    /** @type {(query: unknown, results: any) => void} */
    const search = (query, results) => {
      calls.push({ query, signal: results.abortSignal });
      results.found([{ title: `Book ${calls.length}`, year: 1815 }]);
    };
    const shelf = mount("Shelf", document.body, { services: { Library: { search } } });
    shelf.Browsing.browse("Everything");
    return { shelf, calls };
  });
  const calls = () =>
    host.evaluate((it) => it.calls.map((call) => [call.query, call.signal.aborted]));
  await page.getByText("Book 1").click();
  await page.getByText("Book 2").waitFor();
  const byYear = { $type: "ByYear", year: 1815 };
  await eventually(calls, [
    ["Everything", true],
    [byYear, false],
  ]);
  await host.evaluate(({ shelf }) => shelf.close());
  await eventually(calls, [
    ["Everything", true],
    [byYear, true],
  ]);
  assert.equal(await page.locator("body").innerHTML(), "");
});

test("values are checked at the boundary", async (context) => {
  const { widgets } = await openHost(context);
  const complaints = await widgets.evaluate(({ mount }) => {
    const { browse } = mount("Shelf", document.body).Browsing;
    const mistakes = [
      () => browse({ $type: "ByYear", year: "1815" }),
      () => browse(),
      () => browse("Everything", 1),
      () => mount("Shelves", document.body),
      () => mount("Shelf", "body"),
      () => mount("Shelf", document.body, { services: { Library: {} } }),
      () => mount("Shelf", document.body, { services: { Librarian: {} } }),
    ];
    return mistakes.map((mistake) => {
      try {
        return mistake();
      } catch (error) {
        return `${error}`;
      }
    });
  });
  assert.deepEqual(complaints, [
    "TypeError: Browsing.browse: query.year: expected a number, found a string",
    'TypeError: Browsing.browse: query: expected an object or "Everything", found nothing',
    "TypeError: Browsing.browse was given too many arguments",
    "TypeError: there is no card Shelves; this package has Shelf",
    "TypeError: a card is mounted in an element",
    "TypeError: Library needs the method search",
    "TypeError: there is no service contract Librarian; this package has Library, Storage",
  ]);
});

test("a service that throws, or replies wrongly, fails its handler", async (context) => {
  const { page, widgets } = await openHost(context);
  await widgets.evaluate(({ mount }) => {
    /** @type {{ search: (query: unknown, results: any) => Promise<void> }} */
    const Library = { search: async (_query, results) => results.found([{ title: 7 }]) };
    mount("Shelf", document.body, { services: { Library } }).Browsing.browse("Everything");
  });
  await page.getByText("Results.found: books[0].title: expected a string").waitFor();
  assert.equal(page.errors.splice(0).length, 1);
});

test("an agent answers a handler, from a Storage that the page provides", async (context) => {
  const { widgets } = await openHost(context);
  const books = await widgets.evaluate(({ create }) => {
    /** @type {Record<string, (key: string, type: string, handler: any) => void>} */
    const Storage = {
      load: (key, _type, handler) => handler.loaded([{ title: key }]),
      save() {},
      remove() {},
    };
    const archive = create("Archive", { services: { Storage } });
    return new Promise((found) => archive.Library.search("Everything", { found }));
  });
  assert.deepEqual(books, [{ title: "books", year: null }]);
});

test("tsc holds a page to the generated declarations", async () => {
  await copyFile(path.join(ROOT, PROJECT, "consumer.ts"), path.join(folder, "consumer.ts"));
  const tsc = path.join(ROOT, "node_modules/typescript/bin/tsc");
  const flags = "--noEmit --strict --target es2022 --module es2022 --moduleResolution bundler";
  const options = { cwd: folder, encoding: /** @type {const} */ ("utf8") };
  const result = spawnSync(process.execPath, [tsc, ...flags.split(" "), "consumer.ts"], options);
  assert.deepEqual([result.status, result.stdout], [0, ""]);
});
