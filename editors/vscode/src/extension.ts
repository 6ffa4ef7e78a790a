import { type ExtensionContext, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const OWN_LANGUAGES = ["lttl", "lust", "brace", "lex", "ebnf", "abnf", "isoebnf", "bnf", "gbnf", "g4"];

let client: LanguageClient | undefined;

async function start(): Promise<void> {
  const settings = workspace.getConfiguration("parsling");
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
    },
  );
  await client.start();
}

export async function activate(context: ExtensionContext): Promise<void> {
  context.subscriptions.push(
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("parsling")) {
        await deactivate();
        await start();
      }
    }),
  );
  await start();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) {
    await client.stop();
  }
}
