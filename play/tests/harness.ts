// A server of our own on loopback, and a real browser.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { type Browser, type BrowserContextOptions, type Locator, type Page, chromium } from "playwright-core";

const BINARY = process.env.PARSLING ?? fileURLToPath(new URL("../../target/debug/parsling", import.meta.url));

export interface Server {
  address: string;
  stop(): Promise<void>;
}

export async function serve(args: string[] = [], port = "0"): Promise<Server> {
  const child = spawn(BINARY, ["play", "--no-open", "--port", port, ...args]);
  const ended = once(child, "exit");
  const [address] = (await Promise.race([once(createInterface(child.stdout), "line"), ended])) as unknown[];
  assert(typeof address === "string", "the server ended before it printed its address");
  return {
    address,
    async stop() {
      child.kill();
      await ended;
    },
  };
}

export function launch(): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = folders.flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const executablePath = candidates.find(existsSync);
  assert(executablePath, "there is no Chromium on PATH");
  return chromium.launch({
    executablePath,
    // It does not start as root with its sandbox.
    chromiumSandbox: process.getuid?.() !== 0,
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
  });
}

/** The page, as a user sees and works it. */
export class Playground {
  /** Uncaught errors, breaches of the content policy, dialogs, and requests to anywhere else. */
  readonly complaints: string[] = [];

  constructor(
    readonly page: Page,
    address: string,
  ) {
    page.setDefaultTimeout(15_000);
    page.on("pageerror", (error) => this.complaints.push(String(error.stack)));
    page.on("dialog", (dialog) => this.complaints.push(`a dialog: ${dialog.message()}`));
    page.on("console", (message) => {
      if (message.type() === "error" && !message.text().startsWith("Failed to load"))
        this.complaints.push(message.text());
    });
    page.on("request", (request) => {
      if (!request.url().startsWith(address)) this.complaints.push(`a request for ${request.url()}`);
    });
  }

  static async open(browser: Browser, address: string, tab: string, options: BrowserContextOptions = {}) {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    const playground = new Playground(await context.newPage(), address);
    await playground.page.goto(tab ? `${address}#${tab}` : address);
    await playground.settled();
    return playground;
  }

  get bench(): Locator {
    return this.page.locator(".workbench:visible");
  }

  /** Waits until what is shown is the answer for the texts as they are. */
  async settled(): Promise<void> {
    await this.page.locator('.workbench[aria-busy="false"]:visible').waitFor();
  }

  find(selector: string): Locator {
    return this.bench.locator(selector);
  }

  texts(selector: string): Promise<string[]> {
    return this.find(selector).allTextContents();
  }

  field(name: string): Locator {
    return this.bench.getByRole("textbox", { name, exact: true });
  }

  async read(name: string): Promise<string> {
    return (await this.field(name).locator(".cm-line").allTextContents()).join("\n");
  }

  async enter(name: string, text: string): Promise<void> {
    await this.field(name).focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await (text ? this.page.keyboard.insertText(text) : this.page.keyboard.press("Backspace"));
  }

  async write(name: string, text: string): Promise<void> {
    await this.enter(name, text);
    await this.settled();
  }

  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text);
    await this.settled();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
    await this.settled();
  }

  async click(name: string | RegExp, role: "button" | "tab" | "checkbox" = "button"): Promise<void> {
    await this.page.getByRole(role, { name, exact: true }).first().click();
    await this.settled();
  }

  async choose(name: string, value: string): Promise<void> {
    await this.bench.getByRole("combobox", { name, exact: true }).last().selectOption(value);
    await this.settled();
  }

  pick(example: string): Promise<void> {
    return this.choose("Example or file", example);
  }

  async verdict(): Promise<string> {
    return (await this.texts(".verdict")).join();
  }

  async output(): Promise<string> {
    return (await this.texts(".output > pre, .output .text")).join("\n");
  }
}
