// A release build finds the design's files from a deep link, wherever the site lives.

import assert from "node:assert/strict";
import { mkdir, writeFile } from "node:fs/promises";
import path from "node:path";
import { test } from "node:test";
import { build, eventually, open, serve, temporaryFolder } from "./support.js";

const DOT = '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>';

/** @param {string} base The `baseuri` line, if any. */
const filesOf = (base) => ({
  "demo/page.fl": `\tcard Page\n\t\ttemplate page\n\t\t\tbound <- Image.asset "art/bound.svg"\n`,
  "demo/page.fa": `\tapplication\n${base}\t\troutes\n\t\t\tmain <- Page
\t\t\troute "books"\n\t\t\t\troute "{book}"\n\t\t\t\t\ttitle "A book"\n`,
  "web/page.html":
    '<p id="flas-card-page">Text <img src="art/fixed.svg"><img id="flas-content-bound"></p>',
  "web/css/page.css": `@font-face { font-family: Own; src: url(../fonts/own.woff2) }
    p { font-family: Own; background: url(../art/paper.svg) }`,
  "web/fonts/own.woff2": "only its address matters",
  "web/art/bound.svg": DOT,
  "web/art/fixed.svg": DOT,
  "web/art/paper.svg": DOT,
});

for (const prefix of ["", "/shop"]) {
  test(`a deep link under ${prefix}/ finds styles, images and fonts`, async (context) => {
    const project = await temporaryFolder();
    const files = filesOf(prefix && `\t\tbaseuri "${prefix}"\n`);
    for (const [file, text] of Object.entries(files)) {
      await mkdir(path.dirname(path.join(project, file)), { recursive: true });
      await writeFile(path.join(project, file), text);
    }
    /** @type {string[]} */
    const asked = [];
    const site = await serve(await build(project, ["--release"]), (request) => {
      asked.push(`${request.url}`);
      if (request.url?.startsWith(`${prefix}/`)) request.url = request.url.slice(prefix.length);
      return false;
    });
    const page = await open(context, `${site}${prefix}/books/emma`);
    const wanted = ["art/bound.svg", "art/fixed.svg", "art/paper.svg", "fonts/own.woff2"];
    await eventually(() => wanted.filter((file) => asked.includes(`${prefix}/${file}`)), wanted);
    assert.equal(await page.title(), "A book");
  });
}
