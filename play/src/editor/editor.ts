import { defaultKeymap, history, historyKeymap, insertNewlineKeepIndent, isolateHistory } from "@codemirror/commands";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder, tooltips } from "@codemirror/view";
import { button, h } from "../dom";
import type { Range } from "../protocol";
import { crlf, fromSent, hasCrlf, lineEnds, setCrlf, textOf, toSent, withPlainBreaks } from "./line-ends";
import { type Mark, layers } from "./marks";

const nonce = EditorView.cspNonce.of(document.querySelector("script")?.nonce ?? "");

/** Chromium would carry the colour of the old text over in an inline style, which the page's policy refuses. */
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

export interface Wording {
  title: string;
  placeholder: string;
}

export interface Setup {
  assist: Extension;
  changed: (text: string) => void;
  moved: (cursor: number) => void;
}

/** A text field. All of its offsets are those of the text as it is sent. */
export class Editor {
  readonly element = h("div", "editor");
  readonly lineEndsButton = button("LF", () => this.switchLineEnds(), "quiet", "Switch between LF and CRLF line ends");

  private readonly view = new EditorView({ parent: this.element, extensions: nonce });
  private readonly extensions: Extension;
  /** By the object that a text belongs to, so that each keeps its cursor and its undo history. */
  private readonly states = new WeakMap<object, EditorState>();
  private owner = {};

  constructor({ assist, changed, moved }: Setup) {
    this.extensions = [
      nonce,
      typeOverSelection,
      EditorView.lineWrapping,
      lineNumbers(),
      highlightSpecialChars(),
      history(),
      tooltips({ parent: document.body }),
      assist,
      keymap.of([{ key: "Enter", run: insertNewlineKeepIndent }, ...defaultKeymap, ...historyKeymap]),
      Object.values(layers).map((layer) => layer.field),
      EditorView.updateListener.of(({ docChanged, selectionSet, state, startState, transactions }) => {
        this.lineEndsButton.textContent = state.field(crlf) ? "CRLF" : "LF";
        if (!transactions.length) return;
        if (docChanged || state.field(crlf) !== startState.field(crlf)) changed(textOf(state));
        else if (selectionSet) moved(this.cursor);
      }),
    ];
  }

  get cursor(): number {
    return toSent(this.view.state, this.view.state.selection.main.head);
  }

  get hasFocus(): boolean {
    return this.view.hasFocus;
  }

  load(owner: { text: string }, wording: Wording): void {
    const { text } = owner;
    this.states.set(this.owner, this.view.state);
    this.owner = owner;
    const isCrlf = hasCrlf(text);
    const extensions = [
      lineEnds(isCrlf),
      EditorView.contentAttributes.of({ "aria-label": wording.title }),
      placeholder(wording.placeholder),
      this.extensions,
    ];
    const state =
      this.states.get(owner) ?? EditorState.create({ doc: isCrlf ? withPlainBreaks(text) : text, extensions });
    this.view.setState(state);
    this.lineEndsButton.textContent = state.field(crlf) ? "CRLF" : "LF";
  }

  paint(layer: keyof typeof layers, marks: Mark[]): void {
    this.view.dispatch({ effects: layers[layer].set(this.view.state, marks) });
  }

  /** Scrolls the text to `offset`, and never the page. */
  reveal(offset: number): void {
    const { scrollDOM, state } = this.view;
    const { top, bottom } = this.view.lineBlockAt(fromSent(state, offset));
    const isSeen = bottom > scrollDOM.scrollTop && top + 24 < scrollDOM.scrollTop + scrollDOM.clientHeight;
    if (!isSeen) scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  }

  goTo(offset: number): void {
    this.view.focus();
    this.view.dispatch({ selection: { anchor: fromSent(this.view.state, offset) }, scrollIntoView: true });
  }

  replace(range: Range, text: string): void {
    const { state } = this.view;
    const [from, to] = [fromSent(state, range.from), fromSent(state, range.to)];
    const insert = state.field(crlf) ? withPlainBreaks(text) : text;
    this.view.focus();
    this.view.dispatch({
      changes: { from, to, insert },
      selection: { anchor: from + insert.length },
      annotations: isolateHistory.of("full"),
      scrollIntoView: true,
    });
  }

  /** One step that undo takes back. */
  replaceAll(text: string): void {
    const isCrlf = hasCrlf(text);
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: isCrlf ? withPlainBreaks(text) : text },
      effects: setCrlf.of(isCrlf),
      annotations: isolateHistory.of("full"),
    });
  }

  private switchLineEnds(): void {
    this.view.dispatch({ effects: setCrlf.of(!this.view.state.field(crlf)) });
  }
}
