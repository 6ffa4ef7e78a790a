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
  await play.click(/^Try/);
  assert.match(await play.read("Input"), /start is None/);
  await play.pick("protobuf");
  assert.equal(await play.verdict(), "matches File");
  await play.write("Input", "message A { optional B.C c = 1; }");
  assert.deepEqual(await play.texts(".result .code"), ["names::undefined"]);
});
