// What only `parsling play` has: its flags, its files, and a server that can be slow or gone.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type TestContext, test } from "node:test";
import type { Route } from "playwright-core";
import { setUp } from "../setup";

const { open, ownServer } = setUp();

/** Gives a function that writes a file into a folder of the test's own, and returns its path. */
function fileMaker(context: TestContext) {
  const folder = mkdtempSync(join(tmpdir(), "parsling-"));
  context.after(() => rmSync(folder, { recursive: true }));
  return (name: string, text: string) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
}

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
  assert.match((await play.texts(".problem")).join(), /larger than 2000 bytes; parsling play --max-request/);
});

test("files open in their tabs, and edits to an older version hide no newer one", async (context) => {
  const file = fileMaker(context);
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
  await play.pickSaved(/f.lttl/);
  assert.equal(await play.output(), "edited y");
});

test("a grammar with two inputs is one grammar, with one set of settings", async (context) => {
  const file = fileMaker(context);
  const grammar = "ITEM ::= [a-z]\nList ::= ITEM (',' ITEM)*\nBlank ::= ' '\n";
  const files = [file("list.ebnf", grammar), file("good.txt", "a, b"), file("bad.txt", "a, 1")];
  const play = await open("", {}, await ownServer([...files, "--start", "List", "--skip", "Blank"]));
  assert.equal(await play.verdict(), "matches List");
  await play.click(/bad.txt/, "tab");
  assert.match(await play.verdict(), /^does not match List/);
  const edited = grammar.replace("','", "';'");
  await play.write("Grammar", edited);
  await play.click(/good.txt/, "tab");
  assert.match(await play.verdict(), /^does not match List/);
  assert.deepEqual(await play.download(), { name: "list.ebnf", text: edited });
});
