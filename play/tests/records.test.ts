// Records and variables, which the tabs for LTTL and brace calls share.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { inPageTerms } from "../src/help";
import { lttl } from "../src/languages/lttl";
import { setUp } from "./setup";

const { open } = setUp();

test("a table shows what was guessed, and each guess can be set", async () => {
  const play = await open("lttl");
  const headerLine = play.bench.getByRole("spinbutton", { name: "Header line" });
  await play.write("Formula", "name");
  await play.write("Records", 'Staff in 2026\n\nname;team\n"Ada";one\n"Grace";two');
  assert.equal(await play.output(), "Ada\nGrace");
  assert((await play.texts("option:checked")).includes("semicolon (guessed)"));
  assert.equal(await headerLine.getAttribute("placeholder"), "3 (guessed)");
  await play.click("No quotes", "checkbox");
  assert.equal(await play.output(), '"Ada"\n"Grace"');

  await play.write("Records", "a;b|c\nd;e|f");
  await play.write("Formula", "column_2");
  await headerLine.fill("0");
  await play.choose("Separator", "|");
  assert.equal(await play.output(), "c\nf");
});

test("each flag that a message about records names becomes a control, or is left out", () => {
  const folder = new URL("../../src/records/", import.meta.url);
  const code = readdirSync(folder).map((name) => readFileSync(new URL(name, folder), "utf8"));
  const flags =
    code
      .join()
      .replace(/\/\/.*/g, "")
      .match(/`--[a-z-]*[a-z]( [^`]+)?`/g) ?? [];
  assert(flags.length > 5);
  for (const flag of flags) {
    assert.doesNotMatch(
      inPageTerms(`it failed; pass ${flag}`, lttl.options, () => ""),
      /--/,
    );
  }
});

test("a run that was cut short does not look like a whole one", async () => {
  const play = await open("lttl");
  const colour = () => play.find(".verdict").evaluate((verdict) => getComputedStyle(verdict).color);
  const whole = await colour();
  await play.write("Formula", "a");
  await play.write("Records", `a,b\n${"1,2\n".repeat(1001)}`);
  assert.equal(await play.verdict(), "stopped after 1000 records");
  assert.notEqual(await colour(), whole);
});

test("a value survives an edit of its members, and a pass through another type", async () => {
  const play = await open("lttl");
  const row = (index: number) => play.find(".variable[role=group]").nth(index);
  await play.pick("article");
  await play.write("Formula", 'B " " E');
  await row(4).getByLabel("Members").fill("");
  await row(4).getByLabel("Members").pressSequentially("tiny, large, huge");
  await row(1).getByLabel("Type").selectOption("boolean");
  await row(1).getByLabel("Type").selectOption("text");
  await play.settled();
  assert.equal(await play.output(), "Little Transform Language large");
});

test("two variables with one name or synonym are told of", async () => {
  const play = await open("lttl");
  await play.pick("article");
  await play.write("Formula", "B");
  await play.field("Name").nth(2).fill("gamma, B");
  await play.settled();
  assert.deepEqual(await play.texts(".doubt"), ["B also names row 2; this row wins"]);
  assert.equal(await play.output(), "42");
});
