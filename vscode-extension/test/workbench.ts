// What a user does in VS Code's window, by keyboard and mouse.

import type { Locator, Page } from "playwright-core";

export class Workbench {
  constructor(readonly page: Page) {}

  /** Waits for a visible element, and gives it. */
  async sees(selector: string, hasText?: string | RegExp): Promise<Locator> {
    const element = this.page.locator(selector, { hasText }).filter({ visible: true }).first();
    await element.waitFor();
    return element;
  }

  async seesNo(selector: string): Promise<void> {
    await this.page.locator(selector).first().waitFor({ state: "hidden" });
  }

  async click(selector: string, hasText?: string | RegExp): Promise<void> {
    await (await this.sees(selector, hasText)).click();
  }

  async command(title: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await (await this.sees(".quick-input-box input")).fill(`>${title}`);
    await this.pick(title);
  }

  async pick(label: string): Promise<void> {
    await this.click(".quick-input-list .label-name", label);
  }

  /** Opens a file from the explorer, whose folders must be open. */
  async open(name: string): Promise<void> {
    await (await this.sees(".explorer-item", name)).dblclick();
    await this.isAt(name);
  }

  async isAt(name: string, line?: number): Promise<void> {
    await this.sees(".editor-group-container.active .tab.active", name);
    if (line) await this.sees(".statusbar-item", `Ln ${line},`);
  }

  /** Lines and columns count from 1, and a tab is one column. */
  async goTo(line: number, column: number): Promise<void> {
    await this.page.keyboard.press("Control+g");
    await (await this.sees(".quick-input-box input")).fill(`:${line}:${column}`);
    await this.sees(".quick-input-list", `line ${line} `);
    await this.page.keyboard.press("Enter");
    await this.seesNo(".quick-input-widget");
  }
}
