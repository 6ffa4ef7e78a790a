// The two editors of a tab, and everything that points into them.

import { assist } from "./editor/assist";
import { Editor } from "./editor/editor";
import type { Mark } from "./editor/marks";
import { inPageTerms } from "./help";
import { GRAMMAR_SOURCE } from "./languages/grammar-reading";
import type { Language } from "./languages/language";
import type { Answer, Field, Fix, Place, Problem, Subject } from "./protocol";
import type { Transport } from "./transport/transport";
import type { Links } from "./views/links";
import { type Work, isGrammar, subjectOf } from "./work";

interface Listener {
  changed(): void;
  moved(field: Field, cursor: number): void;
  /** Another source or input is in its editor. */
  switched(): void;
}

export class Texts implements Links {
  readonly source: Editor;
  readonly input: Editor;
  /** The index of the source that is in the editor. */
  open = 0;
  /** The same for the inputs. */
  shown = 0;

  /** Those of the texts as they are now. After an edit there are none, until the next answer. */
  private problems: Problem[] | undefined;

  constructor(
    private readonly language: Language,
    private readonly transport: Transport,
    private readonly work: () => Work,
    private readonly listener: Listener,
  ) {
    const editor = (field: () => Field, store: (text: string) => void, trigger: () => RegExp | undefined) =>
      new Editor({
        assist: assist({ transport, links: this, subject: () => this.subject, field, trigger }),
        moved: (cursor) => listener.moved(field(), cursor),
        changed: (text) => {
          store(text);
          this.light([]);
          listener.changed();
        },
      });
    this.source = editor(
      () => this.open,
      (text) => (this.openSource.text = text),
      () => this.kindOfSource.completesAfter,
    );
    this.input = editor(
      () => null,
      (text) => (this.shownInput.text = text),
      () => undefined,
    );
  }

  get openSource() {
    return this.work().sources[this.open] ?? this.work().sources[0];
  }

  get shownInput() {
    return this.work().inputs[this.shown] ?? this.work().inputs[0];
  }

  get subject(): Subject {
    return subjectOf(this.work(), this.shownInput);
  }

  private get kindOfSource() {
    return isGrammar(this.work(), this.openSource) ? GRAMMAR_SOURCE : this.language.source;
  }

  load(shown: number): void {
    this.open = 0;
    this.showInput(shown);
    this.openAt(0);
  }

  openAt(index: number): void {
    this.open = index;
    this.source.load(this.openSource, this.kindOfSource);
    this.listener.switched();
  }

  showInput(index: number): void {
    [this.shown, this.problems] = [index, undefined];
    this.input.load(this.shownInput, this.language.input ?? this.language.source);
    this.listener.switched();
  }

  /** To be called after any change, since it may have moved what the places of the problems point at. */
  forgetProblems(): void {
    this.problems = undefined;
  }

  /** The editors in sight, each with its field. */
  editors(): [Field, Editor][] {
    return [
      [this.open, this.source],
      [null, this.input],
    ];
  }

  show({ highlights, problems, output }: Answer): void {
    this.problems = problems.shown;
    const underlines = problems.shown.flatMap(({ severity, message, labels, fixes }) =>
      labels.map(({ place, primary, message: label }) => {
        const note = { message: primary || !label ? message : `${message} (${label})`, fixes: primary ? fixes : [] };
        return { ...place, className: primary ? `underline ${severity}` : "cause", note };
      }),
    );
    const rows = output?.kind === "matches" ? output.rows : [];
    const matches = rows.flatMap(({ place }, index) => (place ? { ...place, className: `match m${index % 2}` } : []));
    const colours = highlights.flatMap(({ field, spans }) =>
      spans.map(([from, to, role]) => ({ field, from, to, className: `role-${role}` })),
    );
    this.paint("colours", colours);
    this.paint("matches", matches);
    this.paint("problems", underlines);
  }

  text(field: Field): string {
    return field === null ? this.shownInput.text : (this.work().sources[field]?.text ?? "");
  }

  describe({ field, from }: Place): string {
    const lines = this.text(field).slice(0, from).split("\n");
    const { title } = field === null ? (this.language.input ?? this.language.source) : this.language.source;
    const { sources } = this.work();
    const isNamed = field !== null && (this.language.hasTemplates ?? sources.length > 1);
    const name = isNamed ? sources[field]?.name : title.toLowerCase();
    return `${name ?? ""} ${lines.length}:${Array.from(lines.at(-1) ?? "").length + 1}`;
  }

  inPageTerms(message: string): string {
    return inPageTerms(message, this.language.options, (flag) => this.transport.howToRaise(flag));
  }

  light(places: Place[], reveal = false): void {
    this.paint(
      "lit",
      places.map((place) => ({ ...place, className: "lit" })),
    );
    for (const [field, editor] of reveal ? this.editors() : []) {
      const place = places.find((place) => place.field === field);
      if (place) editor.reveal(place.from);
    }
  }

  goTo(place: Place): void {
    this.editorOf(place.field).goTo(place.from);
  }

  apply(fix: Fix): void {
    // The offsets of a fix for an older text would damage this one.
    if (this.problems?.some((problem) => problem.fixes.includes(fix)))
      this.editorOf(fix.place.field).replace(fix.place, fix.text);
  }

  goToNextProblem(): void {
    const places = (this.problems ?? []).flatMap((problem) => problem.place ?? []);
    const at = places.findLastIndex((place) => this.cursorIn(place.field) === place.from);
    const next = places[(at + 1) % places.length];
    if (next) this.goTo(next);
  }

  applyFixAtCursor(): void {
    const isAtCursor = ({ field, from, to }: Place) => {
      const cursor = this.cursorIn(field);
      return cursor !== undefined && from <= cursor && cursor <= to;
    };
    const fixable = (this.problems ?? []).filter((problem) => problem.fixes.length);
    const problem = fixable.find(({ labels }) => labels.some((label) => isAtCursor(label.place))) ?? fixable[0];
    if (problem?.fixes[0]) this.apply(problem.fixes[0]);
  }

  private cursorIn(field: Field): number | undefined {
    return this.editors().find(([own, editor]) => own === field && editor.hasFocus)?.[1].cursor;
  }

  private editorOf(field: Field): Editor {
    if (field !== null && field !== this.open) this.openAt(field);
    return field === null ? this.input : this.source;
  }

  private paint(layer: Parameters<Editor["paint"]>[0], marks: (Mark & Place)[]): void {
    for (const [field, editor] of this.editors())
      editor.paint(
        layer,
        marks.filter((mark) => mark.field === field),
      );
  }
}
