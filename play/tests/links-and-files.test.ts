// Work that comes from outside the page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import type { Playground } from "./playground";
import { setUp } from "./setup";

const { open } = setUp();

async function share(play: Playground): Promise<string> {
  await play.click("Share");
  return play.page.getByRole("textbox", { name: "Link" }).inputValue();
}

test("a link carries all files, the input and the settings to another browser", async () => {
  const play = await open("grammar");
  await play.pick("imports");
  await play.write("Input", '2026-01-31: "😀"');
  await play.choose("Start", "Entry");
  const other = await open(new URL(await share(play)).hash.slice(1));
  await other.sees(".verdict", "matches Entry");
  assert.equal(await other.read("Input"), '2026-01-31: "😀"');
  await other.reload();
  assert.equal(await other.entry(), "Several files (link)");
});

test("a link overwrites neither the example that it came from, nor edits made after it was opened", async () => {
  const play = await open("grammar");
  await play.write("Input", "1");
  const link = await share(play);
  await play.write("Input", "2");
  await play.page.goto(link);
  await play.seesEntry("(link)");
  assert.equal(await play.read("Input"), "1");
  await play.write("Input", "3");
  await play.page.goto(link);
  await play.seesEntry("copy 2");
  assert.equal(await play.read("Input"), "1");
  await play.reload();
  await play.pickSaved(/\(link\)$/);
  assert.equal(await play.read("Input"), "3");
  await play.pick("arithmetic");
  assert.equal(await play.read("Input"), "2");
});

for (const [cause, data] of [
  ["damaged or cut short", deflateSync(JSON.stringify({ title: "a long title" })).subarray(0, 12)],
  ["from a later version", deflateSync('{"version": 3, "title": "", "work": {}}')],
  ["more than 8 MiB", deflateSync(" ".repeat(9 << 20))],
] as const) {
  test(`a link that cannot be opened says why: ${cause}`, async () => {
    const play = await open(`grammar/${data.toString("base64url")}`);
    await play.notice(cause).waitFor();
    assert.equal(await play.verdict(), "matches Sum");
  });
}

test("picked files become work of their own, whatever their order and encoding", async () => {
  const play = await open("lttl");
  await play.pickFiles("Open…", {
    "good.txt": Buffer.from("\uFEFFa=é", "utf16le"),
    "words.ebnf": "\uFEFFWord ::= [a-zé]+\r\n",
    "pair.ebnf": "Pair ::= Word '=' Word\n@import 'parts/words.ebnf'\n",
  });
  await play.sees(".verdict", "matches Pair");
  assert.deepEqual(await play.texts(".source [role=tab]"), ["pair.ebnf", "parts/words.ebnf"]);
  await play.reload();
  assert.equal(await play.read("Input"), "a=é");
});

test("a file that is not text is refused by name", async () => {
  const play = await open("grammar");
  await play.pickFiles("Open…", { "old.ebnf": Buffer.from("S ::= 'é'", "latin1") });
  await play.notice(/“old.ebnf” cannot be opened: it is not saved as UTF-8/).waitFor();
});

test("a dropped import or input joins the work at hand, and replaces nothing", async () => {
  const play = await open("grammar");
  await play.write("Grammar", "Pair ::= Word '=' Word\n@import 'words.ebnf'");
  await play.write("Input", "a=b");
  await play.drop(".source .cm-content", { "words.ebnf": "Word ::= [a-z]+" });
  await play.sees(".verdict", "matches Pair");
  await play.drop(".input .cm-content", { "bad.txt": "a=" });
  await play.sees(".verdict", "does not match");
  await play.click("input", "tab");
  assert.equal(await play.read("Input"), "a=b");
});
