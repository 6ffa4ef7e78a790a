// What a tab holds, and the form in which that is saved and linked to.

import {
  type LanguageId,
  type Named,
  type Opened,
  type Source,
  type Subject,
  VARIABLE_KINDS,
  type Variable,
} from "./protocol";

export interface Work {
  language: LanguageId;
  /** The first is the formula, the root template or the main grammar. */
  sources: [Source, ...Source[]];
  /** One is shown at a time. */
  inputs: [Named, ...Named[]];
  variables: Variable[];
  options: Record<string, string>;
}

export interface Titled {
  title: string;
  work: Work;
  /** In a link: the index of the input that was in sight. */
  shown?: number;
}

export function isGrammar(work: Work, source: Source): boolean {
  return work.language === "grammar" || source.is_grammar === true;
}

export function hasGrammar(work: Work): boolean {
  return work.sources.some((source) => isGrammar(work, source));
}

/** Without an `input`, the subject of a question that is about the sources alone. */
export function subjectOf({ language, sources, variables, options }: Work, input?: Named): Subject {
  return { language, sources, input: input?.text ?? "", input_name: input?.name ?? "", variables, options };
}

function workOf({ language, sources, input, input_name = "", variables, options }: Subject): Work {
  return { language, sources, inputs: [{ name: input_name, text: input }], variables, options };
}

/** Makes one piece of work of each source and all its inputs. */
export function joinInputs(opened: Opened[]): Titled[] {
  const bySource = new Map<number, Titled>();
  for (const { title, source, source_title, work: subject } of opened) {
    const [work, earlier] = [workOf(subject), bySource.get(source)?.work];
    earlier?.inputs.push(...work.inputs);
    const several = earlier && { title: `${source_title} with ${earlier.inputs.length} inputs`, work: earlier };
    bySource.set(source, several ?? { title, work });
  }
  return [...bySource.values()];
}

/** Version 1 had a single input, as a `Subject` has. */
const VERSION = 2;

export function serialized(saved: Titled): string {
  return JSON.stringify({ version: VERSION, ...saved });
}

/** Reads what any version has saved. It gives nothing for what is damaged, or comes from a later one. */
export function deserialized(text: string): Titled | undefined {
  let saved: unknown;
  try {
    saved = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (!hasTexts(saved, "title")) return undefined;
  const { version, title, work: stored, shown } = saved;
  const isFirstVersion = version === 1 && hasTexts(stored, "input");
  const work = isFirstVersion ? workOf(stored as unknown as Subject) : stored;
  if (!(isFirstVersion || version === VERSION) || !isWork(work)) return undefined;
  return { title: title as string, work, ...(typeof shown === "number" && { shown }) };
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const hasTexts = (value: unknown, ...keys: string[]): value is Record<string, unknown> =>
  isObject(value) && keys.every((key) => typeof value[key] === "string");

const isVariable = (value: unknown) =>
  hasTexts(value, "names", "members", "value") && VARIABLE_KINDS.some((kind) => kind === value.kind);

const areFiles = (value: unknown) =>
  Array.isArray(value) && value.length > 0 && value.every((file) => hasTexts(file, "name", "text"));

function isWork(value: unknown): value is Work {
  if (!hasTexts(value, "language")) return false;
  const { sources, inputs, variables, options } = value;
  return (
    areFiles(sources) &&
    areFiles(inputs) &&
    Array.isArray(variables) &&
    variables.every(isVariable) &&
    isObject(options) &&
    hasTexts(options, ...Object.keys(options))
  );
}
