// A text whose lines all end in CRLF is edited with plain breaks, and sent with its own.

import { invertedEffects } from "@codemirror/commands";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

export const setCrlf = StateEffect.define<boolean>();

export const crlf = StateField.define<boolean>({
  create: () => false,
  update: (value, transaction) => transaction.effects.findLast((effect) => effect.is(setCrlf))?.value ?? value,
});

export const hasCrlf = (text: string) => text.includes("\r\n") && !/(?<!\r)\n/.test(text);

export const withPlainBreaks = (text: string) => text.replaceAll("\r\n", "\n");

export function lineEnds(isCrlf: boolean): Extension {
  return [
    crlf.init(() => isCrlf),
    // Any other CR stays in the text, and is shown.
    EditorState.lineSeparator.of("\n"),
    EditorView.clipboardInputFilter.of(withPlainBreaks),
    invertedEffects.of(({ effects, startState }) =>
      effects.some((effect) => effect.is(setCrlf)) ? [setCrlf.of(startState.field(crlf))] : [],
    ),
  ];
}

export function textOf(state: EditorState): string {
  return state.doc.sliceString(0, state.doc.length, state.field(crlf) ? "\r\n" : "\n");
}

/** From a position in the editor to one in the text as it is sent. */
export function toSent(state: EditorState, position: number): number {
  return state.field(crlf) ? position + state.doc.lineAt(position).number - 1 : position;
}

export function fromSent(state: EditorState, offset: number): number {
  if (!state.field(crlf)) return Math.min(offset, state.doc.length);
  let [low, high] = [1, state.doc.lines];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (state.doc.line(middle).from + middle - 1 <= offset) low = middle;
    else high = middle - 1;
  }
  return Math.min(offset - low + 1, state.doc.line(low).to);
}
