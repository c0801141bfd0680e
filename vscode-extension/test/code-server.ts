// Real VS Code, as code-server on the loopback interface, in a headless Chromium.

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import * as path from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";

const SETTINGS = {
  "breadcrumbs.enabled": false,
  "chat.commandCenter.enabled": false,
  "editor.autoClosingBrackets": "never",
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "extensions.autoCheckUpdates": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "telemetry.telemetryLevel": "off",
  "terminal.integrated.gpuAcceleration": "off",
  "update.mode": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.hover.delay": 600_000,
  "workbench.startupEditor": "none",
};

const CHROMIUM_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking"];

export class CodeServer {
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;

  /** `entry` is code-server's script. All that it writes goes into `scratch`. */
  constructor(
    private readonly entry: string,
    private readonly scratch: string,
  ) {}

  async open(vsix: string, folder: string): Promise<Page> {
    const [data, extensions] = [path.join(this.scratch, "data"), path.join(this.scratch, "added")];
    writeSettings(path.join(data, "User"), SETTINGS);
    const common = [this.entry, "--user-data-dir", data, "--extensions-dir", extensions];
    common.push("--config", path.join(this.scratch, "config.yaml"));
    common.push("--disable-telemetry", "--disable-update-check");
    const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };
    execFileSync(process.execPath, [...common, "--install-extension", vsix], { env });
    const serve = ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-workspace-trust"];
    // In a process group of its own, so that its extension host and our server end with it.
    this.server = spawn(process.execPath, [...common, ...serve], { env, detached: true });
    const address = await addressOf(this.server);
    this.browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
    const page = await this.browser.newPage({ viewport: { width: 1100, height: 640 } });
    page.setDefaultTimeout(60_000);
    await page.goto(`${address}?folder=${encodeURIComponent(folder)}`);
    return page;
  }

  async close(): Promise<void> {
    await this.browser?.close();
    if (this.server?.pid && this.server.exitCode === null) {
      process.kill(-this.server.pid);
      await once(this.server, "exit");
    }
  }
}

function writeSettings(folder: string, settings: object): void {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, "settings.json"), JSON.stringify(settings));
}

function addressOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = "";
    const read = (chunk: Buffer) => {
      output += chunk.toString();
      const address = /listening on (http:\S+)/.exec(output)?.[1];
      if (address) resolve(address);
    };
    server.stdout?.on("data", read);
    server.stderr?.on("data", read);
    server.on("exit", () => reject(new Error(`code-server ended:\n${output}`)));
  });
}

function findChromium(): string {
  const folders = (process.env["PATH"] ?? "").split(path.delimiter);
  const installed = ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
  const found = process.env["FLAS_BROWSER"] || installed;
  if (!found) throw new Error("Install Chromium, or name a browser in FLAS_BROWSER.");
  return found;
}
