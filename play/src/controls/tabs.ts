import { fill, h } from "../dom";

/** A row of tabs, with one stop for the Tab key and the arrow keys within. */
export class Tabs {
  readonly element: HTMLElement;
  private buttons: HTMLButtonElement[] = [];

  constructor(
    label: string,
    private readonly chosen: (index: number) => void,
  ) {
    this.element = h("div", { className: "tabs", role: "tablist", ariaLabel: label });
  }

  setLabels(labels: (string | Node)[]): void {
    this.buttons = labels.map((label, index) => {
      const onkeydown = (event: KeyboardEvent) => this.step(event, index);
      return h("button", { type: "button", role: "tab", onclick: () => this.chosen(index), onkeydown }, label);
    });
    fill(this.element, this.buttons);
  }

  select(chosen: number): void {
    this.buttons.forEach((button, index) => {
      button.ariaSelected = String(index === chosen);
      button.tabIndex = index === chosen ? 0 : -1;
    });
    // Not `scrollIntoView`, which would scroll the page too.
    const [row, tab] = [this.element.getBoundingClientRect(), this.buttons[chosen]?.getBoundingClientRect()];
    if (!tab) return;
    this.element.scrollTop += Math.max(0, tab.bottom - row.bottom) + Math.min(0, tab.top - row.top);
    this.element.scrollLeft += Math.max(0, tab.right - row.right) + Math.min(0, tab.left - row.left);
  }

  flag(isFlagged: (index: number) => boolean): void {
    this.buttons.forEach((button, index) => button.classList.toggle("flagged", isFlagged(index)));
  }

  private step(event: KeyboardEvent, from: number): void {
    const count = this.buttons.length;
    const to = { ArrowRight: (from + 1) % count, ArrowLeft: (from + count - 1) % count, Home: 0, End: count - 1 }[
      event.key
    ];
    if (to === undefined || event.altKey) return;
    event.preventDefault();
    this.chosen(to);
    this.buttons[to]?.focus();
  }
}
