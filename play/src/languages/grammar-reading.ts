// What the Grammar tab shares with the tabs whose input a grammar can read.

import { hasGrammar } from "../work";
import { type Option, type SourceKind, guessed } from "./language";

export const GRAMMAR_SOURCE: SourceKind = {
  title: "Grammar",
  placeholder: "Write or paste a grammar: EBNF, ABNF, a whole RFC, BNF, GBNF or ANTLR.",
  completesAfter: /[A-Za-z]{2}/,
};

export const GRAMMAR_OPTIONS: Option[] = [
  {
    name: "notation",
    label: "Notation",
    hint: "How the grammar’s main file is written",
    home: "grammar",
    kind: "choice",
    usual: (answer) => guessed(answer?.guess),
    others: [
      ["ebnf", "EBNF"],
      ["abnf", "ABNF"],
      ["rfc", "RFC"],
      ["iso", "ISO EBNF"],
      ["wirth", "Wirth’s EBNF"],
      ["bnf", "BNF"],
      ["gbnf", "GBNF"],
      ["antlr", "ANTLR"],
    ],
  },
  {
    name: "skip",
    label: "Skip",
    hint: "The rule for text between tokens; it replaces @pass",
    home: "grammar",
    kind: "rule",
    usual: "as written",
  },
  {
    name: "token",
    label: "Tokens",
    hint: "More lexical rules, with commas between",
    home: "grammar",
    kind: "text",
    usual: "rule, rule",
  },
  {
    name: "ignore-case",
    label: "Ignore case",
    hint: "Strings outside lexical rules match either case",
    home: "grammar",
    kind: "flag",
  },
  {
    name: "octets",
    label: "Octets",
    hint: "Match the bytes of the input, and not its code points",
    home: "grammar",
    kind: "flag",
    applies: (work, answer, value) => value !== "" || /abnf|rfc/i.test(work.options.notation ?? answer?.guess ?? ""),
  },
  {
    name: "start",
    label: "Start",
    hint: "The rule that the input must match",
    home: "input",
    kind: "rule",
    usual: "as written",
    applies: hasGrammar,
  },
];
