import { type ExtensionContext, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const OWN_LANGUAGES = ["lttl", "lust", "brace", "lex", "ebnf", "abnf"];

let client: LanguageClient | undefined;

async function start(context: ExtensionContext): Promise<void> {
  const settings = workspace.getConfiguration("parsling");
  const watcher = workspace.createFileSystemWatcher("**/{parsling.toml,*.lust,*.ebnf,*.abnf}");
  context.subscriptions.push(watcher);
  client = new LanguageClient(
    "parsling",
    "Parsling",
    { command: settings.get("path", "parsling"), args: ["lsp"] },
    {
      documentSelector: [
        ...OWN_LANGUAGES.map((language) => ({ language })),
        ...settings.get<string[]>("languages", []).map((language) => ({ scheme: "file", language })),
        { scheme: "file", pattern: "**/parsling.toml" },
      ],
      synchronize: { fileEvents: watcher },
    },
  );
  await client.start();
}

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("parsling")) {
        await deactivate();
        await start(context);
      }
    }),
  );
  await start(context);
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) {
    await client.stop();
  }
}
