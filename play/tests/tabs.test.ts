// Each tab, worked as a user would.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setUp } from "./setup";

const { open } = setUp();

const WITH_PROBLEMS = ["mistakes", "mismatch", "habits", "columns", "editions", "dangling-else", "python"];

test("every example gives a result, and has problems only where they are its point", async () => {
  const play = await open("lttl");
  for (const title of await play.languages()) {
    await play.click(title, "tab");
    for (const id of await play.examples()) {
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

test("completion and hover come from the language", async () => {
  const play = await open("lttl");
  await play.pick("article");
  await play.write("Formula", '"😀" ');
  await play.type("bet");
  await play.completions.getByRole("option", { name: /^beta/ }).click();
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
  await play.completions.getByRole("option", { name: /^beta/ }).click();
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

test("Enter makes a new line, and only Tab or an arrow key takes a completion", async () => {
  const play = await open("grammar");
  const offered = () =>
    play.completions
      .getByRole("option", { name: /^Assignment/ })
      .and(play.page.locator("li"))
      .waitFor();
  await play.pick("blank");
  await play.field("Grammar").focus();
  await play.type("Assignment ::= Name '=' Value\nValue ::= Int");
  await play.page.waitForTimeout(500);
  await play.press("Enter");
  await play.type("Name ::= Ass");
  await offered();
  await play.press("Enter");
  await play.type("A ::= Ass");
  await offered();
  await play.press("Tab", "Enter");
  await play.type("B ::= Ass");
  await offered();
  await play.press("ArrowDown", "Enter");
  assert.deepEqual((await play.read("Grammar")).split("\n").slice(1), [
    "Value ::= Int",
    "Name ::= Ass",
    "A ::= Assignment",
    "B ::= Assignment",
  ]);
});

test("XML names: a character is named in words, rows differ by verdict, and the tree follows “As”", async () => {
  const play = await open("xml-name");
  await play.write("Names", "svg:rect\n2nd\na\u00A0b");
  const messages = (await play.texts(".result .message")).join();
  assert.match(messages, /U\+0032, a digit,.*U\+00A0, a no-break space,/);
  const marks = await play
    .find(".output .row .note")
    .evaluateAll((rows) => rows.map((row) => getComputedStyle(row, "::before").content));
  assert.notEqual(marks[0], marks[1]);
  assert.equal(marks[1], marks[2]);
  await play.write("Names", "svg:rect");
  const asName = await play.texts(".views .node .rule");
  await play.choose("As", "qname");
  assert.notDeepEqual(await play.texts(".views .node .rule"), asName);
  assert((await play.texts(".views .node .rule")).includes("QName"));
});
