// A language's own tools in the Grammar tab: names, rules, search and formatting.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setUp } from "./setup";

const { open } = setUp();

test("a pattern's matches are lit, and a rewrite adds its brackets", async () => {
  const play = await open("grammar");
  await play.pick("lua");
  assert.equal(await play.verdict(), "found 2 times");
  assert.equal((await play.texts(".input .match")).join(""), "scale(w + 1, h)scale(2, h)");
  await play.click("Replace all");
  await play.sees(".input .cm-line", "return (w + 1) * h + 2 * h");
  await play.field("Find").fill("scale($X))");
  await play.sees(".problem", "no node of the language");
});

test("Format follows the style of parsling.toml, and leaves broken text", async () => {
  const play = await open("grammar");
  await play.pick("python");
  await play.find(".input").getByRole("button", { name: "Format" }).click();
  await play.sees(".input .cm-line", "def mean(values, start=None):");
  await play.write("Input", "def (");
  await play.find(".input").getByRole("button", { name: "Format" }).click();
  await play.notice("The input is left as it is").waitFor();
});

test("names and rules are checked, with their fixes", async () => {
  const play = await open("grammar");
  await play.pick("python");
  assert.deepEqual(await play.texts(".result .code"), ["rules::none-comparison"]);
  // Python has a rule `Try`, whose diagram is a button too.
  await play.click(/^Try write/);
  assert.match(await play.read("Input"), /start is None/);
  await play.pick("protobuf");
  assert.equal(await play.verdict(), "matches File");
  await play.write("Input", "message A { optional B.C c = 1; }");
  assert.deepEqual(await play.texts(".result .code"), ["names::undefined"]);
});

test("the result of a search is every whole match, or the rewritten input", async () => {
  const play = await open("grammar");
  const result = async () => (await play.download("Download the result")).text;
  await play.pick("lua");
  assert.equal(await result(), "local function area(w, h)\n  return (w + 1) * h + 2 * h\nend\n");
  await play.field("Replace with").fill("");
  await play.write("Input", "scale(1,\n2)\n" + "scale(3, 4)\n".repeat(1100));
  assert.equal(await result(), "scale(1,\n2)\n" + "scale(3, 4)\n".repeat(1100));
});

test("a pattern may have several lines, its matches can be removed, and Ctrl+Z brings them back", async () => {
  const play = await open("grammar");
  const text = "a()\nif b:\n  print(b)\nc()\n";
  await play.pick("python");
  await play.field("Find").fill("if $C:\n  print($$$)");
  await play.write("Input", text);
  await play.click("Remove all");
  await play.sees(".verdict", "found 0 times");
  assert.doesNotMatch(await play.read("Input"), /print/);
  await play.press("ControlOrMeta+z");
  assert.equal(await play.read("Input"), text);
});

test("a parsling.toml that is opened alone joins the grammar, which is read as its own table says", async () => {
  const play = await open("grammar");
  await play.pick("blank");
  await play.write("Grammar", "File ::= 'job' name:NAME Use  Use ::= 'use' name:NAME  NAME ::= [a-z]+  @pass ' '");
  await play.write("Input", "USE b");
  const table = (grammar: string) => `[[language]]\nfiles = ["*"]\ngrammar = "${grammar}"\n`;
  const keys = 'start = "Use"\nignore-case = true\n[[language.names]]\nkind = "job"\nuses = ["Use.name"]\n';
  await play.pickFiles("Open…", {
    "parsling.toml": table("other.ebnf") + table("main.ebnf") + keys + 'defines = ["File.name"]',
  });
  await play.sees(".problem", "undefined job");
  assert.match(await play.verdict(), /^matches Use/);
});
