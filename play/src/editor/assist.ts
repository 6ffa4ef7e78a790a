// Completion, hover and definitions, as the server gives them.

import { type Completion, type CompletionContext, acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap } from "@codemirror/view";
import { h, prose } from "../dom";
import type { Field, Offer, Place, Work } from "../protocol";
import { Asker } from "../server";
import { fromSent, toSent } from "./line-ends";
import { notesAt } from "./marks";

/** With `trigger`, completion opens unasked when the text before the cursor ends in it. */
export function assist(
  work: () => Work,
  field: () => Field,
  goTo: (place: Place) => void,
  trigger?: RegExp,
): Extension {
  const [completer, describer, finder] = [new Asker("complete"), new Asker("hover"), new Asker("definition")];

  async function complete(context: CompletionContext) {
    const { state, pos } = context;
    if (!context.explicit && !(trigger && context.matchBefore(trigger))) return null;
    const offers = await completer.ask(work(), { field: field(), at: toSent(state, pos) });
    if (!Array.isArray(offers) || !offers[0]) return null;
    const option = ({ text, filter, detail, place }: Offer): Completion => ({
      label: filter,
      displayLabel: text,
      detail,
      apply(view, _completion, _from, cursor) {
        const from = fromSent(state, place.from);
        const to = Math.min(cursor + Math.max(0, fromSent(state, place.to) - pos), view.state.doc.length);
        const selection = { anchor: from + text.length };
        view.dispatch({ changes: { from, to, insert: text }, selection, userEvent: "input.complete" });
      },
    });
    const from = Math.min(fromSent(state, offers[0].place.from), pos);
    const typed = state.sliceDoc(from, pos).toLowerCase();
    // Once a name is whole, Enter must make a new line.
    const isWhole = !context.explicit && offers.some((offer) => offer.text.toLowerCase() === typed);
    // With a `displayLabel`, the matched part is marked only on request.
    const getMatch = (shown: Completion, matched: readonly number[] = []) =>
      shown.label === shown.displayLabel ? matched : [];
    return isWhole ? null : { from, options: offers.map(option), getMatch };
  }

  async function describe({ state }: EditorView, pos: number) {
    const answer = await describer.ask(work(), { field: field(), at: toSent(state, pos) });
    const hover = answer instanceof Error ? undefined : answer;
    const notes = notesAt(state, pos);
    if (!hover && !notes.length) return null;
    const dom = h(
      "div",
      "hover",
      ...notes.map((note) => h("p", "hover-problem", ...prose(note))),
      hover?.code && h("pre", "", hover.code),
      hover?.text && h("p", "", ...prose(hover.text)),
    );
    const [from, to] = hover ? [fromSent(state, hover.place.from), fromSent(state, hover.place.to)] : [pos, pos];
    return { pos: from, end: to, create: () => ({ dom }) };
  }

  function goToDefinition(view: EditorView): boolean {
    const { state } = view;
    void finder.ask(work(), { field: field(), at: toSent(state, state.selection.main.head) }).then((place) => {
      if (place && !(place instanceof Error) && view.state.doc === state.doc) goTo(place);
    });
    return true;
  }

  return [
    EditorView.domEventHandlers({ click: (event, view) => (event.ctrlKey || event.metaKey) && goToDefinition(view) }),
    autocompletion({ override: [complete], icons: false }),
    keymap.of([
      { key: "Tab", run: acceptCompletion },
      { key: "Mod-b", run: goToDefinition },
    ]),
    hoverTooltip(describe, { hideOnChange: true }),
  ];
}
