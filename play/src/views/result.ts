// The pane with the verdict, the problems and the output.

import { pane } from "../controls/panes";
import {
  type Child,
  button,
  copy,
  counted,
  download,
  empty,
  fill,
  h,
  prose,
  whilePointed,
  withOneTabStop,
} from "../dom";
import { mention } from "../notices";
import type { Answer, Output, Row } from "../protocol";
import type { Links } from "./links";
import { problemList } from "./problems";
import type { TreeView } from "./tree";

/** An answer that takes longer than this can be stopped. */
const SLOW_MS = 700;

function textOf(output: Output | null): string | undefined {
  if (!output || output.kind === "tree") return undefined;
  if (output.kind === "text") return output.text;
  if (output.kind === "matches") return output.text ?? undefined;
  return output.rows.map((row) => `${row.text}\n`).join("");
}

export class ResultView {
  readonly element: HTMLElement;

  private readonly verdict = h("p", { className: "verdict", role: "status" });
  private readonly problems = h("div", "found");
  private readonly foldButton = button("Hide warnings", () => this.foldWarnings(), "quiet");
  /** A standard's grammar may have warnings that nobody can mend, and they take the tree's room. */
  private hidesWarnings = false;
  private readonly output = h("div", "output");
  private readonly stopButton: HTMLElement;
  private readonly copyButton = button("Copy", () => void this.copy(), "quiet", "Copy the result");
  private readonly downloadButton = button("Download", () => download("result.txt", this.text ?? ""), "quiet");
  /** The result as the command would print it. A tree has none. */
  private text: string | undefined;
  private slowTimer = 0;

  constructor(
    title: string,
    tools: Child,
    private readonly links: Links,
    private readonly tree: TreeView,
    stop: () => void,
  ) {
    this.stopButton = button("Stop", stop, "", "Give up on this answer");
    this.stopButton.hidden = true;
    this.downloadButton.ariaLabel = "Download the result";
    this.output.oncopy = (event) => this.copySelectedRows(event);
    this.element = pane(
      "result",
      title,
      [this.verdict, this.stopButton, this.foldButton, tools, this.copyButton, this.downloadButton],
      this.problems,
      this.output,
    );
    this.offerFold(false);
    this.showOutput(null);
  }

  wait(): void {
    clearTimeout(this.slowTimer);
    this.slowTimer = window.setTimeout(() => {
      this.say("", "working…");
      fill(this.problems, []);
      this.stopButton.hidden = false;
    }, SLOW_MS);
  }

  show({ verdict, is_partial, problems, output }: Answer): void {
    const { errors, warnings } = problems;
    const parts = [
      verdict && this.links.inPageTerms(verdict),
      errors && counted(errors, "error"),
      warnings && counted(warnings, "warning"),
    ];
    this.say(
      errors ? "error" : warnings || is_partial ? "warning" : output ? "good" : "",
      parts.filter(Boolean).join(" · "),
    );
    fill(this.problems, [problems.shown.length > 0 && problemList(problems, this.links)]);
    this.offerFold(warnings > 0 && !errors);
    this.showOutput(output);
  }

  fail(verdict: string, tone: "error" | "warning", message: string): void {
    this.say(tone, verdict);
    fill(this.problems, [h("p", `problem ${tone}`, ...prose(this.links.inPageTerms(message)))]);
    this.offerFold(false);
    this.showOutput(null);
  }

  private async copy(): Promise<void> {
    mention((await copy(this.text ?? "")) ? "The result is copied." : "The browser refuses to copy. Use “Download”.");
  }

  /** A browser would leave the empty rows out. */
  private copySelectedRows(event: ClipboardEvent): void {
    const selection = getSelection();
    const isSelected = (row: Element) => selection?.containsNode(row, true);
    const rows = [...this.output.querySelectorAll<HTMLElement>(".row")].filter(isSelected);
    if (rows.length < 2) return;
    event.clipboardData?.setData(
      "text/plain",
      rows.map((row) => row.querySelector<HTMLElement>(".text")?.dataset.text).join("\n"),
    );
    event.preventDefault();
  }

  private foldWarnings(): void {
    this.hidesWarnings = !this.hidesWarnings;
    this.offerFold(true);
  }

  private offerFold(isOffered: boolean): void {
    this.foldButton.hidden = !isOffered;
    this.foldButton.textContent = this.hidesWarnings ? "Show warnings" : "Hide warnings";
    this.problems.hidden = isOffered && this.hidesWarnings;
  }

  private say(tone: string, verdict: string): void {
    clearTimeout(this.slowTimer);
    this.stopButton.hidden = true;
    this.verdict.className = `verdict ${tone}`;
    fill(this.verdict, prose(verdict));
  }

  private showOutput(output: Output | null): void {
    this.output.hidden = !output;
    this.text = textOf(output);
    this.copyButton.hidden = this.downloadButton.hidden = this.text === undefined;
    if (output?.kind !== "tree") {
      fill(this.output, [output && this.drawn(output)]);
      return;
    }
    // The tree stays in the page, so that it keeps its scroll position.
    if (!this.output.contains(this.tree.element)) {
      fill(this.output, [
        h("p", "repaired", "The input does not match. What is missing or does not fit is marked:"),
        this.tree.element,
      ]);
    }
    this.output.classList.toggle("is-repaired", output.repaired);
    this.tree.show(output.tree);
  }

  private drawn(output: Exclude<Output, { kind: "tree" }>): HTMLElement {
    if (output.kind === "text")
      return output.text ? h("pre", { tabIndex: 0 }, output.text) : empty("The result is the empty text.");
    if (output.rows.length) return withOneTabStop(h("ol", "rows", ...output.rows.map((row) => this.row(row))));
    return empty(
      output.kind === "matches"
        ? "Nothing matches. “Test from the start” shows where the pattern fails."
        : "Nothing to show yet.",
    );
  }

  private row({ text, note, place, is_valid }: Row): HTMLElement {
    const shown = h("span", "text", /^ +$/.test(text) ? "␣".repeat(text.length) : text);
    shown.dataset.text = text;
    const parts = [shown, note && h("span", "note", note)];
    if (!place) return h("li", "", h("div", "row", ...parts));
    const row = h(
      "button",
      {
        className: `row ${is_valid === null ? "" : is_valid ? "judged good" : "judged error"}`,
        onclick: () => this.links.goTo(place),
      },
      ...parts,
    );
    // A verdict has the number of its line, which is not its rank if there are blank lines.
    if (is_valid !== null) {
      row.style.counterSet = `row ${this.links.text(place.field).slice(0, place.from).split("\n").length - 1}`;
    }
    return h(
      "li",
      "",
      whilePointed(row, (isOn) => this.links.light(isOn ? [place] : [])),
    );
  }
}
