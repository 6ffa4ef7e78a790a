// The Grammar tab, and grammars that read the input of the other tabs.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setUp } from "./setup";

const { open } = setUp();

test("grammar: the start rule, diagrams, conflicts and sentences", async () => {
  const play = await open("grammar");
  await play.write("Grammar", "Pair ::= Word '=' Word | Word\nWord ::= [a-z]+");
  await play.write("Input", "a=bc");
  assert.deepEqual(await play.texts(".result .node"), ["Pair a=bc", "Word a", "Word bc"]);
  await play.find("figcaption").getByText("Word").waitFor();
  assert.deepEqual(await play.texts("figcaption"), ["Pair", "Word"]);
  await play.find("[data-rule=Word]").first().click();
  assert.deepEqual(await play.texts("figure.current figcaption"), ["Word"]);

  await play.click(/LL\(1\)/, "tab");
  assert.match((await play.texts(".views .message")).join(), /Pair is not LL\(1\)/);
  assert((await play.texts("option:checked")).includes("EBNF (guessed)"));
  await play.choose("Start", "Word");
  assert.match(await play.verdict(), /^does not match Word/);
  await play.click("Generate");
  await play
    .find(".verdict")
    .getByText(/^matches Word/)
    .waitFor();
  assert.match(await play.read("Input"), /^[a-z]+$/);
  await play.field("Input").press("ControlOrMeta+z");
  assert.equal(await play.read("Input"), "a=bc");
});

test("grammar: CRLF reaches the parser, and places after it are right", async () => {
  const play = await open("grammar");
  await play.pick("request");
  await play.write("Input", "GET /a HTTP/1.1\nA: b\nC:d\n\n");
  // The space is missing, so its place has no width.
  assert.deepEqual(await play.texts(".input .underline"), [""]);
  await play.press("F8");
  await play.type(" ");
  assert.equal(await play.verdict(), "matches request");
  await play.click("CRLF");
  assert.match(await play.verdict(), /^does not match/);
});

test("the tree and its text are linked both ways", async () => {
  const play = await open("grammar");
  await play.write("Grammar", "Words ::= Word (' ' Word)*\nWord ::= [^ ]+");
  await play.write("Input", "😀😀 two three");
  await play.find(".result .node").nth(2).hover();
  assert.deepEqual(await play.texts(".input .lit"), ["two"]);
  assert.deepEqual(await play.texts(".source .lit"), ["Word"]);
  await play.press("End", "ArrowLeft");
  assert.deepEqual(await play.texts(".result .node[aria-selected=true]"), ["Word three"]);

  await play.find(".result .tree").focus();
  await play.press("ArrowUp", "Enter");
  await play.type("x");
  assert.equal(await play.read("Input"), "😀😀 xtwo three");
  await play.find(".result .tree").focus();
  await play.press("Home", "ArrowLeft");
  assert.equal(await play.find(".result .node").count(), 1);
});

test("a long tree draws only what is in sight, and still follows the cursor", async () => {
  const play = await open("grammar");
  await play.write("Grammar", "Words ::= Word (#xA Word)*\nWord ::= [a-z]+");
  await play.write("Input", `${"word\n".repeat(5000)}last`);
  assert.deepEqual(await play.texts(".result .node[aria-selected=true]"), ["Word last"]);
  assert((await play.find(".result .node").count()) < 100);
});

test("warnings can be put away, but an error always shows", async () => {
  const play = await open("grammar");
  await play.pick("dangling-else");
  await play.click("Hide warnings");
  assert.equal(await play.find(".result .problem:visible").count(), 0);
  await play.write("Input", "if");
  assert.equal(await play.find(".result .problem:visible").count(), 1);
});

test("each notation is recognised, and downloads as a file that is read the same way", async () => {
  const play = await open("grammar");
  for (const [example, notation, file] of [
    ["arithmetic", "EBNF", "main.ebnf"],
    ["json", "ABNF", "main.abnf"],
    ["antlr", "ANTLR", "main.g4"],
    ["gbnf", "GBNF", "main.gbnf"],
    ["manual", "Wirth’s EBNF", "main.ebnf"],
    ["iso", "ISO EBNF", "main.isoebnf"],
    ["bnf", "BNF", "main.bnf"],
    ["rfc", "RFC", "main.rfc.txt"],
  ] as const) {
    await play.pick(example);
    assert.match(await play.verdict(), /^matches \w+$/, example);
    // This GBNF is sound EBNF too, so its example names the notation.
    const shown = example === "gbnf" ? notation : `${notation} (guessed)`;
    assert((await play.texts("option:checked")).includes(shown), example);
    assert.equal((await play.download()).name, file);
  }
  await play.write("Grammar", 'rule = "a" "::=" "b"\n');
  assert.equal((await play.download()).name, "main.abnf");
});

test("the tree shows labels and the names of alternatives", async () => {
  const play = await open("grammar");
  await play.pick("operators");
  await play.write("Input", "1 + 2");
  assert.deepEqual(await play.texts(".result .node .field"), ["left: ", "value: ", "op: ", "right: ", "value: "]);
  assert.deepEqual(await play.texts(".result .node .variant"), [" → Binary", " → Number", " → Number"]);
});

test("a repaired tree marks what is missing and what does not fit, and the input offers the fix", async () => {
  const play = await open("grammar");
  await play.write("Input", "(1 + 2");
  assert.deepEqual(await play.texts(".result .node.missing"), ["missing ')' "]);
  await play.find(".fix").first().click();
  await play.settled();
  assert.equal(await play.verdict(), "matches Sum");

  await play.write("Input", "1 + 2 §§ + 3");
  assert.deepEqual(await play.texts(".result .node.error"), ["does not fit §§"]);
  await play.find(".input .underline").hover();
  await play.page.locator(".hover .fix").first().click();
  await play.settled();
  assert.equal(await play.verdict(), "matches Sum");
});

test("a grammar takes rules from its other files, and an error leads to its file", async () => {
  const play = await open("grammar");
  await play.pick("blank");
  await play.write("Grammar", "Pair ::= word '=' word\n@import 'words.abnf'");
  await play.write("Input", "a=bc");
  assert.match((await play.texts(".help")).join(), /“Add file”/);
  await play.click("Add file");
  await play.type("words.abnf");
  await play.write("Grammar", "word = 1*ALPA\n");
  await play.click("main", "tab");
  await play.find(".fix").first().click();
  await play.settled();
  assert.equal(await play.read("Grammar"), "word = 1*ALPHA\n");
  assert.equal(await play.verdict(), "matches Pair");
});

test("Start and Skip say so while the grammar lacks their rules", async () => {
  const play = await open("grammar");
  await play.write("Grammar", "Pair ::= Word '=' Word\nWord ::= [a-z]\nGap ::= ' '");
  await play.choose("Start", "Word");
  await play.choose("Skip", "Gap");
  await play.write("Grammar", "Other ::= 'x'");
  await play.write("Input", "x");
  assert.equal(await play.verdict(), "matches Other");
  assert((await play.texts("option:checked")).includes("Word (no such rule now)"));
});

test("“No sentence was made” goes when the grammar is mended", async () => {
  const play = await open("grammar");
  await play.write("Grammar", "S ::= T");
  await play.click("Generate");
  await play.notice("No sentence was made").waitFor();
  await play.write("Grammar", "S ::= 't'");
  assert.equal(await play.notice("No sentence").count(), 0);
});

test("the labels of a problem read as sentences in the order in which they are shown", async () => {
  const play = await open("grammar");
  await play.write("Grammar", "S ::= 'a' 'b' | 'a' 'c'\nT ::= 'a'? 'a'");
  await play.click(/LL\(1\)/, "tab");
  await play.sees(".views .message", "S is not");
  const firstLabels = await play.texts(".views .problem .title + .label .says");
  assert(firstLabels.length > 0);
  for (const label of firstLabels) assert.doesNotMatch(label, /^(or|and) /);
});

test("LTTL, brace calls and Lust read their input with a grammar", async () => {
  const play = await open("lttl");
  const grammar = "Pairs ::= Pair (',' Pair)*\nPair ::= key:Word '=' value:Word\nWord ::= [a-z]+";
  for (const [tab, source, text, input] of [
    ["LTTL", "Formula", 'value " " upper(key)', "Records"],
    ["Brace calls", "Template", "{value} {upper,{key}}", "Records"],
  ] as const) {
    await play.click(tab, "tab");
    await play.pick("blank");
    await play.write(source, text);
    await play.write(input, "a=b,c=d");
    await play.click("Read with a grammar");
    await play.write("Grammar", grammar);
    await play.write(input, "");
    assert.equal(await play.verdict(), "no input yet");
    await play.write(input, "a=b,c=d");
    await play.choose("Record", "Pair");
    assert.equal(await play.output(), "b A\nd C");
    assert.deepEqual((await play.texts(".views .node .field")).slice(0, 2), ["key: ", "value: "]);
    await play.write(input, "a=b,c");
    assert.match(await play.verdict(), /^does not match Pairs/);
  }
  await play.click("Lust", "tab");
  await play.pick("blank");
  await play.write("Templates", "$value.text is $key.text");
  await play.write("Data", "a=b");
  await play.click("Read with a grammar");
  await play.write("Grammar", "Pair ::= key:WORD '=' value:WORD\nWORD ::= [a-z]+");
  assert.equal(await play.output(), "b is a");
});
