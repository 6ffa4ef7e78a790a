import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";
import { isFirefox, takeFirefoxDownload } from "./browsers";

/** Texts or bytes, by the name of their file. */
export type Files = Record<string, string | Buffer>;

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
      if (
        !request
          .url()
          .replace(/^blob:/, "")
          .startsWith(new URL(address).origin)
      )
        this.complaints.push(`a request for ${request.url()}`);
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

  /** The list of completions, once it is up to date. While a newer one is awaited, the old one takes no choice. */
  get completions(): Locator {
    return this.page.locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)");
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
    if (!text) return this.page.keyboard.press("Backspace");
    if (!isFirefox) return this.page.keyboard.insertText(text);
    // For Firefox, Playwright would write into the DOM behind the editor's back, so the text is pasted.
    await this.field(name).evaluate((field, text) => {
      const paste = new ClipboardEvent("paste", { bubbles: true, cancelable: true });
      field.dispatchEvent(
        Object.defineProperty(paste, "clipboardData", { value: { getData: String.bind(null, text) } }),
      );
    }, text);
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

  /** The titles of the tabs. */
  async languages(): Promise<string[]> {
    const titles = await this.page.getByRole("tablist", { name: "Languages" }).getByRole("tab").allTextContents();
    assert.notEqual(titles.length, 0);
    return titles;
  }

  /** The examples of the open tab, as `pick` takes them. */
  async examples(): Promise<string[]> {
    const options = this.find('optgroup[label="Examples"] option');
    const ids = await options.evaluateAll((all) => all.map((option) => option.getAttribute("value") ?? ""));
    assert.notEqual(ids.length, 0);
    return ids;
  }

  pick(example: string): Promise<void> {
    return this.choose("Example or file", example);
  }

  async pickSaved(title: RegExp): Promise<void> {
    const option = this.find('optgroup[label="Saved in this browser"] option').filter({ hasText: title });
    await this.pick((await option.getAttribute("value")) ?? "");
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.settled();
  }

  /** The title of the example or file that is shown. */
  async entry(): Promise<string> {
    return (await this.texts(".library option:checked")).join();
  }

  /** Presses a button that asks for files, and gives it these. */
  async pickFiles(button: string, files: Files): Promise<void> {
    const chooser = this.page.waitForEvent("filechooser");
    await this.click(button);
    const all = Object.entries(files).map(([name, text]) => ({ name, mimeType: "", buffer: Buffer.from(text) }));
    await (await chooser).setFiles(all);
  }

  async drop(selector: string, files: Record<string, string>): Promise<void> {
    await this.find(selector).evaluate((target, files) => {
      const dataTransfer = new DataTransfer();
      for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
      target.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, files);
  }

  async download(button = "Download"): Promise<{ name: string; text: string }> {
    if (isFirefox) return this.click(button).then(takeFirefoxDownload);
    const started = this.page.waitForEvent("download");
    await this.click(button);
    const download = await started;
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
  }

  /** Waits for what comes with no edit of a text: the result of a file, a link or a sentence. */
  async sees(selector: string, text: string | RegExp): Promise<void> {
    await this.find(selector).filter({ hasText: text }).first().waitFor();
    await this.settled();
  }

  async seesEntry(title: string): Promise<void> {
    await this.find(".library option:checked").filter({ hasText: title }).waitFor({ state: "attached" });
    await this.settled();
  }

  notice(text: string | RegExp): Locator {
    return this.page.locator(".notice").filter({ hasText: text });
  }

  async verdict(): Promise<string> {
    return (await this.texts(".verdict")).join();
  }

  async output(): Promise<string> {
    return (await this.texts(".output > pre, .output .text")).join("\n");
  }
}
