// Starts, stops and talks to the language server.

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";
import type { Programs } from "./programs";
import * as protocol from "./protocol";

export type ServerStatus = protocol.Status | { state: "stopped" };

const CODE = ["flas", "flas-test", "flas-assembly"].flatMap((language) =>
  ["file", "untitled", protocol.LIBRARY_SCHEME].map((scheme) => ({ language, scheme })),
);
const DESIGNS = [{ language: "html", scheme: "file" }];

export class Server implements vscode.Disposable {
  private readonly log = vscode.window.createOutputChannel("FLAS", { log: true });
  private readonly statusChanged = new vscode.EventEmitter<ServerStatus>();
  private readonly subscriptions: vscode.Disposable;
  private client: lsp.LanguageClient | undefined;
  /** The latest restart. Each waits for the one before, so that no server is left behind. */
  private restarted = Promise.resolve();

  readonly onStatus = this.statusChanged.event;

  constructor(private readonly programs: Programs) {
    this.subscriptions = vscode.Disposable.from(
      this.log,
      this.statusChanged,
      vscode.commands.registerCommand("flas.restartServer", () => this.restart()),
      vscode.commands.registerCommand("flas.showLog", () => this.log.show(true)),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.restart()),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("flas.server")) void this.restart();
      }),
      vscode.workspace.registerTextDocumentContentProvider(protocol.LIBRARY_SCHEME, {
        provideTextDocumentContent: (uri) => this.librarySource(uri),
      }),
    );
  }

  restart(): Promise<void> {
    this.restarted = this.restarted.then(() => this.stop()).then(() => this.start());
    return this.restarted;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // The client kills a server that does not stop when asked, and then rejects.
    await client?.dispose().catch((error: unknown) => this.log.warn(String(error)));
  }

  /** All tests of the workspace, or nothing if the server cannot tell at present. */
  async tests(): Promise<protocol.Test[] | undefined> {
    const client = await this.running();
    return client?.sendRequest(protocol.testsRequest).catch(() => undefined);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async running(): Promise<lsp.LanguageClient | undefined> {
    await this.restarted;
    return this.client?.isRunning() ? this.client : undefined;
  }

  private async librarySource(uri: vscode.Uri): Promise<string | null | undefined> {
    const client = await this.running();
    return client?.sendRequest(protocol.librarySourceRequest, { uri: uri.toString() });
  }

  private async start(): Promise<void> {
    const command = this.programs.require("flas-lsp");
    if (!command) return this.statusChanged.fire({ state: "stopped" });
    this.log.info(`Starting ${command}`);
    this.client = this.createClient(command);
    try {
      await this.client.start();
    } catch (error) {
      // The client has already told the user.
      this.log.error(`${command} did not start: ${String(error)}`);
      this.statusChanged.fire({ state: "stopped" });
    }
  }

  private createClient(command: string): lsp.LanguageClient {
    const options: lsp.LanguageClientOptions = {
      documentSelector: [...CODE, ...DESIGNS],
      // The problem matcher has the same owner, so that a build does not show each error twice.
      diagnosticCollectionName: "flas",
      initializationOptions: { librarySources: true },
      middleware: {
        provideHover: async (document, position, token, next) =>
          highlightSignatures(await next(document, position, token)),
      },
      outputChannel: this.log,
    };
    const client = new lsp.LanguageClient("flas", "FLAS", { command }, options);
    keepOutOfDesigns(client);
    client.onNotification(protocol.statusNotification, (it) => this.statusChanged.fire(it));
    client.onDidChangeState(({ newState }) => {
      if (newState === lsp.State.Starting) {
        this.statusChanged.fire({ state: "loading", errors: 0, warnings: 0 });
      } else if (newState !== lsp.State.Running) {
        this.statusChanged.fire({ state: "stopped" });
      }
    });
    return client;
  }
}

/** VS Code's Markdown turns leading tabs into spaces, so hovers need a grammar that wants none. */
function highlightSignatures(hover: vscode.Hover | null | undefined) {
  for (const part of hover?.contents ?? []) {
    if (part instanceof vscode.MarkdownString) {
      part.value = part.value.replace(
        /^```flas\n((?:\t.*\n)+)/gm,
        (_, code: string) => "```flas-signature\n" + code.replace(/^\t/gm, ""),
      );
    }
  }
  return hover;
}

/** For these features VS Code takes one provider, and for HTML that must stay its own. */
function keepOutOfDesigns(client: lsp.LanguageClient): void {
  const features = [
    client.getFeature(lsp.DocumentFormattingRequest.method),
    client.getFeature(lsp.DocumentRangeFormattingRequest.method),
    client.getFeature(lsp.SemanticTokensRegistrationType.method),
  ];
  for (const feature of features) {
    const initialize = feature.initialize.bind(feature);
    feature.initialize = (capabilities) => initialize(capabilities, CODE);
  }
}
