// The choice of what a tab shows: files, examples, and the drafts that were made of them.

import { fill, h, removingButton } from "./dom";
import type { Example, Language } from "./languages/language";
import type { Source } from "./protocol";
import { Drafts, preference } from "./storage";
import { recordRemoval } from "./undo";
import type { Titled, Work } from "./work";

/** Work in this group has no original to go back to. */
const KEPT = "Saved in this browser";
const GROUPS = ["New", "Your files", "Examples", KEPT] as const;
const ABOUT_KEPT = "A copy of a link or of files. It is kept in this browser only.";

interface Entry extends Titled {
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
  const { id, title, about, source, files = {}, grammar, input = "", variables = [], options = {} } = example;
  const others: Source[] = Object.entries(files).map(([name, text]) => ({ name, text }));
  if (grammar) others.push({ name: "grammar", text: grammar, is_grammar: true });
  const sources: Work["sources"] = [{ name: "main", text: source }, ...others];
  const inputs: Work["inputs"] = [{ name: "", text: input }];
  return { id, title, about, group: "Examples", work: { language: language.id, sources, inputs, variables, options } };
}

interface Listener {
  /** `work` has become another object, or was changed by an undo. */
  replaced(): void;
  /** The tab must come into sight. */
  reveal(): void;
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
  private readonly inSight = new Map<string, number>();
  private readonly picker = h("select", {
    ariaLabel: "Example or file",
    onchange: () => this.choose(this.picker.value),
  });
  private readonly about = h("p", "about");
  private readonly resetButton = removingButton("Reset", () => this.reset());

  constructor(
    private readonly language: Language,
    opened: Titled[],
    prefersFile: boolean,
    tools: HTMLElement[],
    private readonly listener: Listener,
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
    this.element = h("div", "library", this.picker, this.resetButton, this.about, ...tools);
    this.draw();
    this.drafts.watch((id) => {
      this.adopt(id);
      if (id === this.current.id) this.choose(id);
      else this.draw();
    });
  }

  get title(): string {
    return this.current.title;
  }

  /** The index of the input that is in sight. A look at another is not an edit, so it is kept apart from the work. */
  get shown(): number {
    const index =
      this.inSight.get(this.current.id) ?? Number(preference.get(`input/${this.language.id}/${this.current.id}`));
    return index in this.work.inputs ? index : 0;
  }

  set shown(index: number) {
    if (index !== this.shown) this.showInput(this.current.id, index);
  }

  private showInput(id: string, index: number): void {
    this.inSight.set(id, index);
    preference.set(`input/${this.language.id}/${id}`, String(index));
  }

  /** Shows work from outside, and saves it under an id of its own, so that it takes the place of nothing. */
  keep({ title, work, shown }: Titled): void {
    const isFree = (id: string) => {
      const draft = this.drafts.read(id);
      const held = draft === "unreadable" ? draft : (this.edited.get(id) ?? draft?.work);
      return !held || JSON.stringify(held) === JSON.stringify(work);
    };
    const idOf = (copy: number) => `kept/${title}@${fingerprint(work)}/${copy}`;
    let copy = 1;
    while (!isFree(idOf(copy))) copy++;
    const id = idOf(copy);
    if (!this.entries.some((entry) => entry.id === id)) {
      const distinct = copy > 1 ? `${title}, copy ${copy}` : title;
      this.entries.push({ id, title: distinct, work: structuredClone(work), about: ABOUT_KEPT, group: KEPT });
    }
    if (shown !== undefined) this.showInput(id, shown);
    this.choose(id);
    this.save();
  }

  /** Notes that `what` was taken out of the work at hand. `restore` puts it back, whatever was edited meanwhile. */
  recordRemoval(what: string, restore: (work: Work) => void): void {
    const entry = this.current;
    const { shown } = this;
    recordRemoval(what, () => {
      this.showInput(entry.id, shown);
      this.revisit(entry, restore);
    });
  }

  /** To be called after each change to `work`. */
  save(): void {
    const { id, title, group, work: original } = this.current;
    const wasEdited = this.edited.has(id);
    const isEdited = group === KEPT || JSON.stringify(this.work) !== JSON.stringify(original);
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
      if (!entry) this.entries.push({ ...structuredClone(draft), id, about: ABOUT_KEPT, group: KEPT });
    } else {
      this.edited.delete(id);
    }
  }

  private choose(id: string | undefined): void {
    this.current = this.entries.find((entry) => entry.id === id) ?? this.current;
    this.work = this.edited.get(this.current.id) ?? structuredClone(this.current.work);
    this.draw();
    this.listener.replaced();
  }

  private reset(): void {
    const [entry, work] = [this.current, this.work];
    const isRemoved = entry.group === KEPT;
    this.edited.delete(entry.id);
    this.drafts.write(entry.id, undefined);
    if (isRemoved) this.entries.splice(this.entries.indexOf(entry), 1);
    this.choose(isRemoved ? this.entries[0]?.id : entry.id);
    this.picker.focus();
    recordRemoval(isRemoved ? `“${entry.title}”` : `your changes to “${entry.title}”`, () => {
      const later = this.edited.get(entry.id);
      if (later) this.keep({ title: `${entry.title}, as edited after its reset`, work: later });
      this.edited.set(entry.id, work);
      this.revisit(entry, () => undefined);
    });
  }

  /** Goes back to an entry, changes its work, and saves that. */
  private revisit(entry: Entry, change: (work: Work) => void): void {
    if (!this.entries.some(({ id }) => id === entry.id)) this.entries.push(entry);
    const work = this.edited.get(entry.id) ?? structuredClone(entry.work);
    change(work);
    this.edited.set(entry.id, work);
    this.listener.reveal();
    this.choose(entry.id);
    this.save();
    this.draw();
  }

  private draw(): void {
    const option = ({ id, title, group }: Entry) => {
      const namesakes = this.entries.filter((other) => other.title === title && other.group === group);
      const rank = namesakes.findIndex((other) => other.id === id);
      return h(
        "option",
        { value: id },
        title,
        rank > 0 && `, version ${rank + 1}`,
        group !== KEPT && this.edited.has(id) && " (edited)",
      );
    };
    const group = (label: string) => {
      const entries = this.entries.filter((entry) => entry.group === label);
      return entries.length > 0 && h("optgroup", { label }, ...entries.map(option));
    };
    fill(this.picker, GROUPS.map(group));
    this.picker.value = this.current.id;
    preference.set(this.language.id, this.current.id);
    fill(this.about, [h("span", "", this.language.purpose), this.current.about]);
    const isKept = this.current.group === KEPT;
    this.resetButton.textContent = isKept ? "Delete" : "Reset";
    this.resetButton.title = isKept ? "Remove this work from the browser" : "Drop your changes to this example or file";
    this.resetButton.disabled = !this.edited.has(this.current.id);
  }
}
