// Times the tables in Chromium, in turn: `node time.js RUNS SITE…`. Prints a line of JSON for each
// operation, with each site's samples, and fails unless all sites show the same after every click.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { chromium } from "playwright-core";

/** @import { AddressInfo } from "node:net" */
/** @import { Page } from "playwright-core" */

/** @param {string} name */
const button = (name) => `button[name=${name}]`;

/** `from` are the buttons that set the scene, and `rows` is how many there are afterwards. */
const OPERATIONS = [
  { name: "create 1,000 rows", from: ["clear"], click: button("create"), rows: 1000 },
  { name: "update every tenth", from: ["clear", "create"], click: button("update"), rows: 1000 },
  { name: "select", from: ["clear", "create"], click: "tr:nth-child(2) .label", rows: 1000 },
  { name: "swap", from: ["clear", "create"], click: button("swap"), rows: 1000 },
  { name: "remove", from: ["clear", "create"], click: "tr:nth-child(4) .remove", rows: 999 },
  { name: "append 1,000", from: ["clear", "create"], click: button("append"), rows: 2000 },
  { name: "clear", from: ["clear", "create"], click: button("clear"), rows: 0 },
  { name: "create 10,000 rows", from: ["clear"], click: button("createMany"), rows: 10_000 },
];

const WARM_UPS = 2;
const STYLE = "table { table-layout: fixed; width: 600px } .selected { background: gold }";

/**
 * Runs in the page. Work that is put off beyond microtasks would be missing from `shown`.
 * @param {string} selector
 */
async function timeClick(selector) {
  const target = /** @type {HTMLElement} */ (document.querySelector(selector));
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const start = performance.now();
  target.click();
  for (let turn = 0; turn < 4; turn++) await undefined;
  const script = performance.now() - start;
  document.body.getBoundingClientRect();
  const total = performance.now() - start;
  const shown = Array.from(document.querySelectorAll("tbody > *"), (row) =>
    [row, ...row.querySelectorAll("*")]
      .map((it) => `${it.localName}.${it.className}:${it.textContent}`)
      .join(),
  );
  return { script, total, rows: shown.length, shown: shown.join("\n") };
}

/**
 * Runs in the page.
 * @param {string[]} selectors
 */
async function setScene(selectors) {
  for (const selector of selectors) {
    /** @type {HTMLElement} */ (document.querySelector(selector)).click();
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  }
}

/**
 * @param {Page[]} pages
 * @param {(typeof OPERATIONS)[number]} operation
 * @param {number} runs
 */
async function timeOperation(pages, { name, from, click, rows }, runs) {
  const sites = pages.map(() => /** @type {{ script: number, total: number }[]} */ ([]));
  for (let run = -WARM_UPS; run < runs; run++) {
    const shown = new Set();
    for (let turn = 0; turn < pages.length; turn++) {
      // No site always follows the same other one.
      const index = run % 2 === 0 ? turn : pages.length - 1 - turn;
      const page = pages[index];
      await page.evaluate(setScene, from.map(button));
      const sample = await page.evaluate(timeClick, click);
      // An empty page leaves the browser nothing to do during the next site's turn.
      await page.evaluate(setScene, [button("clear")]);
      assert.equal(sample.rows, rows, `the rows of ${page.url()} after "${name}"`);
      shown.add(sample.shown);
      if (run >= 0) sites[index].push({ script: sample.script, total: sample.total });
    }
    assert.equal(shown.size, 1, `the sites differ after "${name}"`);
  }
  return { name, sites };
}

/**
 * Serves a folder on loopback, isolated from other origins so that the page's clock is precise.
 * @param {string} site
 */
async function serve(site) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1");
    const file = path.join(site, pathname === "/" ? "index.html" : pathname);
    const body = await readFile(file).catch(() => null);
    response.writeHead(body ? 200 : 404, {
      "Content-Type": file.endsWith(".js") ? "text/javascript" : "text/html; charset=utf-8",
      "Cross-Origin-Opener-Policy": "same-origin",
      "Cross-Origin-Embedder-Policy": "require-corp",
    });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  return `http://127.0.0.1:${/** @type {AddressInfo} */ (server.unref().address()).port}`;
}

function findBrowser() {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const found = ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => existsSync(file));
  return (
    process.env.FLAS_BROWSER ??
    found ??
    assert.fail("there is no Chromium on the PATH; FLAS_BROWSER can name one")
  );
}

const [runs, ...sites] = process.argv.slice(2);
const browser = await chromium.launch({
  executablePath: findBrowser(),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
});
try {
  const pages = [];
  for (const site of sites) {
    const page = await browser.newPage();
    await page.goto(await serve(site));
    await page.addStyleTag({ content: STYLE });
    await page.waitForSelector(button("create"));
    pages.push(page);
  }
  for (const operation of OPERATIONS) {
    // Large tables are slow to make, and their times vary little.
    const count = operation.rows > 2000 ? Number(runs) : 3 * Number(runs);
    console.log(JSON.stringify(await timeOperation(pages, operation, count)));
  }
} finally {
  await browser.close();
}
