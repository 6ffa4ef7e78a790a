// How a tab is laid out and what it opens on. What a text means is the library's business.

import type { Answer, LanguageId, Variable } from "../protocol";
import type { Work } from "../work";

export interface Example {
  /** Saved work is kept under it, so it never changes. */
  id: string;
  title: string;
  about: string;
  source: string;
  /** More templates, or more files of the grammar. */
  files?: Record<string, string>;
  /** The grammar that reads the input, in the tab of another language. */
  grammar?: string;
  input?: string;
  variables?: Variable[];
  options?: Record<string, string>;
}

/** Where a control stands: above or below the source, above or below the input, or above the result. */
export type Home = "source" | "grammar" | "input" | "reading" | "result";

/** What holds while an option has no value. It may depend on what was guessed. */
type Usual = string | ((answer?: Answer) => string);

export type Option = {
  name: string;
  label: string;
  hint: string;
  home: Home;
  /** Without it, the control always shows. */
  applies?: (work: Work, answer: Answer | undefined, value: string) => boolean;
} & (
  | { kind: "flag" }
  | { kind: "text" | "code" | "count"; usual: Usual }
  | { kind: "rule" | "selector"; usual: Usual }
  | { kind: "choice"; usual: Usual; others: [value: string, label: string][] }
);

export const guessed = (guess: string | null | undefined) => (guess ? `${guess} (guessed)` : "guessed");

export interface SourceKind {
  title: string;
  placeholder: string;
  /** What, typed before the cursor, opens completion unasked. */
  completesAfter?: RegExp;
}

export interface Language {
  id: LanguageId;
  title: string;
  /** What the language is for, in a sentence. */
  purpose: string;
  source: SourceKind;
  input?: { title: string; placeholder: string };
  result: string;
  hasTemplates?: true;
  hasVariables?: true;
  readsWithGrammar?: true;
  /** The percentage of each column that its upper pane starts with. */
  shares: [left: number, right: number];
  options: Option[];
  examples: Example[];
  reference: [form: string, meaning: string][];
}

export const lines = (...lines: string[]) => lines.join("\n");
