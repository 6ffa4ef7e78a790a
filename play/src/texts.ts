// The two editors of a tab, and everything that points into them.

import { assist } from "./editor/assist";
import { Editor } from "./editor/editor";
import type { Mark } from "./editor/marks";
import type { Language } from "./languages/language";
import type { Answer, Field, Fix, Place, Problem, Work } from "./protocol";
import type { Links } from "./views/links";

interface Listener {
  changed(): void;
  moved(field: Field, cursor: number): void;
  opened(index: number): void;
}

export class Texts implements Links {
  readonly source: Editor;
  readonly input: Editor;
  /** The index of the source that is in the editor. */
  open = 0;

  /** Those of the texts as they are now. After an edit there are none, until the next answer. */
  private problems: Problem[] | undefined;

  constructor(
    private readonly language: Language,
    private readonly work: () => Work,
    private readonly listener: Listener,
  ) {
    const editor = (names: Language["source"], field: () => Field, store: (text: string) => void, trigger?: RegExp) =>
      new Editor({
        label: names.title,
        placeholder: names.placeholder,
        assist: assist(work, field, (place) => this.goTo(place), trigger),
        moved: (cursor) => listener.moved(field(), cursor),
        changed: (text) => {
          store(text);
          this.problems = undefined;
          this.light([]);
          listener.changed();
        },
      });
    this.source = editor(
      language.source,
      () => this.open,
      (text) => (this.openSource.text = text),
      language.completesAfter,
    );
    this.input = editor(
      language.input ?? language.source,
      () => null,
      (text) => (work().input = text),
    );
  }

  get openSource() {
    return this.work().sources[this.open] ?? this.work().sources[0];
  }

  load(): void {
    this.problems = undefined;
    this.input.load(this.work(), this.work().input);
    this.openAt(0);
  }

  openAt(index: number): void {
    this.open = index;
    this.source.load(this.openSource, this.openSource.text);
    this.listener.opened(index);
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
    const underlines = problems.shown.flatMap(({ severity, message, labels }) =>
      labels.map(({ place, primary, message: label }) => {
        const note = primary || !label ? message : `${message} (${label})`;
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
    return field === null ? this.work().input : (this.work().sources[field]?.text ?? "");
  }

  describe({ field, from }: Place): string {
    const lines = this.text(field).slice(0, from).split("\n");
    const { title } = field === null ? (this.language.input ?? this.language.source) : this.language.source;
    const name = field !== null && this.language.hasTemplates ? this.work().sources[field]?.name : title.toLowerCase();
    return `${name ?? ""} ${lines.length}:${Array.from(lines.at(-1) ?? "").length + 1}`;
  }

  /** Help names the flags of a command. Those that are controls here get the controls' names. */
  inPageTerms(help: string): string {
    return help.replace(
      /(pass )?`--([a-z-]+) ?([^`]*)`/g,
      (whole, verb: string | undefined, flag: string, value: string) => {
        const option = this.language.options.find((option) => option.name === flag);
        if (!option) return whole;
        const shown = (option.kind === "choice" && option.others.find(([own]) => own === value)?.[1]) || value;
        return `${verb ? "choose " : ""}“${option.label}${shown && `: ${shown}`}”`;
      },
    );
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
