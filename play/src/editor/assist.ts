// Completion, hover and definitions, as the library gives them.

import {
  type Completion,
  type CompletionContext,
  acceptCompletion,
  autocompletion,
  completionStatus,
  selectedCompletionIndex,
  setSelectedCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap } from "@codemirror/view";
import { h, prose } from "../dom";
import type { Field, Offer, Subject } from "../protocol";
import { Asker, type Transport } from "../transport/transport";
import type { Links } from "../views/links";
import { fixButtons } from "../views/problems";
import { fromSent, toSent } from "./line-ends";
import { notesAt } from "./marks";

export interface Surroundings {
  transport: Transport;
  links: Links;
  subject: () => Subject;
  field: () => Field;
  /** Completion opens unasked when the text before the cursor ends in this. */
  trigger: () => RegExp | undefined;
}

/** No offer is selected until an arrow key does that, so that Enter makes a new line. Tab takes the first. */
function takeCompletion(view: EditorView): boolean {
  if (completionStatus(view.state) !== "active") return false;
  if (selectedCompletionIndex(view.state) === null) view.dispatch({ effects: setSelectedCompletion(0) });
  return acceptCompletion(view);
}

export function assist({ transport, links, subject, field, trigger }: Surroundings): Extension {
  const completer = new Asker(transport, "complete");
  const describer = new Asker(transport, "hover");
  const finder = new Asker(transport, "definition");

  async function complete(context: CompletionContext) {
    const { state, pos } = context;
    const opener = trigger();
    if (!context.explicit && !(opener && context.matchBefore(opener))) return null;
    const offers = await completer.ask(subject(), { field: field(), at: toSent(state, pos) });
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
    // Once a name is whole, Tab and the arrow keys must do what they always do.
    const isWhole = !context.explicit && offers.some((offer) => offer.text.toLowerCase() === typed);
    // With a `displayLabel`, the matched part is marked only on request.
    const getMatch = (shown: Completion, matched: readonly number[] = []) =>
      shown.label === shown.displayLabel ? matched : [];
    return isWhole ? null : { from, options: offers.map(option), getMatch };
  }

  async function describe({ state }: EditorView, pos: number) {
    const answer = await describer.ask(subject(), { field: field(), at: toSent(state, pos) });
    const hover = answer instanceof Error ? undefined : answer;
    const notes = notesAt(state, pos);
    if (!hover && !notes.length) return null;
    const dom = h(
      "div",
      "hover",
      ...notes.flatMap(({ message, fixes }) => [h("p", "hover-problem", ...prose(message)), fixButtons(fixes, links)]),
      hover?.code && h("pre", "", hover.code),
      hover?.text && h("p", "", ...prose(hover.text)),
    );
    const [from, to] = hover ? [fromSent(state, hover.place.from), fromSent(state, hover.place.to)] : [pos, pos];
    return { pos: from, end: to, create: () => ({ dom }) };
  }

  function goToDefinition(view: EditorView): boolean {
    const { state } = view;
    void finder.ask(subject(), { field: field(), at: toSent(state, state.selection.main.head) }).then((place) => {
      if (place && !(place instanceof Error) && view.state.doc === state.doc) links.goTo(place);
    });
    return true;
  }

  return [
    EditorView.domEventHandlers({ click: (event, view) => (event.ctrlKey || event.metaKey) && goToDefinition(view) }),
    autocompletion({ override: [complete], icons: false, selectOnOpen: false, interactionDelay: 0 }),
    keymap.of([
      { key: "Tab", run: takeCompletion },
      { key: "Mod-b", run: goToDefinition },
    ]),
    hoverTooltip(describe, { hideOnChange: true }),
  ];
}
