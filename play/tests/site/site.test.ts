// What only the static site has: a worker that can be stopped, a small stack, and the formula box.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Playground } from "../playground";
import { setUp } from "../setup";

const { open } = setUp();

/** A worker that is sent `word` never answers again. Real work would not do: a fast machine ends it before Stop shows. */
function stallWorkersAt(play: Playground, word: string): Promise<void> {
  return play.page.evaluate((word) => {
    const stalled = new WeakSet();
    // eslint-disable-next-line @typescript-eslint/unbound-method -- The proxy passes the worker on.
    Worker.prototype.postMessage = new Proxy(Worker.prototype.postMessage, {
      apply(post, worker: Worker, [task]: [{ request: string }]) {
        if (task.request.includes(word)) stalled.add(worker);
        if (!stalled.has(worker)) post.call(worker, task);
      },
    });
  }, word);
}

test("slow work can be stopped, and the next edit is answered", async () => {
  const play = await open("grammar");
  await stallWorkersAt(play, "endless");
  await play.write("Grammar", "S ::= [a-z]+");
  await play.enter("Input", "endless");
  await play.click("Stop");
  assert.equal(await play.verdict(), "stopped");
  await play.write("Input", "a");
  assert.equal(await play.verdict(), "matches S");
});

test("after Stop, the diagrams of an earlier grammar are gone", async () => {
  const play = await open("grammar");
  await stallWorkersAt(play, "Endless");
  await play.write("Grammar", "Earlier ::= 'a'+");
  await play.sees("figcaption", "Earlier");
  await play.enter("Grammar", "Endless ::= 'a'+");
  await play.click("Stop");
  assert.deepEqual(await play.texts("figcaption"), []);
});

const DEEP = [
  { tab: "lttl", field: "Formula", nested: (depth: number) => `${"upper(".repeat(depth)}"a"${")".repeat(depth)}` },
  { tab: "brace", field: "Template", nested: (depth: number) => `${"{upper,".repeat(depth)}a${"}".repeat(depth)}` },
  { tab: "lust", field: "Templates", nested: (depth: number) => `${"@{{".repeat(depth)}a${"}}".repeat(depth)}` },
  { tab: "lust", field: "Data", nested: (depth: number) => `${'{"a":'.repeat(depth)}1${"}".repeat(depth)}` },
  { tab: "lex", field: "Pattern", nested: (depth: number) => `${"(".repeat(depth)}a${")".repeat(depth)}` },
  { tab: "grammar", field: "Grammar", nested: (depth: number) => `S ::= ${"(".repeat(depth)}'a'${")".repeat(depth)}` },
  { tab: "grammar", field: "Input", nested: (depth: number) => `${"(".repeat(depth)}1${")".repeat(depth)}` },
];

for (const { tab, field, nested } of DEEP) {
  test(`${tab}: the browser's stack holds out until a limit of our own stops a deep ${field}`, async () => {
    const play = await open(tab);
    for (const depth of [60, 120, 190, 250, 5000]) {
      await play.write(field, nested(depth));
      assert.doesNotMatch(await play.verdict(), /no answer/, `${depth}: ${(await play.texts(".problem")).join()}`);
    }
  });
}

test("a template that applies itself is stopped by the limit on depth", async () => {
  const play = await open("lust");
  await play.pick("blank");
  await play.write("Templates", "@again");
  await play.write("Data", "{}");
  await play.click("Add template");
  await play.type("again");
  await play.write("Templates", "a@again");
  assert.equal(await play.verdict(), "1 error");
  assert.match((await play.texts(".problem")).join(), /install Parsling/);
});

test("the formula box completes, fixes and previews", async () => {
  const { page } = await open("lttl");
  await page.goto(new URL("formula-box.html", page.url()).href);
  const [box, preview] = [page.getByRole("textbox"), page.locator("output")];
  await preview.getByText("ADA LOVELACE · London").waitFor();
  await box.fill('"😀 " cus');
  await page.locator("#offers").getByRole("button", { name: "customer" }).click();
  await preview.getByText("😀 Ada Lovelace").waitFor();
  await box.fill('"😀 " uper(city)');
  await page.locator("#problems").getByRole("button", { name: /upper/ }).click();
  await preview.getByText("😀 LONDON").waitFor();
  await box.fill("city cus");
  await page.locator("#offers button").waitFor();
  await box.press("Home");
  await box.press("Tab");
  assert.equal(await box.inputValue(), "city cus");
  await box.fill("weight > 1 > 2 ? city");
  await page.locator("#problems").getByText("cannot be chained: join two comparisons").waitFor();
});
