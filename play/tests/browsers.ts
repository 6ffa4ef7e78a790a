// The browsers on PATH, as they are installed.

import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { type Browser, chromium, firefox } from "playwright-core";

export const isFirefox = process.env.PLAY_BROWSER === "firefox";

const downloadsPath = mkdtempSync(join(tmpdir(), "parsling-downloads-"));
process.on("exit", () => rmSync(downloadsPath, { recursive: true, force: true }));

/** Firefox tells Playwright nothing of a download that a script has made, so the file is awaited in its folder. */
export async function takeFirefoxDownload(): Promise<{ name: string; text: string }> {
  for (let tries = 0; tries < 300; tries++) {
    await setTimeout(50);
    const [name, ...others] = readdirSync(downloadsPath);
    const text = name && !others.length && !name.endsWith(".part") && readFileSync(join(downloadsPath, name), "utf8");
    if (!text) continue;
    rmSync(join(downloadsPath, name));
    return { name, text };
  }
  assert.fail("nothing was downloaded");
}

function onPath(...names: string[]): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const path = folders.flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
  assert(path, `none of these is on PATH: ${names.join(", ")}`);
  return path;
}

export function launch(): Promise<Browser> {
  // This channel speaks WebDriver BiDi, which needs no patched Firefox.
  // Playwright stays at 1.64, because later versions send a command that Firefox ESR 153 lacks.
  if (isFirefox)
    return firefox.launch({ channel: "moz-firefox", downloadsPath, executablePath: onPath("firefox", "firefox-esr") });
  return chromium.launch({
    executablePath: onPath("chromium", "chromium-browser", "google-chrome"),
    // It does not start as root with its sandbox.
    chromiumSandbox: process.getuid?.() !== 0,
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
  });
}
