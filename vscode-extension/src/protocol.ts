// What `flas-lsp` adds to the Language Server Protocol.

import {
  NotificationType,
  type Range,
  RequestType,
  RequestType0,
} from "vscode-languageclient/node";

export interface Status {
  state: "loading" | "ready";
  errors: number;
  warnings: number;
}

export interface TestFile {
  uri: string;
  /** The URI of the project's folder. */
  root: string;
  /** From the project's folder, as `flas test` names it. */
  file: string;
}

export interface Test extends TestFile {
  name: string;
  range: Range;
}

/** The argument of the command `flas.runTest`. Without a line, it means the whole file. */
export interface TestLens extends TestFile {
  /** From 0. */
  line?: number;
}

/** The scheme of the standard library's files, which are inside the server. */
export const LIBRARY_SCHEME = "flas-library";

export const statusNotification = new NotificationType<Status>("flas/status");
export const testsRequest = new RequestType0<Test[], void>("flas/tests");
export const librarySourceRequest = new RequestType<{ uri: string }, string | null, void>(
  "flas/librarySource",
);
