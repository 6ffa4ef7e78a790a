import { Tabs } from "./controls/tabs";
import { themePicker } from "./controls/theme";
import { h } from "./dom";
import { LANGUAGES } from "./languages";
import { notices } from "./notices";
import { openedFiles } from "./server";
import { preference } from "./storage";
import { Workbench } from "./workbench";

const tabs = new Tabs("Languages", (index) => show(LANGUAGES[index]?.id));
const main = h("main");
const brand = h("h1", "", h("img", { src: "/icon.svg", alt: "" }), "Parsling", h("span", "", "playground"));
tabs.setLabels(LANGUAGES.map((language) => language.title));
document.body.append(h("header", "top", brand, tabs.element, themePicker()), notices, main);

const opened = await openedFiles();
// The address gets its tab's name at once, so one without is a fresh start and not a reload.
const isFresh = !location.hash;
const benches = new Map<string, Workbench>();
let current: Workbench | undefined;

function show(id: string | undefined): void {
  const language = LANGUAGES.find((language) => language.id === id) ?? LANGUAGES[0];
  const files = opened.filter((file) => file.work.language === language.id);
  current = benches.get(language.id) ?? new Workbench(language, files, isFresh);
  if (!benches.has(language.id)) main.append(current.element);
  benches.set(language.id, current);
  for (const bench of benches.values()) bench.element.hidden = bench !== current;
  tabs.select(LANGUAGES.indexOf(language));
  preference.set("tab", language.id);
  history.replaceState(null, "", `#${language.id}`);
  document.title = `${language.title} · Parsling playground`;
}

addEventListener("hashchange", () => show(location.hash.slice(1)));
addEventListener("keydown", (event) => {
  if (event.key === "F8") current?.texts.goToNextProblem();
  else if (event.key === "." && (event.ctrlKey || event.metaKey)) current?.texts.applyFixAtCursor();
  else return;
  event.preventDefault();
});

const first = isFresh ? (opened[0]?.work.language ?? preference.get("tab")) : location.hash.slice(1);
for (const file of opened) show(file.work.language);
show(first);
