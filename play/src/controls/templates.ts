// The named templates of the Lust tab.

import { button, h } from "../dom";
import { offerUndo } from "../notices";
import type { Problem, Source } from "../protocol";
import { Tabs } from "./tabs";

export class Templates {
  readonly element: HTMLElement;
  readonly tools: HTMLElement;

  private sources: Source[] = [];
  private index = 0;
  private readonly tabs = new Tabs("Templates", (index) => this.open(index));
  private readonly name = h("input", { spellcheck: false, autocapitalize: "off", oninput: () => this.rename() });
  private readonly removeButton = button("Remove", () => this.remove(), "quiet", "Remove this template");

  constructor(
    private readonly open: (index: number) => void,
    private readonly changed: () => void,
  ) {
    this.element = h(
      "div",
      "templates",
      this.tabs.element,
      button("Add template", () => this.add(), "quiet"),
    );
    this.tools = h("div", "options", h("label", "", "Name", this.name), this.removeButton);
  }

  load(sources: Source[]): void {
    this.sources = sources;
    this.tabs.setLabels(sources.map((source) => source.name || "(no name)"));
  }

  select(index: number): void {
    this.index = index;
    this.tabs.select(index);
    this.name.value = this.sources[index]?.name ?? "";
    this.tools.hidden = index === 0;
  }

  flag(problems: Problem[]): void {
    const errors = problems.filter((problem) => problem.severity === "error");
    this.tabs.flag((index) => errors.some((error) => error.place?.field === index));
  }

  private rename(): void {
    const source = this.sources[this.index];
    if (source) source.name = this.name.value;
    this.load(this.sources);
    this.tabs.select(this.index);
    this.changed();
  }

  private add(): void {
    let number = 1;
    while (this.sources.some((source) => source.name === `part${number}`)) number++;
    this.splice(this.sources, this.sources.length, 0, { name: `part${number}`, text: "" });
    this.name.focus();
    this.name.select();
  }

  private remove(): void {
    const { sources, index } = this;
    const [removed] = this.splice(sources, index, 1);
    if (removed) offerUndo(`The template “${removed.name}” is removed.`, () => this.splice(sources, index, 0, removed));
  }

  private splice(sources: Source[], index: number, count: number, ...added: Source[]): Source[] {
    const removed = sources.splice(index, count, ...added);
    this.load(this.sources);
    this.open(Math.min(index, this.sources.length - 1));
    this.changed();
    return removed;
  }
}
