// What the page and the library say to each other. `src/play/work.rs` and `answer.rs` are the other side.

export type LanguageId = "lttl" | "lust" | "brace" | "lex" | "xml-name" | "grammar";

export const VARIABLE_KINDS = ["untyped", "text", "number", "boolean", "enumeration"] as const;

export interface Variable {
  names: string;
  kind: (typeof VARIABLE_KINDS)[number];
  members: string;
  value: string;
}

export interface Named {
  name: string;
  text: string;
}

export interface Source extends Named {
  /** In the tab of another language: whether this is a file of the grammar that reads the input. */
  is_grammar?: boolean;
}

/** The texts and settings that a question is about. */
export interface Subject {
  language: LanguageId;
  sources: [Source, ...Source[]];
  input: string;
  input_name?: string;
  variables: Variable[];
  options: Record<string, string>;
}

/** One source with one of its inputs. Those with the same `source` number have that in common. */
export interface Opened {
  title: string;
  source: number;
  source_title: string;
  work: Subject;
}

/** Where picked or dropped files go: into work of their own, or into the work at hand. */
export interface Sorted {
  opened: Opened[];
  imports: Named[];
  inputs: Named[];
}

/** A source by its index, or `null` for the input. */
export type Field = number | null;

/** In UTF-16 units of the text as it was sent. */
export interface Range {
  from: number;
  to: number;
}

export interface Place extends Range {
  field: Field;
}

export interface Label {
  place: Place;
  message: string;
  primary: boolean;
}

export interface Fix {
  place: Place;
  message: string;
  text: string;
  safe: boolean;
}

export interface Problem {
  severity: "error" | "warning";
  code: string;
  message: string;
  help: string | null;
  place: Place | null;
  labels: Label[];
  fixes: Fix[];
}

export interface Problems {
  shown: Problem[];
  errors: number;
  warnings: number;
}

/** What a node of a grammar's tree may have besides its rule. */
export interface Marks {
  kind?: "literal" | "group" | "error" | "missing";
  label?: string;
  variant?: string;
}

export interface Tree {
  field: Field;
  nodes: [depth: number, rule: string, from: number, to: number, marks: Marks][];
  omitted: number;
}

export interface Row {
  text: string;
  note: string;
  place: Place | null;
  is_valid: boolean | null;
}

export type Output =
  | { kind: "text"; text: string }
  | { kind: "rows"; rows: Row[] }
  | { kind: "matches"; rows: Row[]; text: string | null }
  | { kind: "tree"; tree: Tree; repaired: boolean };

export interface Doubt {
  variable: number;
  part: "names" | "value";
  message: string;
}

export interface Answer {
  verdict: string | null;
  is_partial: boolean;
  problems: Problems;
  highlights: { field: Field; spans: [from: number, to: number, role: string][] }[];
  syntax: Tree | null;
  extension: string | null;
  output: Output | null;
  input_tree: Tree | null;
  rules: Row[];
  selectors: string[];
  stale_options: string[];
  guess: string | null;
  table: { separator: string | null; header_line: number } | null;
  doubts: Doubt[];
}

export interface Study {
  diagram: string | null;
  conflicts: Problems;
  sets: { rule: string; nullable: boolean; first: string[]; follow: string[] }[];
}

export interface Offer {
  place: Place;
  text: string;
  /** What the typed text is compared with. */
  filter: string;
  detail: string;
}

export interface Hover {
  place: Place;
  code: string;
  text: string;
}

/** What a button makes of the input. */
export type Edited = { text: string } | { refusal: string };

/** Each question, with what goes with it and what comes back. */
export interface Questions {
  run: [{ open: number }, Answer];
  study: [object, Study | null];
  format: [object, Edited];
  rewrite: [object, Edited];
  sentence: [{ seed: number }, string | null];
  complete: [{ field: Field; at: number }, Offer[]];
  definition: [{ field: Field; at: number }, Place | null];
  hover: [{ field: Field; at: number }, Hover | null];
  open: [{ files: Named[] }, Sorted];
}
