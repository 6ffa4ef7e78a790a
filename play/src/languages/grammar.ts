import { GRAMMARS } from "./grammar-examples";
import { GRAMMAR_OPTIONS, GRAMMAR_SOURCE } from "./grammar-reading";
import type { Language } from "./language";
import { REAL_LANGUAGES } from "./real-languages";

export const grammar: Language = {
  id: "grammar",
  title: "Grammar",
  purpose: "Parse with a grammar of your own, or with one as a standard prints it.",
  source: GRAMMAR_SOURCE,
  input: { title: "Input", placeholder: "A text to parse" },
  result: "Result",
  shares: [54, 40],
  options: [
    ...GRAMMAR_OPTIONS,
    {
      name: "find",
      label: "Find",
      hint: "A piece of the language, in which $X is one node and $$$XS any number",
      home: "reading",
      kind: "code",
      usual: "f($X)",
    },
    {
      name: "rewrite",
      label: "Replace with",
      hint: "Text with the holes of the pattern",
      home: "reading",
      kind: "code",
      usual: "g($X)",
      applies: (work, _answer, value) => value !== "" || Boolean(work.options.find),
    },
    {
      name: "full",
      label: "Every rule",
      hint: "Also show empty rules, and those that spell out a word",
      home: "result",
      kind: "flag",
      applies: (work) => !work.options.find,
    },
  ],
  examples: [...GRAMMARS, ...REAL_LANGUAGES],
  reference: [
    ["Name ::= …", "A rule in W3C EBNF. Alternatives have no order; left recursion and ambiguity work."],
    ["'text'  #x20", "That text, without escapes; the character with that number"],
    ["[a-z]  [^<&]", "One of these characters; any other"],
    ["A B  A | B  (A)", "Sequence, choice and group"],
    ["A?  A*  A+  A{1,3}", "At most once, any number of times, at least once, a count"],
    ["A - B", "What A matches, unless B matches it too"],
    ["@pass …", "The text to skip between tokens. Rules in capitals are then the tokens."],
    ["@terminals", "The rules after it are the tokens."],
    ["left:A  A B -> Pair", "A label for a part; a name for an alternative. The tree shows both."],
    ["@left '+' '-'", "A level of operators, the loosest first. Also `@right`, `@nonassoc`, `@prefix`, `@postfix`."],
    ["&A  !A", "Look-ahead: A comes next, or does not"],
    ["@reserve NAME", "That token never matches a keyword."],
    ["@import 'f'  @extend 'f'", "Use the rules of the file with that name; or adapt it. “Add file” makes one."],
    ["parsling.toml", "A file of that name gives the language its names, colours, rules and style."],
    ["name = …", "A rule in ABNF. `=/` adds alternatives. `ALPHA`, `DIGIT` and the other core rules are given."],
    [`"text"  %s"text"`, "That text in either letter case; in this one"],
    ["%x41  %x30-39", "A character by number; one of a range"],
    ["a b  a / b  [a]", "Sequence, choice and option"],
    ["*a  1*a  2*4a", "Repetition, with its least and its greatest count"],
  ],
};
