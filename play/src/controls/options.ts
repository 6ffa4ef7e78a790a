// The settings of a tab, which are the flags of its command.

import { fill, h } from "../dom";
import type { Option } from "../languages/language";
import type { Work } from "../protocol";

export class Options {
  readonly element = h("div", "options");
  private rules: string[] = [];
  private guess: string | null = null;
  private refreshers: (() => void)[] = [];

  constructor(
    options: Option[],
    private readonly work: () => Work,
    private readonly changed: () => void,
  ) {
    fill(
      this.element,
      options.map((option) => this.control(option)),
    );
  }

  refresh(): void {
    for (const refresh of this.refreshers) refresh();
  }

  setRules(rules: string[]): void {
    const distinct = [...new Set(rules)];
    if (distinct.join(" ") === this.rules.join(" ")) return;
    this.rules = distinct;
    this.refresh();
  }

  setGuess(guess: string | null): void {
    if (guess === this.guess) return;
    this.guess = guess;
    this.refresh();
  }

  private control(option: Option): HTMLElement {
    const { name, label, hint: title } = option;
    const get = () => this.work().options[name] ?? "";
    const set = (value: string) => {
      if (value) this.work().options[name] = value;
      else Reflect.deleteProperty(this.work().options, name);
      this.changed();
    };
    if (option.kind === "flag") {
      const box = h("input", { type: "checkbox", onchange: () => set(box.checked ? "on" : "") });
      this.refreshers.push(() => (box.checked = get() !== ""));
      return h("label", { title }, box, label);
    }
    if (option.kind === "text") {
      const field = h("input", { placeholder: option.placeholder, spellcheck: false, oninput: () => set(field.value) });
      this.refreshers.push(() => (field.value = get()));
      return h("label", { title }, label, field);
    }
    const select = h("select", { ariaLabel: label });
    select.onchange = () => {
      set(select.value);
      // The guess of the last answer was made under another choice.
      this.guess = null;
      this.refresh();
    };
    this.refreshers.push(() => {
      const others = option.kind === "rule" ? this.rules.map((rule) => [rule, rule] as const) : option.others;
      const usual = option.usual === "guessed" && this.guess && !get() ? `${this.guess} (guessed)` : option.usual;
      const choices = [["", usual], ...others];
      fill(
        select,
        choices.map(([value, text]) => h("option", { value, selected: value === get() }, text)),
      );
    });
    return h("label", { title }, label, select);
  }
}
