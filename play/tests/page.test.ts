// What holds for the whole page: text stays text, work is kept, and answers keep their order.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import type { Route } from "playwright-core";
import { LANGUAGES } from "../src/languages";
import { setUp } from "./setup";

const { open, ownServer } = setUp();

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
  await staysText(".templates");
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

test("work survives a reload and a look at another example, and a reset can be undone", async () => {
  const play = await open("brace");
  await play.pick("names");
  await play.write("Template", "mine {name}");
  await play.pick("letters");
  await play.pick("names");
  await play.page.reload();
  await play.settled();
  assert.equal(await play.output(), "mine order line");
  await play.click("Reset");
  assert.match(await play.output(), /^pub struct/);
  await play.click("Undo");
  await play.page.reload();
  await play.settled();
  assert.equal(await play.output(), "mine order line");
});

test("an edit after a reset ends the offer to undo it", async () => {
  const play = await open("lttl");
  await play.write("Formula", '"first"');
  await play.click("Reset");
  assert.equal(await play.page.getByRole("button", { name: "Undo" }).count(), 1);
  await play.write("Formula", '"second"');
  assert.equal(await play.page.getByRole("button", { name: "Undo" }).count(), 0);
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
  '{"version": 2, "title": "later", "work": {}}',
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
    assert.match((await inStorage()) ?? "", /"version":1.*new/);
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

test("a slow answer never replaces a newer one, and its fixes do not touch a newer text", async () => {
  const play = await open("lttl");
  await play.write("Records", "");
  await play.write("Formula", "limt");
  const held = new Promise<Route>((hold) => {
    void play.page.route("**/ask", (route) => {
      if (/slow.*"ask":"run"/.test(route.request().postData() ?? "")) hold(route);
      else void route.continue();
    });
  });
  await play.enter("Formula", '"slow one"');
  const slow = await held;
  await play.find(".fix").first().click();
  assert.equal(await play.read("Formula"), '"slow one"');
  await play.write("Formula", '"quick one"');
  await slow.continue();
  await play.page.waitForTimeout(300);
  assert.equal(await play.output(), "quick one");
});

test("a lost server is said, and the page catches up when it is back", async () => {
  const server = await ownServer();
  const play = await open("lttl", {}, server);
  await play.pick("blank");
  await server.stop();
  await play.enter("Formula", '"meanwhile"');
  await play.page.getByText(`parsling play --port ${new URL(server.address).port}`).waitFor();
  await ownServer([], new URL(server.address).port);
  await play.settled();
  assert.equal(await play.output(), "meanwhile");
  assert.equal(await play.page.locator(".notice").count(), 0);
});

test("a refusal names its limit", async () => {
  const play = await open("lex", {}, await ownServer(["--max-request", "2000"]));
  await play.write("Input", "x".repeat(3000));
  assert.match((await play.texts(".problem")).join(), /larger than 2000 bytes; --max-request/);
});

test("files open in their tabs, and edits to an older version hide no newer one", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "parsling-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const file = (name: string, text: string) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const files = [
    file("a.abnf", "n = 1*DIGIT\r\n"),
    file("n.txt", "12"),
    file("f.lttl", "upper(a)\n"),
    file("r.csv", "a,b\nx,y\n"),
  ];
  const server = await ownServer(files);
  const play = await open("", {}, server);
  assert.equal(await play.verdict(), "matches n");
  await play.click("LTTL", "tab");
  assert.equal(await play.output(), "X");
  await play.write("Formula", '"edited " b');

  await server.stop();
  file("f.lttl", '"newer " a\n');
  await ownServer(files, new URL(server.address).port);
  await play.page.goto(server.address);
  await play.click("LTTL", "tab");
  assert.equal(await play.output(), "newer x");
  await play.pick((await play.find('optgroup[label="Earlier work"] option').getAttribute("value")) ?? "");
  assert.equal(await play.output(), "edited y");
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
  const play = await open("lttl", { viewport: { width: 400, height: 800 }, colorScheme: "dark" });
  for (const { title, examples } of LANGUAGES) {
    await play.click(title, "tab");
    await play.pick(examples.at(-1)?.id ?? "");
    assert.equal(await play.page.evaluate(() => document.documentElement.scrollWidth), 400, title);
  }
  const background = () => play.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const dark = await background();
  await play.page.getByLabel("Theme").selectOption("light");
  await play.page.reload();
  await play.settled();
  assert.notEqual(await background(), dark);
});
