// Runs `flas test` and reads its JSON records, in which lines and columns count from 1.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { CancellationToken } from "vscode";

export interface TestRecord {
  type: "test";
  file: string;
  name: string;
  status: "pass" | "fail" | "ignored" | "skipped";
  line: number;
  message?: string;
  step_line?: number;
  expected?: string;
  actual?: string;
  log?: string[];
  seconds: number;
}

export interface DiagnosticRecord {
  type: "diagnostic";
  severity: "error" | "warning";
  message: string;
  file: string;
  line: number;
}

export type ReportRecord = TestRecord | DiagnosticRecord | { type: "warning"; message: string };

/** Resolves to the reason if the command itself could not do its job. Failed tests are no such. */
export function runFlasTest(
  flas: string,
  folder: string,
  options: string[],
  cancellation: CancellationToken,
  onRecord: (record: ReportRecord) => void,
): Promise<string | undefined> {
  const child = spawn(flas, ["test", "--message-format=json", ...options], { cwd: folder });
  const subscription = cancellation.onCancellationRequested(() => child.kill());
  let complaints = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => (complaints += text));
  createInterface({ input: child.stdout }).on("line", (line) => onRecord(parse(line)));
  return new Promise<string | undefined>((resolve) => {
    child.on("error", (error) => resolve(`Cannot run ${flas}: ${error.message}`));
    child.on("close", (status, signal) => {
      const isSound = status === 0 || status === 1 || cancellation.isCancellationRequested;
      resolve(isSound ? undefined : complaints.trim() || `${flas} ended with ${status ?? signal}`);
    });
  }).finally(() => subscription.dispose());
}

/** The settings may name a wrapper that prints lines of its own. */
function parse(line: string): ReportRecord {
  try {
    if (line.startsWith("{")) return JSON.parse(line);
  } catch {
    // It is shown as it stands.
  }
  return { type: "warning", message: line };
}
