import { type Language, lines } from "./language";
import { LOG } from "./records";

export const lex: Language = {
  id: "lex",
  title: "Patterns",
  purpose: "A linear expression is a small pattern that never backtracks.",
  source: { title: "Pattern", placeholder: "##:##[:##]" },
  input: { title: "Input", placeholder: "The text to search" },
  result: "Matches",
  shares: [22, 45],
  options: [
    {
      name: "test",
      label: "Mode",
      hint: "A test matches once, and shows where a mismatch is",
      home: "source",
      kind: "choice",
      usual: "Search each line",
      others: [["on", "Test from the start"]],
    },
  ],
  examples: [
    {
      id: "addresses",
      title: "Addresses in a log",
      about: "# is a digit, + repeats, and what stands in square brackets may be missing.",
      source: "#+.#+.#+.#+[ port #+]",
      input: LOG,
    },
    {
      id: "mismatch",
      title: "Where a date fails",
      about: "A mismatch has a place in both the pattern and the input.",
      source: "####/##/##",
      input: "2026/12-25",
      options: { test: "on" },
    },
    {
      id: "strings",
      title: "Strings with escapes",
      about: "Sets, optional groups and repeats, with no backtracking.",
      source: String.raw`"[{^"\\}+][\\?[{^"\\}+]]+"`,
      input: lines(String.raw`say("hello", "a \"quoted\" word");`, String.raw`open("C:\\temp", "", "never closed);`),
    },
    {
      id: "habits",
      title: "Habits from regular expressions",
      about: "Every text is a pattern, so warnings are what tells of a mistake.",
      source: String.raw`port \d+`,
      input: LOG,
    },
  ],
  reference: [
    ["#  @", "A digit; an ASCII letter"],
    ["_  ^", "A space, tab or line break; any other byte"],
    ["$  ?", "LF or CR; any byte"],
    [String.raw`\x`, "The byte x itself"],
    ["{a-z}  {^abc}", "One byte in, or not in, a set"],
    ["(abc)  [abc]", "A group; a group that may be missing"],
    ["x+  [x]+", "x as often as it matches; the same, or not at all"],
    ["~x", "Everything up to and including the first x"],
  ],
};
