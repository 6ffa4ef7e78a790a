// Ranges that are painted over a text. They move with each edit, until the next answer replaces them.

import { type EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { h } from "../dom";
import type { Fix, Range } from "../protocol";
import { fromSent } from "./line-ends";

export interface Note {
  message: string;
  fixes: Fix[];
}

export interface Mark extends Range {
  className: string;
  /** What to say while the pointer rests on it. */
  note?: Note;
}

/** Stands where a mark has no character to lie on. */
class Point extends WidgetType {
  constructor(private readonly className: string) {
    super();
  }

  override eq(other: Point): boolean {
    return other.className === this.className;
  }

  toDOM(): HTMLElement {
    return h("span", `point ${this.className}`);
  }
}

class Layer {
  private readonly replace = StateEffect.define<DecorationSet>();

  readonly field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) =>
      effects.find((effect) => effect.is(this.replace))?.value ?? marks.map(changes),
    provide: (field) => EditorView.decorations.from(field),
  });

  set(state: EditorState, marks: Mark[]): StateEffect<DecorationSet> {
    const ranges = marks.map(({ className, note, ...range }) => {
      const [from, to] = [fromSent(state, range.from), fromSent(state, range.to)];
      const isUnseen = to === from || (to === from + 1 && state.sliceDoc(from, to) === "\n");
      return isUnseen
        ? Decoration.widget({ widget: new Point(className), side: 1, note }).range(from)
        : Decoration.mark({ class: className, note }).range(from, to);
    });
    return this.replace.of(Decoration.set(ranges, true));
  }
}

export const layers = { colours: new Layer(), matches: new Layer(), problems: new Layer(), lit: new Layer() };

export function notesAt(state: EditorState, position: number): Note[] {
  const notes = new Map<string, Note>();
  state.field(layers.problems.field).between(position, position, (_from, _to, decoration) => {
    const { note } = decoration.spec as { note?: Note };
    if (note) notes.set(note.message, note);
  });
  return [...notes.values()];
}
