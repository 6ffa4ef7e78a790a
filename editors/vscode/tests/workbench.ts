// VS Code with the packaged extension, served by code-server on loopback and shown in Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { type Browser, type Page, chromium } from "playwright-core";

const PARSLING = process.env.PARSLING ?? resolve(__dirname, "../../../target/debug/parsling");
const PATIENCE = 90_000;

const SETTINGS = {
  "parsling.path": PARSLING,
  "security.workspace.trust.startupPrompt": "never",
  "files.autoSave": "off",
  "workbench.startupEditor": "none",
  "editor.wordBasedSuggestions": "off",
  "extensions.autoCheckUpdates": false,
  "chat.disableAIFeatures": true,
};

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function launchChromium(): Promise<Browser> {
  const executablePath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find(existsSync);
  assert(executablePath, "there is no Chromium on PATH");
  return chromium.launch({
    executablePath,
    // It does not start as root with its sandbox.
    chromiumSandbox: process.getuid?.() !== 0,
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
  });
}

/** Waits until `read` gives `expected`. */
export async function becomes<T>(read: () => T | Promise<T>, expected: T): Promise<void> {
  const deadline = Date.now() + PATIENCE;
  let actual = await read();
  while (!isDeepStrictEqual(actual, expected) && Date.now() < deadline) {
    await setTimeout(100);
    actual = await read();
  }
  assert.deepEqual(actual, expected);
}

/** One window on one folder, as a user sees and works it. */
export class Window {
  constructor(
    readonly page: Page,
    readonly folder: string,
  ) {}

  /** Writes a file behind the editor's back. */
  write(name: string, text: string): void {
    write(join(this.folder, name), text);
  }

  async open(name: string): Promise<void> {
    await this.page.getByRole("treeitem", { name, exact: true }).dblclick();
    await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  readonly text = async (): Promise<string> => {
    const lines = await this.page.locator(".editor-instance .view-line").allTextContents();
    return lines.join("\n").replaceAll("\u00a0", " ");
  };

  readonly errors = (): Promise<number> => this.page.locator(".editor-instance .squiggly-error").count();
}

export class Workbench {
  private readonly home = mkdtempSync(join(tmpdir(), "parsling-vscode-"));
  private readonly password = randomUUID();
  private readonly cleanups: (() => Promise<unknown>)[] = [];
  private browser?: Browser;
  private address?: string;

  async start(): Promise<void> {
    const data = join(this.home, "data");
    write(join(data, "User/settings.json"), JSON.stringify(SETTINGS));
    const folders = ["--user-data-dir", data, "--extensions-dir", join(this.home, "extensions")];
    // An empty gallery keeps code-server from asking a marketplace about extensions.
    const env = { PATH: process.env.PATH, HOME: this.home, PASSWORD: this.password, EXTENSIONS_GALLERY: "{}" };
    execFileSync("code-server", [...folders, "--install-extension", resolve(__dirname, "../parsling.vsix")], { env });

    const offline = ["--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
    // code-server is a script that starts several processes, so it gets a process group to end them by.
    const server = spawn("code-server", [...folders, ...offline], { env, detached: true });
    const ended = once(server, "exit");
    const end = () => {
      if (server.pid && server.exitCode === null && server.signalCode === null) process.kill(-server.pid, "SIGKILL");
    };
    for (const signal of ["SIGINT", "SIGTERM"]) {
      process.once(signal, () => {
        end();
        process.exit(1);
      });
    }
    this.cleanups.push(() => {
      end();
      return ended;
    });
    server.stderr.pipe(process.stderr);
    for await (const line of createInterface(server.stdout)) {
      this.address = /listening on (http:\S+)/.exec(line)?.[1];
      if (this.address) break;
    }
    server.stdout.resume();
    const browser = await launchChromium();
    this.cleanups.unshift(() => browser.close());
    this.browser = browser;
  }

  async stop(): Promise<void> {
    for (const cleanup of this.cleanups) await cleanup();
    rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Works in a new window on a new folder with these files. Nobody has marked the folder as trusted. */
  async inWindow(files: Record<string, string>, work: (window: Window) => Promise<void>): Promise<void> {
    const { address, browser } = this;
    assert(address && browser, "code-server ended before it printed its address");
    const context = await browser.newContext();
    try {
      context.setDefaultTimeout(PATIENCE);
      await context.route(
        (url) => !url.href.startsWith(address),
        (route) => route.abort(),
      );
      await context.request.post(`${address}login`, { form: { password: this.password }, maxRedirects: 0 });
      const window = new Window(await context.newPage(), mkdtempSync(join(this.home, "folder-")));
      for (const [name, text] of Object.entries(files)) window.write(name, text);
      await window.page.goto(`${address}?folder=${encodeURIComponent(window.folder)}`);
      await work(window).catch(async (error: unknown) => {
        await window.page.screenshot({ path: resolve(__dirname, "../out/failure.png") });
        throw error;
      });
    } finally {
      await context.close();
    }
  }
}
