// Prints values from a FLAS build, one a line: `node checksums.js SITE PACKAGE.NAME…`.

import path from "node:path";
import { pathToFileURL } from "node:url";

const [site, ...names] = process.argv.slice(2);

/** @param {string} module */
const load = (module) => import(pathToFileURL(path.join(site, "js", module)).href);

const { force } = await load("runtime/core/thunk.js");
for (const name of names) {
  const dot = name.lastIndexOf(".");
  const exports = await load(`packages/${name.slice(0, dot)}.js`);
  console.log(force(exports[name.slice(dot + 1)]));
}
