// The item in the status bar: whether the server runs, and how much it has found wrong.

import * as vscode from "vscode";
import type { Server, ServerStatus } from "./server";

export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "FLAS";
  const subscription = server.onStatus((status) => {
    const { text, summary, command } = describe(status);
    const links = "[Restart](command:flas.restartServer) · [Show log](command:flas.showLog)";
    item.text = text;
    item.command = command;
    item.tooltip = new vscode.MarkdownString(`${summary}\n\n${links}`);
    item.tooltip.isTrusted = true;
    item.backgroundColor =
      status.state === "stopped"
        ? new vscode.ThemeColor("statusBarItem.errorBackground")
        : undefined;
    item.show();
  });
  return vscode.Disposable.from(item, subscription);
}

function describe(status: ServerStatus): { text: string; summary: string; command: string } {
  if (status.state === "stopped") {
    const summary = "The language server is not running. Click to start it.";
    return { text: "$(stop-circle) FLAS", summary, command: "flas.restartServer" };
  }
  if (status.state === "loading") {
    return { text: "$(loading~spin) FLAS", summary: "Loading…", command: "flas.showLog" };
  }
  const { errors, warnings } = status;
  const counts = [errors && `$(error) ${errors}`, warnings && `$(warning) ${warnings}`];
  return {
    text: `FLAS ${counts.filter(Boolean).join(" ") || "$(check)"}`,
    summary: `Errors: ${errors}. Warnings: ${warnings}.`,
    command: "workbench.actions.view.problems",
  };
}
