// Tasks that run `flas`, with its errors in the Problems view.

import * as path from "node:path";
import * as vscode from "vscode";
import type { Programs } from "./programs";

interface Definition extends vscode.TaskDefinition {
  command: string;
  /** From the workspace folder. */
  project?: string;
  args?: string[];
}

const GROUPS = new Map([
  ["build", vscode.TaskGroup.Build],
  ["check", vscode.TaskGroup.Build],
  ["test", vscode.TaskGroup.Test],
]);

/** A workspace folder in which none of `knownProjects` lies is taken to be a project itself. */
export function provideTasks(
  programs: Programs,
  knownProjects: () => vscode.Uri[],
): vscode.Disposable {
  return vscode.tasks.registerTaskProvider("flas", {
    provideTasks() {
      const flas = programs.find("flas");
      if (!flas) return [];
      return (vscode.workspace.workspaceFolders ?? []).flatMap((folder) =>
        definitions(folder, knownProjects()).map((it) => createTask(flas, it, folder)),
      );
    },
    resolveTask({ definition, scope }) {
      const flas = programs.require("flas");
      if (!flas || typeof scope !== "object" || !isDefinition(definition)) return undefined;
      return createTask(flas, definition, scope);
    },
  });
}

function isDefinition(definition: vscode.TaskDefinition): definition is Definition {
  return typeof definition["command"] === "string";
}

function definitions(folder: vscode.WorkspaceFolder, known: vscode.Uri[]): Definition[] {
  const inside = known
    .filter((uri) => vscode.workspace.getWorkspaceFolder(uri)?.index === folder.index)
    .map((uri) => path.relative(folder.uri.fsPath, uri.fsPath).replaceAll(path.sep, "/"));
  return (inside.length > 0 ? inside : [""]).flatMap((project) =>
    [...GROUPS.keys()].map((command) => ({ type: "flas", command, ...(project && { project }) })),
  );
}

function createTask(
  flas: string,
  definition: Definition,
  folder: vscode.WorkspaceFolder,
): vscode.Task {
  const { command, project, args = [] } = definition;
  const cwd = path.resolve(folder.uri.fsPath, project ?? "");
  const execution = new vscode.ProcessExecution(flas, [command, ...args], { cwd });
  const name = project ? `${command} ${project}` : command;
  const matcher = project ? "$flas-nested" : "$flas";
  const task = new vscode.Task(definition, folder, name, "flas", execution, matcher);
  task.group = GROUPS.get(command);
  task.presentationOptions = { clear: true };
  return task;
}
