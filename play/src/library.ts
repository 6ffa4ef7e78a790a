// The choice of what a tab shows: files, examples, and the drafts that were made of them.

import { button, fill, h } from "./dom";
import type { Example, Language } from "./languages/language";
import { offerUndo } from "./notices";
import type { Opened, Work } from "./protocol";
import { Drafts, preference } from "./storage";

const GROUPS = ["New", "Your files", "Examples", "Earlier work"] as const;

interface Entry extends Opened {
  id: string;
  group: (typeof GROUPS)[number];
  about: string;
}

/** FNV-1a. It is part of a file's id, so that a draft never hides a newer version of its file. */
function fingerprint(work: Work): string {
  let hash = 0x811c9dc5;
  for (const character of JSON.stringify(work)) hash = Math.imul(hash ^ (character.codePointAt(0) ?? 0), 0x01000193);
  return (hash >>> 0).toString(16);
}

function exampleEntry(language: Language, example: Example): Entry {
  const { id, title, about, source, templates = {}, input = "", variables = [], options = {} } = example;
  const others = Object.entries(templates).map(([name, text]) => ({ name, text }));
  const sources: Work["sources"] = [{ name: "main", text: source }, ...others];
  return { id, title, about, group: "Examples", work: { language: language.id, sources, input, variables, options } };
}

export class Library {
  readonly element: HTMLElement;
  /** What is being edited. */
  work: Work;

  private readonly drafts: Drafts;
  private readonly entries: Entry[];
  private current: Entry;
  /** Edited work, which a change of example must not lose even if it could not be saved. */
  private readonly edited = new Map<string, Work>();
  private readonly picker = h("select", {
    ariaLabel: "Example or file",
    onchange: () => this.choose(this.picker.value),
  });
  private readonly about = h("p", "about");
  private readonly resetButton = button("Reset", () => this.reset(), "", "Drop your changes to this example or file");

  /** `replaced` is called whenever `work` becomes another object. */
  constructor(
    private readonly language: Language,
    opened: Opened[],
    prefersFile: boolean,
    private readonly replaced: () => void,
  ) {
    this.drafts = new Drafts(language.id);
    const about = "Edits stay in this browser: the file itself is never written.";
    const files = opened.map((file): Entry => {
      return { ...file, about, id: `${file.title}@${fingerprint(file.work)}`, group: "Your files" };
    });
    const blank = exampleEntry(language, { id: "blank", title: "Blank", about: "Start from nothing.", source: "" });
    this.entries = [
      ...files,
      ...language.examples.map((example) => exampleEntry(language, example)),
      { ...blank, group: "New" },
    ];
    for (const id of this.drafts.ids()) this.adopt(id);

    const chosen = prefersFile && files.length ? undefined : preference.get(language.id);
    this.current = this.entries.find((entry) => entry.id === chosen) ?? this.entries[0] ?? blank;
    this.work = this.edited.get(this.current.id) ?? structuredClone(this.current.work);
    this.element = h("div", "library", this.picker, this.resetButton, this.about);
    this.draw();
    this.drafts.watch((id) => {
      this.adopt(id);
      if (id === this.current.id) this.choose(id);
      else this.draw();
    });
  }

  /** To be called after each change to `work`. */
  save(): void {
    const { id, title, group, work: original } = this.current;
    const wasEdited = this.edited.has(id);
    const isEdited = group === "Earlier work" || JSON.stringify(this.work) !== JSON.stringify(original);
    if (isEdited) this.edited.set(id, this.work);
    else this.edited.delete(id);
    if (this.drafts.read(id) === "unreadable") this.adopt(id);
    this.drafts.write(id, isEdited ? { title, work: this.work } : undefined);
    if (isEdited !== wasEdited) this.draw();
  }

  /** Takes in what the storage holds for `id`. */
  private adopt(id: string): void {
    const draft = this.drafts.read(id);
    const entry = this.entries.find((entry) => entry.id === id);
    if (draft === "unreadable") {
      this.drafts.report(id, entry?.title ?? id, () => {
        const work = this.edited.get(id);
        this.drafts.write(id, work && { title: entry?.title ?? id, work });
      });
    } else if (draft) {
      this.edited.set(id, draft.work);
      const about = "Your edits to a file that has changed since, or is not open now.";
      if (!entry) this.entries.push({ ...structuredClone(draft), id, about, group: "Earlier work" });
    } else {
      this.edited.delete(id);
    }
  }

  private choose(id: string | undefined): void {
    this.current = this.entries.find((entry) => entry.id === id) ?? this.current;
    this.work = this.edited.get(this.current.id) ?? structuredClone(this.current.work);
    this.draw();
    this.replaced();
  }

  private reset(): void {
    const [entry, work] = [this.current, this.work];
    const isRemoved = entry.group === "Earlier work";
    this.edited.delete(entry.id);
    this.drafts.write(entry.id, undefined);
    if (isRemoved) this.entries.splice(this.entries.indexOf(entry), 1);
    this.choose(isRemoved ? this.entries[0]?.id : entry.id);
    this.picker.focus();
    offerUndo(`Your changes to “${entry.title}” are dropped.`, () => {
      if (isRemoved) this.entries.push(entry);
      this.edited.set(entry.id, work);
      this.choose(entry.id);
      this.save();
    });
  }

  private draw(): void {
    const option = ({ id, title }: Entry) => h("option", { value: id }, title, this.edited.has(id) && " (edited)");
    const group = (label: string) => {
      const entries = this.entries.filter((entry) => entry.group === label);
      return entries.length > 0 && h("optgroup", { label }, ...entries.map(option));
    };
    fill(this.picker, GROUPS.map(group));
    this.picker.value = this.current.id;
    preference.set(this.language.id, this.current.id);
    fill(this.about, [h("span", "", this.language.purpose), this.current.about]);
    this.resetButton.textContent = this.current.group === "Earlier work" ? "Delete" : "Reset";
    this.resetButton.disabled = !this.edited.has(this.current.id);
  }
}
