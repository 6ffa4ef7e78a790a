// The settings of a tab, which are the flags of its command.

import { fill, h } from "../dom";
import type { Option } from "../languages/language";
import type { Answer } from "../protocol";
import type { Work } from "../work";

type Choice = readonly [value: string, label: string];

const MAX_ROWS = 4;

export class Options {
  readonly element = h("div", "options");
  /** The latest, which has the guesses and the names of the rules. */
  private answer: Answer | undefined;
  private readonly refreshers: (() => void)[] = [];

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

  show(answer: Answer | undefined): void {
    this.answer = answer;
    for (const refresh of this.refreshers) refresh();
  }

  private control(option: Option): HTMLElement {
    const { name, label, hint: title, applies } = option;
    const get = () => this.work().options[name] ?? "";
    const set = (value: string) => {
      if (value) this.work().options[name] = value;
      else Reflect.deleteProperty(this.work().options, name);
      this.changed();
    };
    const usual = (text: string | ((answer?: Answer) => string)) =>
      // With a value of the user's own, the answer tells nothing of what would be guessed.
      typeof text === "string" ? text : text(get() ? undefined : this.answer);
    const element = h("label", { title });
    this.refreshers.push(() => (element.hidden = applies ? !applies(this.work(), this.answer, get()) : false));

    if (option.kind === "flag") {
      const box = h("input", { type: "checkbox", onchange: () => set(box.checked ? "on" : "") });
      this.refreshers.push(() => (box.checked = get() !== ""));
      element.append(box, label);
    } else if (option.kind === "text" || option.kind === "code" || option.kind === "count") {
      const field = h(option.kind === "code" ? "textarea" : "input", { spellcheck: false, ariaLabel: label });
      field.oninput = () => set(field.value);
      if (option.kind === "count") Object.assign(field, { type: "number", min: "0" });
      this.refreshers.push(() => {
        if (field.value !== get()) field.value = get();
        field.placeholder = usual(option.usual);
        if (field instanceof HTMLTextAreaElement) field.rows = Math.min(MAX_ROWS, get().split("\n").length);
      });
      element.append(label, field);
    } else {
      const select = h("select", { ariaLabel: label, onchange: () => set(select.value) });
      let drawn = "";
      this.refreshers.push(() => {
        const choices: Choice[] = [["", usual(option.usual)], ...this.choices(option)];
        // A value that is not on offer is kept, since its rule may be gone only for a moment.
        if (!choices.some(([value]) => value === get()))
          choices.push([get(), this.answer?.stale_options.includes(name) ? `${get()} (no such rule now)` : get()]);
        // Drawing it again would close it in the user's hand.
        if (drawn !== (drawn = JSON.stringify(choices))) {
          const options = choices.map(([value, text]) => h("option", { value }, text));
          fill(select, options);
        }
        select.value = get();
      });
      element.append(label, select);
    }
    return element;
  }

  private choices(option: Option): Choice[] {
    if (option.kind === "choice") return option.others;
    const names = option.kind === "rule" ? this.answer?.rules.map((rule) => rule.text) : this.answer?.selectors;
    return [...new Set(names)].map((name) => [name, name]);
  }
}
