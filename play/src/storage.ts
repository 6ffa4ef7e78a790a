// Work in the browser's storage: one item for each edited example or file.

import { download } from "./dom";
import { dismiss, notify } from "./notices";
import { type LanguageId, type Opened, VARIABLE_KINDS, type Work } from "./protocol";

const VERSION = 1;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const hasTexts = (value: unknown, ...keys: string[]): value is Record<string, unknown> =>
  isObject(value) && keys.every((key) => typeof value[key] === "string");

const isVariable = (value: unknown) =>
  hasTexts(value, "names", "members", "value") && VARIABLE_KINDS.some((kind) => kind === value.kind);

function isWork(value: unknown, language: LanguageId): value is Work {
  if (!hasTexts(value, "input") || value.language !== language) return false;
  const { sources, variables, options } = value;
  return (
    Array.isArray(sources) &&
    sources.length > 0 &&
    sources.every((source) => hasTexts(source, "name", "text")) &&
    Array.isArray(variables) &&
    variables.every(isVariable) &&
    isObject(options) &&
    hasTexts(options, ...Object.keys(options))
  );
}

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

  read(id: string): Opened | "unreadable" | undefined {
    const text = attempt(() => localStorage.getItem(this.prefix + id));
    if (typeof text !== "string") return undefined;
    const stored = attempt((): unknown => JSON.parse(text));
    if (!hasTexts(stored, "title") || stored.version !== VERSION || !isWork(stored.work, this.language)) {
      return "unreadable";
    }
    return { title: stored.title as string, work: stored.work };
  }

  /** Saves a draft, or without one removes it. What cannot be read stays as it is. */
  write(id: string, draft: Opened | undefined): void {
    if (this.read(id) === "unreadable") return;
    try {
      if (draft) localStorage.setItem(this.prefix + id, JSON.stringify({ version: VERSION, ...draft }));
      else localStorage.removeItem(this.prefix + id);
      dismiss("storage");
    } catch {
      notify("storage", "error", "Your changes are not being saved: the browser's storage is full or switched off.");
    }
  }

  /** Tells of a draft that cannot be read, and leaves its fate to the user. */
  report(id: string, title: string, discarded: () => void): void {
    const key = this.prefix + id;
    const message =
      `The saved work for “${title}” cannot be read: it is damaged, or from another version of Parsling. ` +
      "It is left as it is, and changes there are not saved until you discard it.";
    notify(key, "error", message, {
      Download: () => download("parsling-work.json", localStorage.getItem(key) ?? ""),
      Discard: () => {
        localStorage.removeItem(key);
        dismiss(key);
        discarded();
      },
    });
  }
}
