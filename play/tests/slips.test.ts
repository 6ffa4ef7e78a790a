// What a hand does besides the plain way: double clicks, second thoughts, and files in any order.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setUp } from "./setup";

const { open } = setUp();
const WORDS = "Pair ::= Word '=' Word\nWord ::= [a-z]+";

test("a result can be downloaded, and copying keeps its empty rows", async () => {
  const play = await open("lttl");
  await play.pick("blank");
  await play.write("Formula", "a");
  await play.write("Records", "a,b\n1,x\n,y\n3,z");
  assert.equal((await play.download("Download the result")).text, "1\n\n3\n");
  const copied = await play.find(".output .rows").evaluate((rows) => {
    getSelection()?.selectAllChildren(rows);
    const event = new ClipboardEvent("copy", { bubbles: true, cancelable: true, clipboardData: new DataTransfer() });
    rows.dispatchEvent(event);
    return event.clipboardData?.getData("text/plain");
  });
  assert.equal(copied, "1\n\n3");
});

test("the second half of a double click applies no further fix", async () => {
  const play = await open("grammar");
  await play.pick("mistakes");
  await play.find(".fix").first().click();
  await play.settled();
  const once = await play.read("Input");
  await play.find(".fix").first().dispatchEvent("click", { detail: 2 });
  assert.equal(await play.read("Input"), once);
});

test("Start outlasts a moment without its rule", async () => {
  const play = await open("grammar");
  await play.write("Grammar", WORDS);
  await play.write("Input", "a");
  await play.choose("Start", "Word");
  await play.write("Grammar", "");
  await play.write("Grammar", WORDS);
  assert.match(await play.verdict(), /^matches Word/);
});

test("Undo takes Generate back in each input, and a reload stays at the input in sight", async () => {
  const play = await open("grammar");
  await play.write("Grammar", "Word ::= [x-z]+");
  for (const text of ["first", "second"]) {
    if (text === "second") await play.click("Add input");
    await play.write("Input", text);
    await play.click("Generate");
    await play.sees(".verdict", /^matches/);
  }
  await play.click("Undo");
  assert.equal(await play.read("Input"), "second");
  await play.click("Undo");
  assert.equal(await play.read("Input"), "first");
  assert.equal(await play.find(".input [role=tab]").count(), 2);
  await play.click("input1", "tab");
  await play.reload();
  assert.equal(await play.read("Input"), "second");
});

test("a parser is the main file whichever comes first, and another can be made so", async () => {
  const play = await open("grammar");
  await play.pick("blank");
  await play.write("Input", "a");
  await play.pickFiles("Open file…", {
    "L.g4": "lexer grammar L;\nA : 'a' ;",
    "P.g4": "parser grammar P;\noptions { tokenVocab = L; }\ntop : A EOF ;",
  });
  await play.sees(".verdict", "matches top");
  await play.click("L.g4", "tab");
  await play.click("Make main");
  assert.deepEqual(await play.texts(".source [role=tab]"), ["L.g4", "P.g4"]);
});

test("a formula, a grammar and a log that are opened together are one piece of work", async () => {
  const play = await open("lttl");
  await play.pickFiles("Open…", {
    "a.log": "ab=cd",
    "pair.ebnf": "Pair ::= key:[a-z]+ '=' Word\nWord ::= [a-z]+",
    "a.lttl": "upper(Word)",
  });
  await play.sees(".output", "CD");
});

test("pasted JSON Lines and YAML are known by their content", async () => {
  const play = await open("lttl");
  await play.pick("blank");
  await play.write("Formula", "a");
  await play.bench.getByRole("spinbutton", { name: "Header line" }).fill("1");
  await play.write("Records", 'Export of Monday\n{"a": 1, "b": 2}\n{"a": 3, "b": 4}');
  assert.equal(await play.output(), "1\n3");
  await play.click("Lust", "tab");
  await play.pick("blank");
  await play.write("Templates", "$a");
  for (const first of ["$schema: x", "_id: 1", '"b": 2']) {
    await play.write("Data", `${first}\na: yes!`);
    assert.equal(await play.output(), "yes!");
  }
});

test("the warning of full storage stays while any edit is unsaved", async () => {
  const play = await open("lex");
  await play.page.evaluate(`{
    const setItem = Storage.prototype.setItem;
    Storage.prototype.setItem = function (key, value) {
      if (value.includes("too much")) throw new Error("full");
      setItem.call(this, key, value);
    };
  }`);
  await play.write("Pattern", "too much");
  await play.pick("blank");
  await play.write("Pattern", "little");
  assert.equal(await play.notice("not being saved").count(), 1);
});

test("two saved versions of a file have names of their own", async () => {
  const play = await open("lex");
  for (const text of ["one", "two"]) {
    await play.pickFiles("Open…", { "a.lex": text });
    await play.sees(".source .cm-line", text);
  }
  assert.deepEqual(await play.texts('optgroup[label="Saved in this browser"] option'), ["a.lex", "a.lex, version 2"]);
});

test("help names the controls of the page", async () => {
  const play = await open("grammar");
  await play.write("Grammar", "Lines ::= ([a-z]+ #xD #xA)+");
  await play.write("Input", "a\nb\n");
  assert.match((await play.texts(".result .help")).join(), /press “LF” above the input/);
  await play.click("Patterns", "tab");
  await play.write("Pattern", "^a");
  assert.doesNotMatch((await play.texts(".result .problem")).join(), /--anchored/);
});

test("the input is one key from the grammar, and has room in a small window", async () => {
  const play = await open("grammar");
  await play.page.setViewportSize({ width: 960, height: 600 });
  await play.field("Grammar").focus();
  await play.press("Tab", "Enter");
  assert(await play.field("Input").evaluate((field) => field === document.activeElement));
  assert(((await play.find(".input .editor").boundingBox())?.height ?? 0) > 3 * 21);
});
