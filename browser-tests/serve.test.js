// `flas serve`, as a new user meets it.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { FLAS, eventually, open, temporaryFolder } from "./support.js";

/** @import { TestContext } from "node:test" */

/**
 * Makes a project with `flas new`, serves it, and opens it.
 * @param {TestContext} context
 */
async function start(context) {
  const folder = await temporaryFolder();
  execFileSync(FLAS, ["new", folder], { stdio: "ignore" });
  const server = spawn(FLAS, ["serve", folder, "--port", "0", "--message-format", "json"]);
  const [line] = await once(createInterface({ input: server.stdout }), "line");
  const page = await open(context, JSON.parse(line).url).finally(() =>
    context.after(() => server.kill()),
  );
  /** @type {(file: string, from: string, to: string) => Promise<void>} */
  const edit = async (file, from, to) => {
    const text = await readFile(path.join(folder, file), "utf8");
    assert.ok(text.includes(from));
    await writeFile(path.join(folder, file), text.replace(from, to));
  };
  return { page, edit };
}

test("the page follows the code, the design and the styles", async (context) => {
  const { page, edit } = await start(context);
  await edit("app/app.fl", "Nobody has waved yet.", "Say hello.");
  await page.getByText("Say hello.").waitFor();
  await edit("web/app.html", "Hello from FLAS", "Good day");
  await page.getByText("Good day").waitFor();

  const button = page.getByRole("button");
  await button.click();
  await edit("web/app.css", "#4f46e5", "#008060");
  const colour = () => button.evaluate((element) => getComputedStyle(element).backgroundColor);
  await eventually(colour, "rgb(0, 128, 96)");
  assert.ok(await page.getByText("You have waved once.").isVisible(), "the state is kept");
});

test("errors are shown over the page, as text, until they are mended", async (context) => {
  const { page, edit } = await start(context);
  await page.getByRole("button").click();
  const mistake = 'waves + "<img src=x>"';
  const overlay = page.getByRole("alert");
  await edit("app/app.fl", "waves + 1", mistake);
  await overlay.getByText(mistake).waitFor();
  assert.equal(await page.locator("img").count(), 0);

  await edit("app/app.fl", mistake, "waves + 1");
  await overlay.waitFor({ state: "detached" });
  assert.ok(await page.getByText("You have waved once.").isVisible(), "the state is kept");

  await edit("app/app.fl", "describe waves", "describe wavs");
  await overlay.waitFor();
  await page.reload();
  await overlay.getByText("app/app.fl:9").waitFor();
});
