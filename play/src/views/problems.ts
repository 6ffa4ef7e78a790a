import { counted, h, prose, whilePointed } from "../dom";
import type { Fix, Label, Problem, Problems } from "../protocol";
import type { Links } from "./links";

/** How much of its line stands on each side of a label. */
const CONTEXT = 24;

export function problemList({ shown, errors, warnings }: Problems, links: Links): HTMLElement {
  const more = errors + warnings - shown.length;
  const rest = more > 0 && h("li", "empty", `${counted(more, "more problem")} not shown`);
  return h("ul", "problems", ...shown.map((problem) => item(problem, links)), rest);
}

function item({ severity, code, message, help, place, labels, fixes }: Problem, links: Links): HTMLElement {
  const words = [h("span", "severity", severity), " ", ...prose(message)];
  const title = place
    ? h("button", { className: "message", onclick: () => links.goTo(place) }, ...words)
    : h("p", "message", ...words);
  const places = labels.map((label) => label.place);
  return h(
    "li",
    `problem ${severity}`,
    h(
      "div",
      "title",
      whilePointed(title, (isOn) => links.light(isOn ? places : [])),
      h("span", { className: "code", title: `parsling explain ${code}` }, code),
    ),
    ...labels.map((label) => labelRow(label, links)),
    help && h("p", "help", ...prose(links.inPageTerms(help))),
    fixes.length > 0 && h("div", "fixes", ...fixes.map((fix) => fixButton(fix, links))),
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

function fixButton(fix: Fix, links: Links): HTMLElement {
  const title = fix.safe ? "This is surely what was meant" : "This is a guess: look at the result";
  const properties = { className: "fix", title, onclick: () => links.apply(fix) };
  const element = h("button", properties, h("b", "", fix.safe ? "Fix" : "Try"), " ", ...prose(fix.message));
  return whilePointed(element, (isOn) => links.light(isOn ? [fix.place] : []));
}
