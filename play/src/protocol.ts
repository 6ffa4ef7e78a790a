// What the page and the server say to each other. `src/play/work.rs` and `answer.rs` are the other side.

export type LanguageId = "lttl" | "lust" | "brace" | "lex" | "xml-name" | "grammar";

export const VARIABLE_KINDS = ["text", "number", "boolean", "enumeration"] as const;

export interface Variable {
  names: string;
  kind: (typeof VARIABLE_KINDS)[number];
  members: string;
  value: string;
}

export interface Source {
  name: string;
  text: string;
}

export interface Work {
  language: LanguageId;
  sources: [Source, ...Source[]];
  input: string;
  variables: Variable[];
  options: Record<string, string>;
}

export interface Opened {
  title: string;
  work: Work;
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

export interface Tree {
  field: Field;
  nodes: [depth: number, rule: string, from: number, to: number][];
  omitted: number;
}

export interface Row {
  text: string;
  note: string;
  place: Place | null;
}

export type Output =
  | { kind: "text"; text: string }
  | { kind: "rows" | "matches"; rows: Row[] }
  | { kind: "tree"; tree: Tree; repaired: boolean };

export interface Answer {
  verdict: string | null;
  problems: Problems;
  highlights: { field: Field; spans: [from: number, to: number, role: string][] }[];
  syntax: Tree | null;
  output: Output | null;
  rules: Row[];
  guess: string | null;
  not_numbers: number[];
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

/** Each question, with what goes with it and what comes back. */
export interface Questions {
  run: [{ open: number }, Answer];
  study: [object, Study | null];
  sentence: [{ seed: number }, string | null];
  complete: [{ field: Field; at: number }, Offer[]];
  definition: [{ field: Field; at: number }, Place | null];
  hover: [{ field: Field; at: number }, Hover | null];
}
