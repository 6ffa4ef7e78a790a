// Each tab, worked as a user would.

import assert from "node:assert/strict";
import { test } from "node:test";
import { LANGUAGES } from "../src/languages";
import { setUp } from "./setup";

const { open } = setUp();

const WITH_PROBLEMS = ["mistakes", "mismatch", "habits", "columns", "editions", "dangling-else"];

test("every example gives a result, and has problems only where they are its point", async () => {
  const play = await open("lttl");
  for (const { title, examples } of LANGUAGES) {
    await play.click(title, "tab");
    for (const { id } of examples) {
      await play.pick(id);
      const problems = await play.texts(".result .problem");
      assert.equal(problems.length > 0, WITH_PROBLEMS.includes(id), `${title} ${id}: ${problems.join()}`);
      if (!problems.length) await play.find(".output :is(pre, .text:not(:empty), .node)").first().waitFor();
    }
    await play.pick("blank");
    assert.equal(await play.verdict(), "nothing to run yet");
  }
});

test("LTTL: the article's demonstration follows its typed variables", async () => {
  const play = await open("lttl");
  await play.pick("article");
  assert.equal(await play.output(), "OpenDevice = File opened successfully.\nLittle Text Language\nin range\nLARGE");
  const row = (index: number) => play.find(".variable[role=group]").nth(index);
  await row(2).getByLabel("Value").fill("abc");
  await row(2).getByText("not a number").waitFor();
  await row(2).getByLabel("Value").fill("10");
  await row(4).getByLabel("Value").selectOption("small");
  await play.write("Formula", 'G > "9" ? "more" : "less"\nE < "medium" ? "below" : "above"');
  assert.equal(await play.output(), "more\nbelow");
  await row(2).getByLabel("Type").selectOption("text");
  await row(4).getByLabel("Type").selectOption("text");
  await play.settled();
  assert.equal(await play.output(), "less\nabove");
});

test("LTTL: a broken record is marked, and the others have their results", async () => {
  const play = await open("lttl");
  await play.pick("events");
  await play.write("Formula", "upper(name) nme");
  await play.write("Records", '{"name": "😀a"}\n{"name": "😀" x}\n{"name": "c"}');
  assert.equal(await play.output(), "😀A\nC");
  assert.deepEqual(await play.texts(".input .underline"), ["x"]);
  assert.deepEqual(await play.texts(".source .underline"), ["nme"]);
});

const AFTER_EMOJI = [
  { tab: "lttl", field: "Formula", text: '"😀👩‍💻"\n"😀" Custmer', wrong: "Custmer", fixed: '"😀👩‍💻"\n"😀" Customer' },
  { tab: "brace", field: "Template", text: "😀👩‍💻 {uper,😀}", wrong: "uper", fixed: "😀👩‍💻 {upper,😀}" },
  { tab: "lust", field: "Templates", text: "😀👩‍💻 @title:uppr", wrong: "uppr", fixed: "😀👩‍💻 @title:upper" },
  { tab: "lex", field: "Pattern", text: "😀👩‍💻\\d+", wrong: "\\d", fixed: "😀👩‍💻#+" },
  { tab: "xml-name", field: "Names", text: "a😀😀\nb😀!c", wrong: "!", fixed: "a😀😀\nb😀_c" },
  {
    tab: "grammar",
    field: "Grammar",
    text: "S ::= '😀👩‍💻' Wrod\nWord ::= 'a'",
    wrong: "Wrod",
    fixed: "S ::= '😀👩‍💻' Word\nWord ::= 'a'",
  },
];

for (const { tab, field, text, wrong, fixed } of AFTER_EMOJI) {
  test(`${tab}: a mistake after emoji is underlined, found by a click, and fixed by a click`, async () => {
    const play = await open(tab);
    if (tab === "xml-name") await play.choose("Edition", "5");
    await play.write(field, text);
    assert.equal((await play.texts(".source .underline"))[0], wrong);
    await play.find(".result .message").first().click();
    await play.type("§");
    assert.equal(await play.read(field), text.replace(wrong, `§${wrong}`));
    await play.press("Backspace");
    await play.find(".fix").first().click();
    await play.settled();
    assert.equal(await play.read(field), fixed);
    assert.deepEqual(await play.texts(".source .underline"), []);
  });
}

test("Lust: templates are added, named and removed, and an error leads to its own", async () => {
  const play = await open("lust");
  await play.pick("blank");
  await play.write("Templates", "[@name:shout]");
  await play.write("Data", '{"name": "ada"}');
  assert.equal(await play.verdict(), "1 error");
  await play.click("Add template");
  await play.type("shout");
  await play.write("Templates", "@uper!");
  await play.click("main", "tab");
  await play.click(/did you mean upper/);
  assert.equal(await play.read("Templates"), "@upper!");
  assert.equal(await play.output(), "[ADA!]");
  await play.click("Remove");
  assert.equal(await play.verdict(), "1 error");
  await play.click("Undo");
  assert.equal(await play.output(), "[ADA!]");
});

test("patterns: matches are marked in the input, and a mismatch in both texts", async () => {
  const play = await open("lex");
  await play.write("Pattern", "##:##");
  await play.write("Input", "😀 09:15 and\n😀😀 17:40");
  assert.deepEqual(await play.texts(".input .match"), ["09:15", "17:40"]);
  await play.choose("Mode", "on");
  await play.write("Pattern", "😀##:##");
  await play.write("Input", "😀09-15");
  assert.deepEqual(await play.texts(".input .underline"), ["-"]);
  assert.deepEqual(await play.texts(".source .cause"), [":"]);
});

test("XML names: the edition and the production change the verdicts", async () => {
  const play = await open("xml-name");
  await play.write("Names", "a😀\nxml:lang");
  assert.deepEqual(await play.texts(".note"), ["not valid", "valid, qualified, reserved"]);
  assert.match((await play.texts(".help")).join(), /“Edition: fifth”/);
  await play.choose("Edition", "5");
  await play.choose("As", "ncname");
  assert.deepEqual(await play.texts(".note"), ["valid", "not valid"]);
});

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

test("completion and hover come from the language", async () => {
  const play = await open("lttl");
  await play.pick("article");
  await play.write("Formula", '"😀" ');
  await play.type("bet");
  await play.page.getByRole("option", { name: /^beta/ }).click();
  await play.settled();
  assert.equal(await play.output(), "😀Little Transform Language");
  await play.find(".role-variable").hover();
  await play.page.locator(".hover").getByText("Little Transform Language", { exact: true }).waitFor();
});

test("completion finds a name that was begun with a bracket", async () => {
  const play = await open("lttl");
  await play.pick("article");
  await play.write("Formula", '"😀" [bet');
  await play.page.keyboard.press("Control+Space");
  await play.page.getByRole("option", { name: /^beta/ }).click();
  await play.settled();
  assert.equal(await play.output(), "😀Little Transform Language");
});

test("a name leads to its rule or its template", async () => {
  const play = await open("grammar");
  await play.write("Grammar", "S ::= '😀' Word\nWord ::= 'a'");
  await play
    .find(".source .role-type")
    .nth(1)
    .click({ modifiers: ["ControlOrMeta"] });
  await play.find("figure.current figcaption").getByText("Word").waitFor();
  await play.click("Lust", "tab");
  await play.write("Templates", "@field");
  await play.press("Escape", "ControlOrMeta+b");
  await play.bench.getByRole("tab", { name: "field", selected: true }).waitFor();
});

test("warnings can be put away, but an error always shows", async () => {
  const play = await open("grammar");
  await play.pick("dangling-else");
  await play.click("Hide warnings");
  assert.equal(await play.find(".result .problem:visible").count(), 0);
  await play.write("Input", "if");
  assert.equal(await play.find(".result .problem:visible").count(), 1);
});
