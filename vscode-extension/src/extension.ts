// The extension's entry point, which only puts its parts together.

import * as vscode from "vscode";
import { Programs } from "./programs";
import { Server } from "./server";
import { showStatus } from "./status";
import { provideTasks } from "./tasks";
import { TestExplorer } from "./testing/explorer";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const programs = new Programs(context.extensionPath);
  server = new Server(programs);
  const tests = new TestExplorer(server, programs);
  context.subscriptions.push(
    server,
    tests,
    showStatus(server),
    provideTasks(programs, () => tests.projects()),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
