// No work is lost: not by a reload, a slip of the mouse, another window or another version.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { setUp } from "./setup";

const { open } = setUp();

test("work survives a reload and a look at another example, and a reset can be undone", async () => {
  const play = await open("brace");
  await play.pick("names");
  await play.write("Template", "mine {name}");
  await play.pick("letters");
  await play.pick("names");
  await play.reload();
  assert.equal(await play.output(), "mine order line");
  await play.click("Reset");
  assert.match(await play.output(), /^pub struct/);
  await play.click("Undo");
  await play.reload();
  assert.equal(await play.output(), "mine order line");
});

test("a double click on Reset moves nothing, and Undo still brings the work back", async () => {
  const play = await open("lttl");
  await play.write("Formula", '"mine"');
  const reset = play.bench.getByRole("button", { name: "Reset" });
  const before = await play.find(".source").boundingBox();
  await reset.dblclick();
  await play.notice("Removed your changes").waitFor();
  assert.deepEqual(await play.find(".source").boundingBox(), before);
  await play.click("Undo");
  assert.equal(await play.read("Formula"), '"mine"');
});

test("a double click removes one variable, and Undo goes back through all entries and tabs", async () => {
  const play = await open("lttl");
  const names = () => play.field("Name").evaluateAll((all: HTMLInputElement[]) => all.map(({ value }) => value[0]));
  const remove = play.bench.getByRole("button", { name: "Remove this variable" }).first();
  await play.pick("article");
  await remove.dblclick();
  assert.equal((await names()).join(""), "bgdez");
  await remove.press("Enter");
  await play.pick("log");
  await play.click("Grammar", "tab");
  await play.write("Input", "1");
  await play.click("Reset");
  await play.click("Patterns", "tab");

  await play.click("Undo");
  assert.equal(await play.read("Input"), "1");
  await play.click("Undo");
  assert.equal((await names()).join(""), "bgdez");
  await play.click("Undo");
  assert.equal((await names()).join(""), "abgdez");
  assert(await play.page.getByRole("button", { name: "Undo" }).isDisabled());
});

test("a quick click on another removing button is no half of a double click", async () => {
  const play = await open("lttl");
  await play.pick("article");
  const remove = await play.bench.getByRole("button", { name: "Remove this variable" }).first().boundingBox();
  const reset = await play.bench.getByRole("button", { name: "Reset" }).boundingBox();
  assert(remove && reset);
  for (const { x, y, width, height } of [remove, reset]) await play.page.mouse.click(x + width / 2, y + height / 2);
  assert.match((await play.notice("Removed").textContent()) ?? "", /Removed your changes/);
});

test("undoing a reset keeps what was typed since, too", async () => {
  const play = await open("lttl");
  await play.write("Formula", '"first"');
  await play.click("Reset");
  await play.write("Formula", '"second"');
  await play.click("Undo");
  assert.equal(await play.read("Formula"), '"first"');
  await play.pickSaved(/as edited after its reset/);
  assert.equal(await play.read("Formula"), '"second"');
});

/** Opens the page on what that release left in the browser's storage. */
async function openSavedBy(release: string) {
  const play = await open("lttl");
  const stored = JSON.parse(readFileSync(new URL(`saved-by-${release}.json`, import.meta.url), "utf8")) as object;
  await play.page.evaluate((stored) => void Object.assign(localStorage, stored), stored);
  await play.reload();
  return play;
}

test("what 0.1.0 saved opens whole", async () => {
  const play = await openSavedBy("0.1.0");
  assert.equal(await play.output(), "ADA is large\nGRACE is small");
  await play.click("Lust", "tab");
  assert.equal(await play.output(), "<ADA!>");
  await play.click("Grammar", "tab");
  await play.field("Tokens").fill("Word");
  await play.sees(".verdict", "matches Pair");
  assert.equal(await play.read("Input"), "a = b");
  await play.pickSaved(/digits.abnf/);
  assert.equal(await play.verdict(), "matches n");
  await play.write("Input", "345");
  await play.reload();
  assert.deepEqual([await play.read("Grammar"), await play.read("Input")], ["n = 1*DIGIT\n", "345"]);
});

test("what 0.2.0 saved opens whole", async () => {
  const play = await openSavedBy("0.2.0");
  assert.equal(await play.output(), "b A\nd C");
  await play.click("Brace calls", "tab");
  assert.equal(await play.output(), "ADA 3.0\nGRACE 4");
  await play.click("Grammar", "tab");
  assert.deepEqual([await play.read("Input"), await play.verdict()], ["a = b", "matches Pair"]);
  await play.click(/input1/, "tab");
  assert.deepEqual([await play.read("Input"), await play.verdict()], ["a = 1", "does not match Pair · 1 error"]);
  await play.click("words.abnf", "tab");
  assert.equal(await play.read("Grammar"), "word = 1*ALPHA\n");
});

test("a second window takes over the edits of the first", async () => {
  const play = await open("lttl");
  const other = await play.page.context().newPage();
  await other.goto(play.page.url());
  await other.getByText("1041: Ada Lovelace").waitFor();
  await play.write("Records", "");
  await play.write("Formula", 'upper("from the first")');
  await other.getByText("FROM THE FIRST", { exact: true }).waitFor();
});

for (const stored of [
  '{"version": 3, "title": "later", "work": {}}',
  '{"version": 1, "title": "x", "work": {}}',
  "{cut o",
]) {
  test(`stored work that cannot be read is kept until it is discarded: ${stored}`, async () => {
    const key = "parsling.work/lttl/orders";
    const play = await open("lttl");
    const inStorage = () => play.page.evaluate((key) => localStorage.getItem(key), key);
    await play.page.evaluate(({ key, stored }) => localStorage.setItem(key, stored), { key, stored });
    await play.page.reload();
    await play.page.getByText("cannot be read").waitFor();
    await play.write("Formula", '"new"');
    assert.equal(await inStorage(), stored);
    await play.click("Discard");
    assert.match((await inStorage()) ?? "", /"version":2.*new/);
  });
}

test("a full storage is said", async () => {
  const play = await open("lttl");
  await play.page.evaluate(() => {
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try {
        for (let count = 0; ; count++) localStorage.setItem(`${size}-${count}`, "x".repeat(size));
      } catch {
        continue;
      }
    }
  });
  await play.write("Formula", '"new"');
  await play.page.getByText("not being saved").waitFor();
});

test("Ctrl+Z on a button brings back what Generate replaced, and touches no other tab", async () => {
  const play = await open("lttl");
  await play.write("Records", "");
  await play.type("my records");
  await play.click("Grammar", "tab");
  await play.write("Grammar", "S ::= 'generated'");
  await play.write("Input", "typed");
  await play.click("Generate");
  await play.sees(".verdict", "matches S");
  await play.press("ControlOrMeta+z", "ControlOrMeta+z", "ControlOrMeta+z", "ControlOrMeta+z");
  assert.equal(await play.read("Input"), "typed");
  await play.click("LTTL", "tab");
  assert.equal(await play.read("Records"), "my records");
});

test("a second input can be added, and the first stays", async () => {
  const play = await open("grammar");
  await play.write("Input", "1");
  await play.click("Add input");
  await play.write("Input", "2");
  await play.click("input", "tab");
  assert.equal(await play.read("Input"), "1");
});
