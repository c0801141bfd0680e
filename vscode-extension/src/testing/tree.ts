// The tree of projects, files and tests, and what a request to run picks from it.

import * as path from "node:path";
import * as vscode from "vscode";
import type { Test, TestLens } from "../protocol";

/** What is to be run of one project. */
export interface Selection {
  root: vscode.Uri;
  tests: vscode.TestItem[];
  /** For `flas test --only`. There are none if all of the project is picked. */
  places: string[];
}

/** A project's id is its URI, a file's is its path, and a test's is made from its name. */
export class TestTree {
  constructor(private readonly controller: vscode.TestController) {}

  /** Keeps the items that are still there, as VS Code ties results to them. */
  update(tests: Test[]): void {
    const roots = groupBy(tests, (test) => vscode.Uri.parse(test.root).toString());
    const projects = [...roots].map(([root, inProject]) => {
      const uri = vscode.Uri.parse(root);
      const project = this.item(this.controller.items, root, path.basename(uri.fsPath), uri);
      const files = [...groupBy(inProject, (test) => test.file)];
      project.children.replace(files.map(([file, inFile]) => this.file(project, file, inFile)));
      return project;
    });
    this.controller.items.replace(projects);
  }

  projects(): vscode.Uri[] {
    return itemsOf(this.controller.items).map((project) => vscode.Uri.parse(project.id));
  }

  /** The test that starts on a line, or the file if no line is given. */
  find({ root, file, line }: Omit<TestLens, "uri">): vscode.TestItem | undefined {
    const item = this.controller.items.get(vscode.Uri.parse(root).toString())?.children.get(file);
    if (!item || typeof line !== "number") return item;
    return itemsOf(item.children).find((test) => test.range?.start.line === line);
  }

  select({ include, exclude }: vscode.TestRunRequest): Selection[] {
    const isPicked = (test: vscode.TestItem) =>
      (!include || isWithin(test, include)) && !isWithin(test, exclude ?? []);
    const selections = itemsOf(this.controller.items).map((project) => {
      const files = itemsOf(project.children);
      const all = files.flatMap((file) => itemsOf(file.children));
      const tests = all.filter(isPicked);
      const places = files.flatMap((file) => placesIn(file, isPicked));
      const root = vscode.Uri.parse(project.id);
      return { root, tests, places: tests.length === all.length ? [] : places };
    });
    return selections.filter((selection) => selection.tests.length > 0);
  }

  private file(project: vscode.TestItem, id: string, tests: Test[]): vscode.TestItem {
    const uri = tests[0] && vscode.Uri.parse(tests[0].uri);
    const file = this.item(project.children, id, id, uri);
    const namesakes = [...groupBy(tests, (test) => test.name).values()];
    const children = namesakes.flatMap((group) =>
      group.map(({ name, range: { start, end } }, index) => {
        const test = this.item(file.children, `${index} ${name}`, name, uri);
        test.range = new vscode.Range(start.line, start.character, end.line, end.character);
        return test;
      }),
    );
    file.children.replace(children);
    return file;
  }

  private item(siblings: vscode.TestItemCollection, id: string, label: string, uri?: vscode.Uri) {
    return siblings.get(id) ?? this.controller.createTestItem(id, label, uri);
  }
}

function placesIn(file: vscode.TestItem, isPicked: (test: vscode.TestItem) => boolean): string[] {
  const picked = itemsOf(file.children).filter(isPicked);
  if (picked.length === file.children.size) return [file.id];
  return picked.map((test) => `${file.id}:${(test.range?.start.line ?? 0) + 1}`);
}

function isWithin(item: vscode.TestItem | undefined, items: readonly vscode.TestItem[]): boolean {
  return item !== undefined && (items.includes(item) || isWithin(item.parent, items));
}

function itemsOf(collection: vscode.TestItemCollection): vscode.TestItem[] {
  return [...collection].map(([, item]) => item);
}

function groupBy<T>(items: T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
