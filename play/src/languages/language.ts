// How a tab is laid out and what it opens on. What a text means is the server's business.

import type { LanguageId, Variable, Work } from "../protocol";

export interface Example {
  /** Saved work is kept under it, so it never changes. */
  id: string;
  title: string;
  about: string;
  source: string;
  templates?: Record<string, string>;
  input?: string;
  variables?: Variable[];
  options?: Record<string, string>;
}

/** `usual` names what holds when nothing is chosen. */
export type Option = { name: string; label: string; hint: string; home: "source" | "input" | "result" } & (
  | { kind: "flag" }
  | { kind: "text"; placeholder: string }
  | { kind: "rule"; usual: string }
  | { kind: "choice"; usual: string; others: [value: string, label: string][] }
);

export interface Language {
  id: LanguageId;
  title: string;
  /** What the language is for, in a sentence. */
  purpose: string;
  source: { title: string; placeholder: string };
  input?: { title: string; placeholder: string };
  result: string;
  extension(work: Work): string;
  hasTemplates?: true;
  hasVariables?: true;
  /** What, typed before the cursor, opens completion unasked. */
  completesAfter?: RegExp;
  /** The percentage of each column that its upper pane starts with. */
  shares: [left: number, right: number];
  options: Option[];
  examples: Example[];
  reference: [form: string, meaning: string][];
}

export const lines = (...lines: string[]) => lines.join("\n");
