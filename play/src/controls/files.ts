// A row of tabs for the sources, or the inputs, of one piece of work.

import { h, removingButton } from "../dom";
import type { Source } from "../protocol";
import { Tabs } from "./tabs";

interface Listener {
  open(index: number): void;
  renamed(): void;
  remove(index: number): void;
}

export class FileTabs {
  readonly element: HTMLElement;
  /** The name of the open file, and the button that removes it. */
  readonly tools: HTMLElement;

  private files: Source[] = [];
  private index = 0;
  private readonly tabs: Tabs;
  private readonly name = h("input", { className: "name", spellcheck: false, autocapitalize: "off" });
  private readonly nameLabel = h("label", "", "Name", this.name);
  private readonly removeButton: HTMLElement;

  constructor(label: string, buttons: HTMLElement[], listener: Listener) {
    this.tabs = new Tabs(label, (index) => listener.open(index));
    this.removeButton = removingButton("Remove", () => listener.remove(this.index), "quiet", "Remove this file");
    this.element = h("div", "files", this.tabs.element, ...buttons);
    this.tools = h("div", "options", this.nameLabel, this.removeButton);
    this.name.oninput = () => {
      const file = this.files[this.index];
      if (file) file.name = this.name.value;
      this.drawTabs();
      listener.renamed();
    };
  }

  show(files: Source[], index: number, may: { rename: boolean; remove: boolean }): void {
    const isSame = files.length === this.files.length && files.every((file, at) => file === this.files[at]);
    [this.files, this.index] = [[...files], index];
    if (isSame) this.tabs.select(index);
    else this.drawTabs();
    this.name.value = files[index]?.name ?? "";
    this.nameLabel.hidden = !may.rename;
    this.removeButton.hidden = !may.remove;
  }

  askForName(): void {
    this.name.focus();
    this.name.select();
  }

  flag(isFlagged: (index: number) => boolean): void {
    this.tabs.flag(isFlagged);
  }

  private drawTabs(): void {
    const label = ({ name, is_grammar }: Source) => h("span", is_grammar ? "of-grammar" : "", name || "(no name)");
    this.tabs.setLabels(this.files.map(label));
    this.tabs.select(this.index);
  }
}
