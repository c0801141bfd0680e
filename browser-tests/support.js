// Builds a project with the real binary, serves it on loopback, and opens it in Chromium.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { chromium } from "playwright-core";

/** @import { IncomingMessage, ServerResponse } from "node:http" */
/** @import { AddressInfo } from "node:net" */
/** @import { TestContext } from "node:test" */
/** @import { Browser } from "playwright-core" */

/**
 * Answers a request in place of the site, and says whether it has.
 * @typedef {(request: IncomingMessage, response: ServerResponse) => boolean} Intercept
 */

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const FLAS = path.resolve(ROOT, process.env.FLAS ?? "target/debug/flas");

/** Every site is held to this: no inline script, no `eval`, no style attributes. */
const POLICY = "default-src 'self'; img-src 'self' data:";

/** @type {Record<string, string>} */
const MEDIA_TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};

const BROWSER_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"];

/** @type {(() => unknown)[]} */
const cleanUps = [];
after(async () => {
  for (const cleanUp of cleanUps.toReversed()) await cleanUp();
});

/** A new folder, which is removed when the file's tests are over. */
export async function temporaryFolder() {
  const folder = await mkdtemp(path.join(tmpdir(), "flas-browser-test-"));
  cleanUps.push(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * Builds a project, and gives the folder of its site.
 * @param {string} project Relative to the repository, such as `examples/counter`.
 * @param {string[]} flags
 */
export async function build(project, flags = []) {
  const site = await temporaryFolder();
  await promisify(execFile)(FLAS, ["build", path.resolve(ROOT, project), "--out", site, ...flags]);
  return site;
}

/**
 * Serves a folder as a static host does, and gives its address, without a last `/`.
 * A path with no extension gets `index.html`, so deep links work.
 * @param {string} site
 * @param {Intercept} [intercept]
 */
export async function serve(site, intercept) {
  const server = createServer((request, response) => {
    if (!intercept?.(request, response)) void sendFile(site, request, response);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  cleanUps.push(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${/** @type {AddressInfo} */ (server.address()).port}`;
}

/**
 * Builds, for release, and serves one of `examples/`.
 * @param {string} name
 */
export async function serveExample(name) {
  return serve(await build(`examples/${name}`, ["--release"]));
}

/**
 * @param {string} site
 * @param {IncomingMessage} request
 * @param {ServerResponse} response
 */
async function sendFile(site, request, response) {
  // `URL` works out any `..`, so the file is inside the site.
  const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1");
  const file = path.join(site, path.extname(pathname) ? pathname : "index.html");
  const body = await readFile(file).catch(() => null);
  response.writeHead(body ? 200 : pathname === "/favicon.ico" ? 204 : 404, {
    "Content-Type": MEDIA_TYPES[path.extname(file)] ?? "application/octet-stream",
    "Content-Security-Policy": POLICY,
  });
  response.end(body);
}

/** @type {Promise<Browser> | undefined} */
let browser;

/**
 * Opens an address with empty storage and history. The test fails if the page throws or logs an
 * error, unless it takes that error out of `errors`.
 * @param {TestContext} test
 * @param {string} address
 */
export async function open(test, address) {
  browser ??= launch();
  const context = await (await browser).newContext({ viewport: { width: 1000, height: 700 } });
  const page = await context.newPage();
  /** @type {string[]} */
  const errors = [];
  page.setDefaultTimeout(20_000);
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (line) => line.type() === "error" && errors.push(line.text()));
  test.after(async () => {
    const folder = process.env.FLAS_SCREENSHOTS;
    const name = `${test.name.replaceAll(/\W+/g, "-")}.png`;
    if (folder) await page.screenshot({ path: path.join(folder, name) });
    await context.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(address);
  return Object.assign(page, { errors });
}

async function launch() {
  const launched = await chromium.launch({ executablePath: findBrowser(), args: BROWSER_FLAGS });
  cleanUps.push(() => launched.close());
  return launched;
}

function findBrowser() {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => path.join(folder, name)),
  );
  const found = process.env.FLAS_BROWSER ?? candidates.find((file) => existsSync(file));
  return found ?? assert.fail("there is no Chromium on the PATH; FLAS_BROWSER can name one");
}

/**
 * Waits until something that is read from a page is as expected.
 * @param {() => unknown} read
 * @param {unknown} expected
 */
export async function eventually(read, expected) {
  for (const deadline = Date.now() + 20_000; ;) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }
}
