// FLAS tests in the Test Explorer: the server lists them, and `flas test` runs them.

import * as vscode from "vscode";
import type { Programs } from "../programs";
import type { TestLens } from "../protocol";
import type { Server } from "../server";
import { runFlasTest } from "./cli";
import { ProjectReport } from "./report";
import { type Selection, TestTree } from "./tree";

/** How long typing must pause before the tests are listed again. */
const REFRESH_DELAY_MS = 250;

export class TestExplorer implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController("flas", "FLAS");
  private readonly tree = new TestTree(this.controller);
  private readonly defaultProfile = this.createProfile("Run", []);
  private readonly subscriptions: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly server: Server,
    private readonly programs: Programs,
  ) {
    this.createProfile("Run in a browser", ["--browser"]);
    this.controller.refreshHandler = () => this.refresh();
    const watcher = vscode.workspace.createFileSystemWatcher("**/*.{ut,st,pt}");
    const refreshSoon = () => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => void this.refresh(), REFRESH_DELAY_MS);
    };
    this.subscriptions = vscode.Disposable.from(
      this.controller,
      watcher,
      watcher.onDidCreate(refreshSoon),
      watcher.onDidChange(refreshSoon),
      watcher.onDidDelete(refreshSoon),
      server.onStatus(({ state }) => state === "ready" && refreshSoon()),
      vscode.workspace.onDidChangeTextDocument(
        ({ document }) => document.languageId === "flas-test" && refreshSoon(),
      ),
      vscode.commands.registerCommand("flas.runTest", (lens: TestLens) => this.runLens(lens)),
    );
  }

  /** The folders of the projects that have tests. */
  projects(): vscode.Uri[] {
    return this.tree.projects();
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  private createProfile(label: string, options: string[]): vscode.TestRunProfile {
    const run = (request: vscode.TestRunRequest) => this.run(request, options);
    const isDefault = options.length === 0;
    return this.controller.createRunProfile(label, vscode.TestRunProfileKind.Run, run, isDefault);
  }

  private async refresh(): Promise<void> {
    const tests = await this.server.tests();
    if (tests) this.tree.update(tests);
  }

  private async runLens(lens: TestLens): Promise<void> {
    // `flas test` reads the disk. VS Code saves only before the runs that it starts itself.
    if (vscode.workspace.getConfiguration("testing").get("saveBeforeTest", true)) {
      await vscode.workspace.saveAll(false);
    }
    await this.refresh();
    const item = this.tree.find(lens);
    if (!item) return void vscode.window.showWarningMessage("That test is in no open project.");
    await this.run(new vscode.TestRunRequest([item], [], this.defaultProfile, false, false), []);
  }

  private async run(request: vscode.TestRunRequest, options: string[]): Promise<void> {
    const flas = this.programs.require("flas");
    if (!flas) return;
    const run = this.controller.createTestRun(request);
    try {
      // Tests are picked by line, so the lines must be those of the text as it is now.
      await this.refresh();
      const selections = this.tree.select(request);
      selections.flatMap((it) => it.tests).forEach((test) => run.enqueued(test));
      for (const selection of selections) {
        // oxlint-disable-next-line no-await-in-loop -- time limits are fair only one run at a time
        await this.runProject(flas, selection, options, run);
      }
    } finally {
      run.end();
    }
  }

  private async runProject(
    flas: string,
    selection: Selection,
    options: string[],
    run: vscode.TestRun,
  ): Promise<void> {
    if (run.token.isCancellationRequested) return;
    const report = new ProjectReport(run, this.tree, selection);
    const picks = selection.places.map((place) => `--only=${place}`);
    const folder = selection.root.fsPath;
    const trouble = await runFlasTest(flas, folder, [...options, ...picks], run.token, (record) =>
      report.add(record),
    );
    report.finish(trouble);
  }
}
