// The browsers on PATH, as they are installed.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, firefox } from "playwright-core";

export const isFirefox = process.env.PLAY_BROWSER === "firefox";

function onPath(...names: string[]): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const path = folders.flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
  assert(path, `none of these is on PATH: ${names.join(", ")}`);
  return path;
}

export function launch(): Promise<Browser> {
  // This channel speaks WebDriver BiDi, which needs no patched Firefox.
  // Playwright stays at 1.64, because later versions send a command that Firefox ESR 153 lacks.
  if (isFirefox) return firefox.launch({ channel: "moz-firefox", executablePath: onPath("firefox", "firefox-esr") });
  return chromium.launch({
    executablePath: onPath("chromium", "chromium-browser", "google-chrome"),
    // It does not start as root with its sandbox.
    chromiumSandbox: process.getuid?.() !== 0,
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
  });
}
