import { h, prose } from "../dom";
import type { Language } from "../languages/language";

const KEYS: Language["reference"] = [
  ["Ctrl+Space", "Complete"],
  ["Ctrl+B", "Go to the definition of a rule or a template; so does Ctrl+click"],
  ["F8", "Go to the next problem"],
  ["Ctrl+.", "Apply the fix or guess at the cursor, or else the first"],
  ["Tab", "Take a completion, or else go to the next control"],
  ["↑ ↓", "Choose a completion for Enter to take; move within a list of problems"],
];

export function reference(language: Language): HTMLElement {
  const list = (entries: Language["reference"], tag: "code" | "kbd") =>
    h(
      "dl",
      "",
      ...entries.flatMap(([form, meaning]) => [h("dt", "", h(tag, "", form)), h("dd", "", ...prose(meaning))]),
    );
  return h(
    "div",
    { className: "reference scrolls", tabIndex: 0 },
    list(language.reference, "code"),
    h("h3", "", "Keys"),
    list(KEYS, "kbd"),
    h("p", "", h("a", { href: "licenses.txt", target: "_blank" }, "Licences of what this page bundles")),
  );
}
