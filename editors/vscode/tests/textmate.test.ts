// Holds the exported TextMate grammars against the server's own colours.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { OnigScanner, OnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, type IGrammar, Registry, parseRawGrammar } from "vscode-textmate";

const PARSLING = process.env.PARSLING ?? "parsling";
const LANGUAGES = join(__dirname, "../../../examples/languages");
const COLOURS: [string, string][] = [
  ["keyword.control", "keyword"],
  ["keyword.operator", "operator"],
  ["string", "string"],
  ["constant.numeric", "number"],
  ["comment", "comment"],
  ["entity.name.type", "type"],
];

/** The colour of each character of each line, or the empty text. */
type Colours = string[][];

const onigLib = loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
  createOnigScanner: (patterns: string[]) => new OnigScanner(patterns),
  createOnigString: (text: string) => new OnigString(text),
}));

async function exported(grammar: string): Promise<IGrammar> {
  const json = execFileSync(PARSLING, ["grammar", "export", grammar, "--to", "textmate"], { encoding: "utf8" });
  const registry = new Registry({ onigLib, loadGrammar: () => Promise.resolve(null) });
  return registry.addGrammar(parseRawGrammar(json, "grammar.json"));
}

function byTextMate(grammar: IGrammar, lines: string[]): Colours {
  let state = INITIAL;
  return lines.map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const colours = Array<string>(line.length).fill("");
    for (const { scopes, startIndex, endIndex } of tokens) {
      colours.fill(COLOURS.find(([scope]) => scopes.at(-1)?.startsWith(scope))?.[1] ?? "", startIndex, endIndex);
    }
    return colours;
  });
}

async function byServer(path: string, lines: string[]): Promise<Colours> {
  const server = spawn(PARSLING, ["lsp"]);
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  type Greeting = { capabilities: { semanticTokensProvider: { legend: { tokenTypes: string[] } } } };
  const { capabilities } = await connection.sendRequest<Greeting>("initialize", { capabilities: {} });
  const textDocument = { uri: pathToFileURL(path).href, languageId: "plaintext", version: 1, text: lines.join("\n") };
  await connection.sendNotification("initialized", {});
  await connection.sendNotification("textDocument/didOpen", { textDocument });
  const { data } = await connection.sendRequest<{ data: number[] }>("textDocument/semanticTokens/full", { textDocument });
  connection.dispose();
  server.kill();

  const colours = lines.map((line) => Array<string>(line.length).fill(""));
  let line = 0;
  let column = 0;
  for (let index = 0; index < data.length; index += 5) {
    const [down = 0, right = 0, length = 0, kind = 0] = data.slice(index, index + 4);
    line += down;
    column = down === 0 ? column + right : right;
    colours[line]?.fill(capabilities.semanticTokensProvider.legend.tokenTypes[kind] ?? "", column, column + length);
  }
  return colours;
}

/** Whether each token agrees. A token is a word or a mark, and so is all of a string or a comment within one line. */
function agreements(lines: string[], ours: Colours, theirs: Colours): boolean[] {
  return lines.flatMap((line, row) => {
    const found: boolean[] = [];
    let previous = "";
    for (const { index } of line.matchAll(/\w+|\S/g)) {
      const colour = ours[row]?.[index] ?? "";
      const continues = colour === previous && ["string", "comment"].includes(colour);
      const agreesSoFar = continues ? found.pop() : true;
      found.push(agreesSoFar === true && theirs[row]?.[index] === colour);
      previous = colour;
    }
    return found;
  });
}

for (const [name, extension] of Object.entries({ lua: ".lua", protobuf: ".proto", python: ".py" })) {
  void test(`TextMate gives 95% of the tokens of ${name} our own colour`, async (context) => {
    const folder = mkdtempSync(join(tmpdir(), "textmate-"));
    context.after(() => { rmSync(folder, { recursive: true }); });
    copyFileSync(join(LANGUAGES, name, `${name}.ebnf`), join(folder, `${name}.ebnf`));
    // TextMate cannot resolve names, so the server is asked only for the colours of the tokens and of `highlight`.
    const config = readFileSync(join(LANGUAGES, name, "parsling.toml"), "utf8");
    writeFileSync(join(folder, "parsling.toml"), config.slice(0, config.search(/^\[\[language\.(names|modules)/m)));
    const grammar = await exported(join(folder, `${name}.ebnf`));

    const samples = process.env[`${name.toUpperCase()}_SAMPLES`] ?? join(LANGUAGES, name, "tests");
    const found: boolean[] = [];
    for (const file of readdirSync(samples).filter((file) => file.endsWith(extension))) {
      const lines = readFileSync(join(samples, file), "utf8").split(/\r?\n/);
      agreements(lines, await byServer(join(folder, file), lines), byTextMate(grammar, lines)).forEach((own) => found.push(own));
    }
    const agreeing = found.filter(Boolean).length;
    context.diagnostic(`${name}: ${String(agreeing)} of ${String(found.length)}`);
    assert.ok(found.length > 100 && agreeing >= 0.95 * found.length);
  });
}
