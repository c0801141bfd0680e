// The packaged extension in real VS Code, on a copy of test-data/editor-project. Run it with
// `cargo xtask test-vscode`. The tests share one window, and each leaves a screenshot.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";
import { CodeServer } from "./code-server";
import { Workbench } from "./workbench";

const [entry, vsix, project, scratch] = process.argv.slice(2);
assert(entry && vsix && project && scratch, "usage: CODE_SERVER VSIX PROJECT SCRATCH");

const STATUS = '.statusbar-item[id="flas.flas.status"]';
const codeServer = new CodeServer(entry, scratch);
let code: Workbench;

const scenario = (name: string, body: () => Promise<void>) =>
  void test(name, async () => {
    try {
      await body();
    } finally {
      const file = path.join(scratch, `${name.replace(/\W+/g, "-")}.png`);
      await code.page.screenshot({ path: file, animations: "disabled" });
    }
  });

before(async () => {
  code = new Workbench(await codeServer.open(vsix, project));
  await code.click(".explorer-item", /^web$/);
  await code.click(".explorer-item", /^shop$/);
  await code.open("basket.fl");
  await code.sees(`${STATUS} .codicon-check`);
});

after(() => codeServer.close());

scenario("a mistake gets a squiggle until it is mended", async () => {
  await code.sees(".statusbar-item", "Tab Size: 4");
  await code.goTo(8, 13);
  await code.page.keyboard.insertText("x");
  await code.sees(".squiggly-error");
  await code.sees(`${STATUS} .codicon-error`);
  await code.command("File: Revert File");
  await code.seesNo(".squiggly-error");
});

scenario("a card leads to its contract", async () => {
  await code.goTo(6, 13);
  await code.page.keyboard.press("F12");
  await code.isAt("till.fl", 3);
  await code.command("View: Close Editor");
});

scenario("a type leads into the standard library", async () => {
  await code.goTo(5, 5);
  await code.page.keyboard.press("F12");
  await code.sees(".view-line", /native\stype\sNumber/);
  await code.command("View: Close Editor");
});

scenario("a field leads to the design, whose unsaved edits reach the card", async () => {
  await code.goTo(8, 5);
  await code.page.keyboard.press("F12");
  await code.isAt("index.html", 9);
  await code.command("View: Move Editor into Next Group");
  await code.goTo(9, 24);
  await code.page.keyboard.insertText("x");
  await code.sees('.monaco-editor[data-uri$="basket.fl"] .squiggly-error');
  await code.command("File: Revert File");
  await code.seesNo(".squiggly-error");
});

scenario("a hover has the type and the prose", async () => {
  await code.page.setViewportSize({ width: 1100, height: 480 });
  await code.command("View: Toggle Primary Side Bar Visibility");
  await code.command("View: Focus First Editor Group");
  await code.goTo(8, 15);
  await code.command("Show or Focus Hover");
  await code.sees(".monaco-hover", /Number\s*->\s*String.*How many items/s);
  // A type is a token of its own only if the signature is highlighted as code.
  await code.sees(".monaco-hover .monaco-tokenized-source span", /^String$/);
});

scenario("a code lens runs its test alone", async () => {
  await code.page.setViewportSize({ width: 1100, height: 640 });
  await code.command("View: Close All Editor Groups");
  await code.command("View: Toggle Primary Side Bar Visibility");
  await code.open("basket.ut");
  await code.click(".codelens-decoration a", /Run test$/i);
  await code.sees(".glyph-margin-widgets .codicon-testing-passed-icon");
  await code.command("Testing: Focus on Test Explorer View");
  await code.sees(".result-summary", "1/1");
});

scenario("the Test Explorer shows a failure at its step", async () => {
  await code.command("Test: Run All Tests");
  await code.sees(".result-summary", "1/2");
  await code.command("View: Toggle Panel Visibility");
  const message = await code.sees(".test-error-content-widget", /2 items.*a pair/);
  const [box, step] = [await message.boundingBox(), await code.sees(".view-line", "assert")];
  const middle = await step.boundingBox().then((it) => it && it.y + it.height / 2);
  assert(box && middle && box.y < middle && middle < box.y + box.height, "it is beside the step");
  await code.click(".test-error-content-widget .inner");
  await code.sees(".monaco-diff-editor", /2\sitems/);
});

scenario("a missing server gets a message that names the setting", async () => {
  await code.command("View: Close All Editor Groups");
  await code.command("Preferences: Open Workspace Settings (JSON)");
  await code.isAt("settings.json");
  await code.page.keyboard.press("Control+a");
  await code.page.keyboard.insertText('{ "flas.server.path": "./nowhere" }');
  await code.command("File: Save All Files");
  await code.sees(".notification-list-item", "The setting flas.server.path names");
  await code.sees(`${STATUS} .codicon-stop-circle`);
});

// With no server, only the problem matcher can have found the error.
scenario("a task puts its errors among the problems", async () => {
  fs.writeFileSync(path.join(project, "shop", "broken.fl"), "\tprice = (1\n");
  await code.command("Tasks: Run Build Task");
  await code.pick("flas: check");
  await code.sees(".xterm-rows", /Found\s1\serror/);
  await code.command("View: Focus Problems");
  await code.sees(".markers-panel", /broken\.fl.*is never closed.*Ln 1, Col 10/s);
});

scenario("the server comes back when the setting is cleared, and restarts", async () => {
  await code.click(".view-line", "nowhere");
  await code.page.keyboard.press("Control+a");
  await code.page.keyboard.press("Delete");
  await code.command("File: Save All Files");
  await code.sees(`${STATUS} .codicon-error`);
  await code.command("FLAS: Restart Server");
  await code.command("FLAS: Show Server Log");
  await code.sees(".panel .view-lines", /(Starting.*){3}/s);
  await code.sees(`${STATUS} .codicon-error`);
});
