// Work in the browser's storage: one item for each edited example or file.

import { button, download, removingButton } from "./dom";
import { dismiss, notify } from "./notices";
import type { LanguageId } from "./protocol";
import { type Titled, deserialized, serialized } from "./work";

/** Storage can be switched off, or full. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export const preference = {
  get: (name: string) => attempt(() => localStorage.getItem(`parsling.preference/${name}`)) ?? undefined,
  set(name: string, value: string) {
    attempt(() => localStorage.setItem(`parsling.preference/${name}`, value));
  },
};

/** The keys whose latest edit could not be saved, in any tab. */
const unsaved = new Set<string>();

export class Drafts {
  private readonly prefix: string;

  constructor(private readonly language: LanguageId) {
    this.prefix = `parsling.work/${language}/`;
  }

  ids(): string[] {
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    return keys.flatMap((key) => (key.startsWith(this.prefix) ? [key.slice(this.prefix.length)] : [])).sort();
  }

  /** Calls `changed` when another window saves or removes a draft. */
  watch(changed: (id: string) => void): void {
    addEventListener("storage", ({ key }) => {
      if (key?.startsWith(this.prefix)) changed(key.slice(this.prefix.length));
    });
  }

  read(id: string): Titled | "unreadable" | undefined {
    const text = attempt(() => localStorage.getItem(this.prefix + id));
    if (typeof text !== "string") return undefined;
    const draft = deserialized(text);
    return draft?.work.language === this.language ? draft : "unreadable";
  }

  /** Saves a draft, or without one removes it. What cannot be read stays as it is. */
  write(id: string, draft: Titled | undefined): void {
    if (this.read(id) === "unreadable") return;
    try {
      if (draft) localStorage.setItem(this.prefix + id, serialized(draft));
      else localStorage.removeItem(this.prefix + id);
      unsaved.delete(this.prefix + id);
      if (!unsaved.size) dismiss("storage");
    } catch {
      unsaved.add(this.prefix + id);
      notify("storage", "error", "Your changes are not being saved: the browser's storage is full or switched off.");
    }
  }

  /** Tells of a draft that cannot be read, and leaves its fate to the user. */
  report(id: string, title: string, discarded: () => void): void {
    const key = this.prefix + id;
    const message =
      `The saved work for “${title}” cannot be read: it is damaged, or from another version of Parsling. ` +
      "It is left as it is, and changes there are not saved until you discard it.";
    const discard = () => {
      localStorage.removeItem(key);
      dismiss(key);
      discarded();
    };
    const save = button("Download", () => download("parsling-work.json", localStorage.getItem(key) ?? ""));
    notify(key, "error", message, save, removingButton("Discard", discard));
  }
}
