// What holds for the whole page: text stays text, and all is within reach of the keyboard and in sight.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setUp } from "./setup";

const { open } = setUp();

const MARKUP = "</text></svg><img id=planted src=x onerror=alert(1)>&amp;";

test("markup in every field stays text", async () => {
  const play = await open("lttl");
  const staysText = async (selector: string, expected = MARKUP) => {
    await play.find(selector).filter({ hasText: expected }).first().waitFor();
    assert.equal(await play.page.locator("#planted, [onerror]").count(), 0);
  };
  for (const [tab, field, text] of [
    ["LTTL", "Formula", `"${MARKUP}" [${MARKUP}] line`],
    ["Brace calls", "Template", `${MARKUP}{${MARKUP}}{line}`],
  ] as const) {
    await play.click(tab, "tab");
    await play.pick("blank");
    await play.write("Records", "a line");
    await play.write(field, text);
    await staysText(".message");
    await play.click("Add variable");
    await play.field("Name").fill(MARKUP);
    await play.choose("Type", "enumeration");
    await play.field("Members").fill(MARKUP);
    await play.choose("Format", "lines");
    await play.write("Records", MARKUP);
    await staysText(".output", MARKUP.repeat(3));
    await staysText(".node");
  }
  await play.click("Lust", "tab");
  await play.write("Templates", `${MARKUP}$title`);
  await play.write("Data", `title: "${MARKUP}"`);
  await staysText(".output", MARKUP.repeat(2));
  await play.click("Add template");
  await play.field("Name").fill(MARKUP);
  await staysText(".files");
  await play.click("Remove");
  await play.page.locator(".notice").filter({ hasText: MARKUP }).waitFor();

  await play.click("Patterns", "tab");
  await play.write("Pattern", MARKUP.replace(/[()]/g, "\\$&"));
  await play.write("Input", MARKUP);
  await staysText(".output");

  await play.click("XML names", "tab");
  await play.write("Names", MARKUP);
  await staysText(".output");

  await play.click("Grammar", "tab");
  await play.write("Grammar", `S ::= '${MARKUP}'`);
  await play.write("Input", MARKUP);
  await staysText(".result .node");
  await staysText("figure text");
  await play.click("Sets", "tab");
  await staysText(".sets", "<");
  await play.find(".source .role-type").hover();
  await play.page.locator(".hover").filter({ hasText: MARKUP }).waitFor();
  await play.field("Tokens").fill(MARKUP);
  await staysText(".message");
});

test("the keyboard alone changes tab, finds the mistakes and fixes them", async () => {
  const play = await open("lttl");
  await play.press("Tab", "ArrowRight", "ArrowRight", "Tab", "Tab", "m");
  assert.equal(await play.verdict(), "2 errors");
  await play.press("F8", "F8", "Control+.");
  assert.equal(await play.read("Template"), "Dear {uper,{customer}}, order {Order} is on its way.");
  await play.press("Control+.");
  assert.equal(await play.verdict(), "3 records");
  await play.press("Tab");
  assert.equal(await play.find(".cm-content:focus").count(), 0);
});

test("at 400 px no tab is wider than the window, and the theme can be chosen", async () => {
  const play = await open("lttl", { viewport: { width: 400, height: 800 } });
  for (const title of await play.languages()) {
    await play.click(title, "tab");
    await play.pick((await play.examples()).at(-1) ?? "");
    assert((await play.page.evaluate(() => document.documentElement.scrollWidth)) <= 400, title);
  }
  const background = () => play.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await play.page.getByLabel("Theme").selectOption("dark");
  await play.reload();
  assert.notEqual(await background(), light);
});

test("with a long list of conflicts open, the input is a few presses of Tab away", async () => {
  const play = await open("grammar");
  const rules = Array.from({ length: 30 }, (_, index) => `R${index} ::= 'a' 'b' | 'a' R${index + 1}`);
  await play.write("Grammar", [...rules, "R30 ::= 'z'"].join("\n"));
  await play.click(/LL\(1\)/, "tab");
  await play.sees(".views .message", "R29");
  let presses = 0;
  for (; !(await play.find(".input .cm-content:focus").count()) && presses < 12; presses++) await play.press("Tab");
  assert(presses < 12);
});

test("a long name is in sight in its field, and so is the tab of a new template", async () => {
  const play = await open("lust");
  for (let count = 0; count < 12; count++) {
    await play.click("Add template");
    await play.page.keyboard.insertText(`declaration_of_part_${count}`);
  }
  const isClipped = (field: HTMLElement) => field.scrollWidth > field.clientWidth;
  assert.equal(await play.field("Name").evaluate(isClipped), false);
  const isOnTop = (tab: HTMLElement) => {
    const { x, y, width, height } = tab.getBoundingClientRect();
    return tab.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  };
  assert(await play.find(".source [role=tab][aria-selected=true]").evaluate(isOnTop));

  await play.click("LTTL", "tab");
  await play.field("Name").fill("order_limit, threshold");
  assert.equal(await play.field("Name").evaluate(isClipped), false);
});

test("an empty input is not an error", async () => {
  const play = await open("grammar");
  for (const [tab, field] of [
    ["Grammar", "Input"],
    ["LTTL", "Records"],
    ["Lust", "Data"],
    ["Patterns", "Input"],
  ] as const) {
    await play.click(tab, "tab");
    await play.write(field, "");
    // Templates can be applied to no data at all.
    assert.match(await play.verdict(), tab === "Lust" ? /^\d+ lines$/ : /^no input yet/, tab);
    assert.equal(await play.find(".result .error").count(), 0, tab);
  }
});
