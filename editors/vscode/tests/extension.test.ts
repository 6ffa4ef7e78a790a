import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { type Window, Workbench, becomes } from "./workbench";

const workbench = new Workbench();
before(() => workbench.start());
after(() => workbench.stop());

/** Asks for completion at the end of the first line, and takes the offer with this label. */
async function complete({ page }: Window, label: string): Promise<void> {
  await page.keyboard.press("Control+Home");
  await page.keyboard.press("End");
  await page.keyboard.press("Control+Space");
  await page.locator(".suggest-widget .monaco-list-row", { hasText: label }).click();
}

void test("without a parsling.toml, a template is checked, follows the disk and can be renamed", () =>
  workbench.inWindow({ "main.lust": "@row" }, async (window) => {
    await window.open("main.lust");
    await becomes(window.errors, 1);
    window.write("row/cell.lust", "$.");
    window.write("row.lust", "@cell");
    await becomes(window.errors, 0);

    await window.page.keyboard.press("End");
    await window.page.keyboard.press("F2");
    await window.page.locator(".rename-input").fill("line");
    await window.page.keyboard.press("Enter");
    await becomes(window.text, "@line");
    const stored = (name: string): string | undefined => {
      try {
        return readFileSync(join(window.folder, name), "utf8");
      } catch {
        return undefined;
      }
    };
    await becomes(() => ["line.lust", "line/cell.lust", "row/cell.lust"].map(stored), ["@cell", "$.", undefined]);
  }));

void test("each language closes its brackets and knows its comments", () => {
  const languages = [
    { name: "a.lttl", typed: "upper(", closed: "upper()" },
    { name: "a.brace", typed: "{", closed: "{}" },
    { name: "a.lex", typed: "[", closed: "[]" },
    { name: "a.lust", typed: "@if(", closed: "@if()", comment: "@--" },
    { name: "a.ebnf", typed: "A ::= '", closed: "A ::= ''", comment: "//" },
    { name: "a.abnf", typed: 'a = "', closed: 'a = ""', comment: ";" },
  ];
  return workbench.inWindow(Object.fromEntries(languages.map(({ name }) => [name, ""])), async (window) => {
    for (const { name, typed, closed, comment } of languages) {
      await window.open(name);
      // VS Code loads a language's configuration in the background, so the first try may be too early.
      await becomes(async () => {
        await window.page.keyboard.press("Control+A");
        await window.page.keyboard.press("Delete");
        await window.page.keyboard.type(typed);
        await window.page.evaluate("new Promise((drawn) => requestAnimationFrame(drawn))");
        return window.text();
      }, closed);
      if (comment) {
        await window.page.keyboard.press("Control+/");
        await becomes(window.text, `${comment} ${closed}`);
      }
    }
  });
});

void test("completion finds a name after a bracket, and replaces a half-typed keyword", () => {
  const files = {
    "parsling.toml": "[[language]]\nfiles = ['*.stock']\ngrammar = 'stock.ebnf'\n[host.variables]\ncity = {}",
    "stock.ebnf": "File ::= 'sold-out' | 'on sale'",
    "a.lttl": "[ci",
    "a.stock": "sold-",
    "b.stock": "on s",
  };
  return workbench.inWindow(files, async (window) => {
    for (const [name, offer] of Object.entries({ "a.lttl": "city", "a.stock": "sold-out", "b.stock": "on sale" })) {
      await window.open(name);
      await becomes(async () => (await window.errors()) > 0, true);
      await complete(window, offer);
      await becomes(window.text, offer);
    }
  });
});
