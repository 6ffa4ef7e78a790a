// A web application's formula box: a plain input with errors, fixes, completion and a preview.

import type { Place, Subject, Variable } from "../src/protocol";
import { Asker } from "../src/transport/transport";
import { WasmTransport } from "../src/transport/wasm";

/** What the application offers to formulas, with the values of one sample. */
const variables: Variable[] = [
  { names: "customer", kind: "text", members: "", value: "Ada Lovelace" },
  { names: "city", kind: "text", members: "", value: "London" },
  { names: "weight", kind: "number", members: "", value: "2.5" },
];

const parsling = new WasmTransport(new URL(".", import.meta.url));
const [runner, completer] = [new Asker(parsling, "run"), new Asker(parsling, "complete")];
const box = document.getElementById("formula") as HTMLInputElement;
const show = (id: string, parts: (Node | string)[]) => document.getElementById(id)?.replaceChildren(...parts);

/** Places count UTF-16 units, as the input does. */
function editButton(label: string, { from, to }: Place, text: string): HTMLElement {
  const madeFor = box.value;
  const onclick = () => {
    // Its place is one of that text, and would damage any other.
    if (box.value !== madeFor) return;
    box.setRangeText(text, from, to, "end");
    box.focus();
    refresh();
  };
  return Object.assign(document.createElement("button"), { textContent: label, onclick });
}

async function update(): Promise<void> {
  const [text, at] = [box.value, box.selectionStart ?? 0];
  const work: Subject = {
    language: "lttl",
    sources: [{ name: "", text }],
    input: "",
    variables,
    options: { once: "on" },
  };
  const [answer, offers] = await Promise.all([runner.ask(work, { open: 0 }), completer.ask(work, { field: 0, at })]);
  // Both are undefined once a newer key has replaced the question.
  if (!answer || !offers) return;
  if (answer instanceof Error || offers instanceof Error) {
    show("problems", [answer instanceof Error ? answer.message : "There is no completion."]);
    return;
  }
  const problems = answer.problems.shown.map(({ message, help, fixes }) => {
    const item = document.createElement("li");
    item.append(
      help ? `${message}: ${help}` : message,
      " ",
      ...fixes.map((fix) => editButton(fix.message, fix.place, fix.text)),
    );
    return item;
  });
  const fitting = offers.filter(({ filter, place }) => {
    const typed = text.slice(place.from, at).toLowerCase();
    return typed && typed !== filter.toLowerCase() && filter.toLowerCase().startsWith(typed);
  });
  show("problems", problems);
  show(
    "offers",
    fitting.map((offer) => editButton(offer.text, offer.place, offer.text)),
  );
  show("preview", [answer.output?.kind === "text" ? answer.output.text : ""]);
}

box.addEventListener("keydown", (event) => {
  const first = document.querySelector<HTMLElement>("#offers button");
  if (event.key !== "Tab" || event.shiftKey || !first) return;
  event.preventDefault();
  first.click();
});
// A completion is for the word at the cursor, and goes when either changes.
let offeredAt = box.selectionStart;
function refresh(): void {
  offeredAt = box.selectionStart;
  show("offers", []);
  void update();
}
box.addEventListener("input", refresh);
for (const type of ["keyup", "pointerup"]) {
  box.addEventListener(type, () => {
    if (box.selectionStart !== offeredAt) refresh();
  });
}
await update();
