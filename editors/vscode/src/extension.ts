// Runs `fascia lsp` for RON files. The server tells Fascia's own from the others.

import { commands, ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;
/** The last start or stop. Each waits for the one before. */
let pending: Promise<void> = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  const outputChannel = window.createOutputChannel("Fascia");
  const settings = () => workspace.getConfiguration("fascia");

  async function start(): Promise<void> {
    const command = settings().get<string>("path") || "fascia";
    client = new LanguageClient(
      "fascia",
      "Fascia",
      { command, args: ["lsp"] },
      {
        documentSelector: [{ scheme: "file", language: "ron" }],
        initializationOptions: () => ({ panel: settings().get<string>("panel") }),
        synchronize: { configurationSection: "fascia" },
        outputChannel,
      },
    );
    try {
      await client.start();
    } catch {
      void window.showErrorMessage(
        `Cannot run "${command} lsp". Install Fascia, or give its path in the setting fascia.path.`,
      );
    }
  }

  const restart = () => (pending = deactivate().then(start));
  context.subscriptions.push(
    outputChannel,
    commands.registerCommand("fascia.restart", restart),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("fascia.path")) {
        void restart();
      }
    }),
  );
  return restart();
}

export async function deactivate(): Promise<void> {
  await pending;
  if (client?.isRunning()) {
    // The client ends a server that does not answer, and then throws.
    await client.stop().catch(() => {});
  }
}
