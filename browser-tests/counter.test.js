// The counter example.

import { test } from "node:test";
import { eventually, open, serveExample } from "./support.js";

const site = await serveExample("counter");

test("the counter counts clicks", async (context) => {
  const page = await open(context, site);
  const count = () => page.locator("output").textContent();
  await eventually(count, "0");
  await page.getByLabel("More").click({ clickCount: 2 });
  await eventually(count, "2");
  await page.getByLabel("Less").click({ clickCount: 3 });
  await eventually(count, "-1");
  await eventually(() => page.locator("output").getAttribute("class"), "negative");
});
