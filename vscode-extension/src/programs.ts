// Finds `flas-lsp` and `flas`, and says what to do if one is missing.

import * as fs from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const SETTINGS = { "flas-lsp": "flas.server.path", flas: "flas.cli.path" } as const;

type Program = keyof typeof SETTINGS;

export class Programs {
  constructor(private readonly extensionFolder: string) {}

  /** The one that the settings name, or else the one in the extension, or an installed one. */
  find(program: Program): string | undefined {
    const chosen = setting(program);
    const candidates = chosen
      ? expand(chosen)
      : [path.join(this.extensionFolder, "bin", program), ...installed(program)];
    const suffixes = process.platform === "win32" ? [".exe", ""] : [""];
    return candidates.flatMap((file) => suffixes.map((suffix) => file + suffix)).find(canRun);
  }

  /** As `find`, but tells the user if there is none. */
  require(program: Program): string | undefined {
    const found = this.find(program);
    if (!found) void reportMissing(program);
    return found;
  }
}

function setting(program: Program): string {
  return vscode.workspace.getConfiguration().get<string>(SETTINGS[program], "").trim();
}

/** The files that a setting may mean. */
function expand(chosen: string): string[] {
  if (!/[/\\]/.test(chosen)) return installed(chosen);
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? os.homedir();
  const expanded = chosen
    .replace(/^~(?=[/\\])/, () => os.homedir())
    .replace("${workspaceFolder}", () => folder);
  return [path.resolve(folder, expanded)];
}

/** An editor that is started from the desktop often lacks Cargo's folder on its `PATH`. */
function installed(name: string): string[] {
  const cargo = process.env["CARGO_HOME"] ?? path.join(os.homedir(), ".cargo");
  const folders = [...(process.env["PATH"] ?? "").split(path.delimiter), path.join(cargo, "bin")];
  return folders.filter((it) => path.isAbsolute(it)).map((folder) => path.join(folder, name));
}

function canRun(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

async function reportMissing(program: Program): Promise<void> {
  const [key, chosen] = [SETTINGS[program], setting(program)];
  const message = chosen
    ? `The setting ${key} names "${chosen}", which is not a program. Correct it, or clear it ` +
      `to use the ${program} that is in the extension or on the PATH.`
    : `Cannot find ${program}. Run "cargo install --path crates/flas" in the FLAS repository ` +
      `and then "FLAS: Restart Server", or give its path in the setting ${key}.`;
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", key);
  }
}
