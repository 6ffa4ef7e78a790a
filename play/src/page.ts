// The header, the choice of a tab, and all that can come from outside: links and files.

import { Tabs } from "./controls/tabs";
import { themePicker } from "./controls/theme";
import { h } from "./dom";
import { LANGUAGES } from "./languages";
import { linkedWork } from "./link";
import { notices, notify } from "./notices";
import { whenDropped } from "./picking";
import { preference } from "./storage";
import type { Transport } from "./transport/transport";
import { undoButton } from "./undo";
import { joinInputs } from "./work";
import { Workbench } from "./workbench";

/** The browser would apply such a key to the field that was last typed in, even one in a hidden tab. */
function isUndoOutsideFields({ key, ctrlKey, metaKey, target }: KeyboardEvent): boolean {
  const isInField =
    target instanceof Element && target.closest("input:not([type=checkbox], [readonly]), textarea, .cm-content");
  return (ctrlKey || metaKey) && /^[yz]$/i.test(key) && !isInField;
}

export async function start(transport: Transport): Promise<void> {
  const tabs = new Tabs("Languages", (index) => show(LANGUAGES[index]?.id));
  const main = h("main");
  const brand = h("h1", "", h("img", { src: "icon.svg", alt: "" }), "Parsling", h("span", "", "playground"));
  tabs.setLabels(LANGUAGES.map((language) => language.title));
  document.body.append(h("header", "top", brand, tabs.element, undoButton, themePicker()), main, notices);

  const opened = joinInputs(await transport.opened());
  // The address gets its tab's name at once, so one without is a fresh start and not a reload.
  const fragment = location.hash.slice(1);
  const benches = new Map<string, Workbench>();
  let current: Workbench | undefined;

  function show(id: string | undefined): Workbench {
    const language = LANGUAGES.find((language) => language.id === id) ?? LANGUAGES[0];
    const files = opened.filter((file) => file.work.language === language.id);
    current = benches.get(language.id) ?? new Workbench(language, { transport, show }, files, !fragment);
    if (!benches.has(language.id)) main.append(current.element);
    benches.set(language.id, current);
    for (const bench of benches.values()) bench.element.hidden = bench !== current;
    tabs.select(LANGUAGES.indexOf(language));
    preference.set("tab", language.id);
    history.replaceState(null, "", `#${language.id}`);
    document.title = `${language.title} · Parsling playground`;
    return current;
  }

  /** A fragment is the name of a tab. In a link to work, a slash and that work follow. */
  async function follow(fragment: string): Promise<void> {
    const [id, data] = fragment.split("/");
    const language = LANGUAGES.find((language) => language.id === id);
    const linked = language && data ? await linkedWork(language.id, data) : undefined;
    const bench = show(id);
    if (linked instanceof Error) notify("link", "error", `This link cannot be opened: ${linked.message}.`);
    else if (linked) bench.library.keep({ ...linked, title: `${linked.title.replace(/ \(link\)$/, "")} (link)` });
  }

  addEventListener("hashchange", () => void follow(location.hash.slice(1)));
  addEventListener("keydown", (event) => {
    if (event.key === "F8") current?.texts.goToNextProblem();
    else if (event.key === "." && (event.ctrlKey || event.metaKey)) current?.texts.applyFixAtCursor();
    else if (isUndoOutsideFields(event)) {
      if (event.key === "z" && !event.shiftKey) undoButton.click();
    } else return;
    event.preventDefault();
  });
  whenDropped((files, target) => {
    if (target.closest(".pane.input")) current?.addInputs(files);
    else void current?.open(files);
  });

  for (const file of opened) show(file.work.language);
  await follow(fragment || (opened[0]?.work.language ?? preference.get("tab") ?? ""));
}
