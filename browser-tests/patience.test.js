// The patience example's release build, played with the mouse.

import assert from "node:assert/strict";
import { test } from "node:test";
import { build, eventually, open, serve } from "./support.js";

/** @import { Page } from "playwright-core" */

const site = await serve(await build("examples/patience", ["--release"]));

/**
 * The face-up cards of each pile, lowest first, such as `"8♣ 7♥"`.
 * @param {Page} page
 */
function faces(page) {
  return page
    .locator(".pile")
    .evaluateAll((piles) =>
      piles.map((pile) =>
        Array.from(pile.querySelectorAll(".front"), (front) =>
          front.textContent.replaceAll(/\s/g, "").slice(0, -1),
        ).join(" "),
      ),
    );
}

test("patience is played with clicks and drags", async (context) => {
  const page = await open(context, `${site}/?deal=7`);
  const columns = async () => (await faces(page)).slice(6);
  /** @type {(column: number) => import("playwright-core").Locator} */
  const lowestIn = (column) => page.locator(".column").nth(column).locator(".front").first();
  await eventually(columns, ["K♠", "Q♠", "4♣", "3♦", "7♥", "6♣", "Q♣"]);

  await lowestIn(3).click();
  await eventually(async () => (await columns())[2], "4♣ 3♦");
  await lowestIn(5).dragTo(lowestIn(0));
  await lowestIn(5).dragTo(lowestIn(4));
  await eventually(async () => (await columns())[4], "7♥ 6♣");
  assert.equal((await columns())[0], "K♠", "a move against the rules is refused");

  const stock = page.getByRole("button", { name: "Turn a card" });
  await stock.click({ clickCount: 2 });
  await page.getByText("4 moves").waitFor();
  await page.getByRole("button", { name: "Undo" }).click();
  await page.getByText("3 moves").waitFor();
  assert.equal(await page.locator(".stock .back").count(), 23);
});

test("patience deals at random unless the address names a deal", async (context) => {
  const page = await open(context, site);
  await eventually(() => page.locator(".front").count(), 7);
  const first = await faces(page);
  await page.getByRole("button", { name: "New game" }).click();
  assert.notDeepEqual(await faces(page), first);
});
