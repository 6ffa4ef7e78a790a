import assert from "node:assert/strict";
import { after, afterEach, before } from "node:test";
import type { Browser, BrowserContextOptions } from "playwright-core";
import { launch } from "./browsers";
import { type Server, hostSite, serve } from "./hosts";
import { Playground } from "./playground";

/** Gives a file of tests its server and browser. Each test ends by checking that its pages had no complaint. */
export function setUp() {
  let server: Server;
  let browser: Browser;
  const pages: Playground[] = [];
  const servers: Server[] = [];

  before(async () => {
    server = await (process.env.PLAY_HOST === "site" ? hostSite() : serve());
    browser = await launch();
  });
  afterEach(async () => {
    const used = pages.splice(0);
    for (const play of used) await play.page.context().close();
    for (const own of servers.splice(0)) await own.stop();
    assert.deepEqual(
      used.flatMap((play) => play.complaints),
      [],
    );
  });
  after(async () => {
    await server.stop();
    await browser.close();
  });

  return {
    open: async (tab: string, options: BrowserContextOptions = {}, at = server) => {
      const play = await Playground.open(browser, at.address, tab, options);
      pages.push(play);
      return play;
    },
    /** A server for one test. */
    ownServer: async (args: string[] = [], port?: string) => {
      const own = await serve(args, port);
      servers.push(own);
      return own;
    },
  };
}
