import { type Child, counted, h, onSingleClick, prose, whilePointed, withOneTabStop } from "../dom";
import type { Fix, Label, Problem, Problems } from "../protocol";
import type { Links } from "./links";

/** How much of its line stands on each side of a label. */
const CONTEXT = 24;

export function problemList({ shown, errors, warnings }: Problems, links: Links): HTMLElement {
  const more = errors + warnings - shown.length;
  const rest = more > 0 && h("li", "empty", `${counted(more, "more problem")} not shown`);
  return withOneTabStop(h("ul", "problems", ...shown.map((problem) => item(problem, links)), rest));
}

function item({ severity, code, message, help, place, labels, fixes }: Problem, links: Links): HTMLElement {
  const words = [h("span", "severity", severity), " ", ...prose(message)];
  const title = place
    ? h("button", { className: "message", onclick: () => links.goTo(place) }, ...words)
    : h("p", "message", ...words);
  const places = labels.map((label) => label.place);
  // Labels are worded to be read in the order of their text. Those in another text come after.
  const isElsewhere = (label: Label) => Number(label.place.field !== place?.field);
  const inOrder = labels.toSorted((a, b) => isElsewhere(a) - isElsewhere(b) || a.place.from - b.place.from);
  const advice = help && links.inPageTerms(help);
  return h(
    "li",
    `problem ${severity}`,
    h(
      "div",
      "title",
      whilePointed(title, (isOn) => links.light(isOn ? places : [])),
      h("span", { className: "code", title: `parsling explain ${code}` }, code),
    ),
    ...inOrder.map((label) => labelRow(label, links)),
    advice && h("p", "help", ...prose(advice)),
    fixButtons(fixes, links),
  );
}

function labelRow({ place, message, primary }: Label, links: Links): HTMLElement {
  const text = links.text(place.field);
  const whole = (part: string) => part.replace(/\p{Surrogate}/gu, "").replace(/\s+/g, " ");
  const before =
    text
      .slice(Math.max(0, place.from - CONTEXT), place.from)
      .split(/[\r\n]/)
      .at(-1) ?? "";
  const [marked = ""] = text.slice(place.from, Math.min(place.to, place.from + 2 * CONTEXT)).split(/[\r\n]/);
  const [after = ""] = text.slice(place.from + marked.length, place.from + marked.length + CONTEXT).split(/[\r\n]/);
  const excerpt = h(
    "span",
    "excerpt",
    before.length === CONTEXT && "…",
    whole(before).trimStart(),
    h("mark", primary ? "primary" : "", whole(marked) || " "),
    whole(after),
    after.length === CONTEXT && "…",
  );
  const row = h(
    "button",
    { className: "label", onclick: () => links.goTo(place) },
    h("span", "where", links.describe(place)),
    h("span", "", excerpt, " ", h("span", "says", ...prose(message))),
  );
  return whilePointed(row, (isOn) => links.light(isOn ? [place] : []));
}

export function fixButtons(fixes: Fix[], links: Links): Child {
  return fixes.length > 0 && h("div", "fixes", ...fixes.map((fix) => fixButton(fix, links)));
}

function fixButton(fix: Fix, links: Links): HTMLElement {
  const title = fix.safe ? "This is surely what was meant" : "This is a guess: look at the result";
  const words = prose(links.inPageTerms(fix.message));
  const element = h("button", { className: "fix", title }, h("b", "", fix.safe ? "Fix" : "Try"), " ", ...words);
  onSingleClick(element, () => links.apply(fix));
  return whilePointed(element, (isOn) => links.light(isOn ? [fix.place] : []));
}
