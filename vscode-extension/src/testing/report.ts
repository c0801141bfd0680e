// Turns what `flas test` says of one project into the states and messages of a test run.

import * as vscode from "vscode";
import type { ReportRecord, TestRecord } from "./cli";
import type { Selection, TestTree } from "./tree";

export class ProjectReport {
  /** A protocol test has an outcome for each implementation. */
  private readonly outcomes = new Map<vscode.TestItem, TestRecord[]>();
  private readonly errors: vscode.TestMessage[] = [];

  constructor(
    private readonly run: vscode.TestRun,
    private readonly tree: TestTree,
    private readonly selection: Selection,
  ) {
    selection.tests.forEach((test) => run.started(test));
  }

  add(record: ReportRecord): void {
    switch (record.type) {
      case "test":
        return this.addOutcome(record);
      case "warning":
        return this.print(record.message);
      case "diagnostic":
        this.print(`${record.file}:${record.line}: ${record.severity}: ${record.message}`);
        if (record.severity === "error") {
          const message = new vscode.TestMessage(record.message);
          message.location = this.location(record.file, record.line);
          this.errors.push(message);
        }
    }
  }

  /** Settles the tests that have no outcome. `trouble` is why the command could not run them. */
  finish(trouble: string | undefined): void {
    if (trouble) {
      this.print(trouble);
      this.errors.push(new vscode.TestMessage(trouble));
    }
    for (const test of this.selection.tests.filter((it) => !this.outcomes.has(it))) {
      if (this.errors.length > 0) this.run.errored(test, this.errors);
      else this.run.skipped(test);
    }
  }

  private addOutcome(record: TestRecord): void {
    const file = { root: this.selection.root.toString(), file: record.file };
    // `configure` and `finally` are not tests, so their failures go to the file.
    const fallback = record.status === "fail" ? this.tree.find(file) : undefined;
    const item = this.tree.find({ ...file, line: record.line - 1 }) ?? fallback;
    const reason = record.message ? `: ${record.message}` : "";
    this.print(`${record.status.padEnd(8)}${record.name}${reason}`, item);
    record.log?.forEach((line) => this.print(`        log: ${line}`, item));
    if (!item) return;
    const outcomes = [...(this.outcomes.get(item) ?? []), record];
    this.outcomes.set(item, outcomes);
    const milliseconds = outcomes.reduce((sum, it) => sum + it.seconds * 1000, 0);
    const has = (status: TestRecord["status"]) => outcomes.some((it) => it.status === status);
    if (has("fail")) {
      // VS Code adds these messages to those that it has been given before.
      const messages = record.status === "fail" ? [this.failure(record, item)] : [];
      this.run.failed(item, messages, milliseconds);
    } else if (has("pass")) {
      this.run.passed(item, milliseconds);
    } else {
      this.run.skipped(item);
    }
  }

  private failure(record: TestRecord, item: vscode.TestItem): vscode.TestMessage {
    const { name, expected, actual, message = "the test failed" } = record;
    const text = name === item.label ? message : `${name}: ${message}`;
    const failure =
      expected !== undefined && actual !== undefined
        ? vscode.TestMessage.diff(text, expected, actual)
        : new vscode.TestMessage(text);
    failure.location = this.location(record.file, record.step_line ?? record.line);
    return failure;
  }

  private location(file: string, line: number): vscode.Location {
    const uri = vscode.Uri.joinPath(this.selection.root, file);
    return new vscode.Location(uri, new vscode.Position(Math.max(line - 1, 0), 0));
  }

  /** The output is a terminal, which must not obey control characters in a program's text. */
  private print(text: string, test?: vscode.TestItem): void {
    const lines = text.split(/\r?\n/).map((line) => line.replace(/(?!\t)\p{Cc}/gu, "\uFFFD"));
    this.run.appendOutput(`${lines.join("\r\n")}\r\n`, undefined, test);
  }
}
