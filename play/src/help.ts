// The library's messages name the flags of the command. This puts them in the terms of the page.

import type { Option } from "./languages/language";

/** The flags that messages name, and that no tab has a control for. */
const COMMAND_ONLY = /`--(max-[a-z-]+|ambiguity|anchored|encoding|out-dir)[` ]/;
const FLAG_AND_VALUE = /--([a-z-]+)(?: '([^']*)'| ([^\s-]\S*))?/g;

export function inPageTerms(message: string, options: Option[], howToRaise: (flag: string) => string): string {
  const control = ([, flag, quoted, bare]: RegExpExecArray) => {
    const option = options.find((option) => option.name === flag);
    const value = quoted ?? bare;
    const shown = (option?.kind === "choice" && option.others.find(([own]) => own === value)?.[1]) || value;
    return option && `“${option.label}${shown ? `: ${shown}` : ""}”`;
  };
  const clauses = message.split(/(?<=; |: |\n)/);
  const rest = clauses
    .filter((clause) => !COMMAND_ONLY.test(clause))
    .join("")
    .replace(/(; |: |\n)$/, "")
    .replace(/pass (it with )?`--import[^`]*`/g, "add it with “Open file…”")
    .replace(/(pass )?`(--[^`]+)`/g, (whole, verb: string | undefined, flags: string) => {
      const controls = Array.from(flags.matchAll(FLAG_AND_VALUE), control);
      return controls.length && controls.every(Boolean) ? `${verb ? "choose " : ""}${controls.join(" and ")}` : whole;
    });
  // The page has one set of limits, whether a grammar is the source or only reads the input.
  const limit = /`(--max-[a-z-]+)`/.exec(message)?.[1]?.replace("parse-", "");
  return [rest, limit && howToRaise(limit)].filter(Boolean).join("; ");
}
