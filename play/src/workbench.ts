// One tab: its panes, and the round from an edit to the answer.

import { Options } from "./controls/options";
import { Split, pane, tabbedPane } from "./controls/panes";
import { Templates } from "./controls/templates";
import { Variables } from "./controls/variables";
import { button, download, h } from "./dom";
import type { Language } from "./languages/language";
import { Library } from "./library";
import { dismiss, notify } from "./notices";
import type { Field, Opened } from "./protocol";
import { Asker, Refusal, connection } from "./server";
import { Texts } from "./texts";
import { reference } from "./views/reference";
import { ResultView } from "./views/result";
import { StudyViews } from "./views/study";
import { TreeView } from "./views/tree";

/** Keys that come faster than this share one question. */
const PAUSE_MS = 30;

export class Workbench {
  readonly element: HTMLElement;
  readonly texts: Texts;

  private readonly library: Library;
  private readonly options: Record<"source" | "input" | "result", Options>;
  private readonly variables = new Variables(() => this.changed());
  private readonly templates = new Templates(
    (index) => this.texts.openAt(index),
    () => this.changed(),
  );
  private readonly syntaxTree: TreeView;
  private readonly parseTree: TreeView;
  private readonly result: ResultView;
  private readonly study: StudyViews | undefined;
  private readonly runner = new Asker("run");
  private readonly generator = new Asker("sentence");
  private right: Split | undefined;
  private timer = 0;

  constructor(
    private readonly language: Language,
    opened: Opened[],
    prefersFile: boolean,
  ) {
    const work = () => this.library.work;
    this.library = new Library(language, opened, prefersFile, () => this.load());
    this.texts = new Texts(language, work, {
      changed: () => this.changed(),
      moved: (field, cursor) => this.follow(field, cursor),
      opened: (index) => {
        this.templates.select(index);
        this.schedule();
      },
    });
    const options = (home: string) =>
      new Options(
        language.options.filter((option) => option.home === home),
        work,
        () => this.changed(),
      );
    this.options = { source: options("source"), input: options("input"), result: options("result") };
    this.study = language.id === "grammar" ? new StudyViews(this.texts) : undefined;
    this.syntaxTree = new TreeView("Syntax tree", this.texts);
    this.parseTree = new TreeView("Parse tree", this.texts, (rule) => this.study?.definition(rule));
    this.result = new ResultView(language.result, this.options.result.element, this.texts, this.parseTree);
    this.element = h(
      "div",
      { className: "workbench", role: "tabpanel", ariaLabel: language.title },
      this.library.element,
      this.layOut(),
    );
    connection.addEventListener("back", () => this.schedule());
    this.load();
  }

  private layOut(): HTMLElement {
    const { source, input, hasTemplates, hasVariables, shares } = this.language;
    const save = button("Download", () => this.download(), "quiet", "Save this text as a file");
    const sourcePane = pane(
      "source",
      source.title,
      [hasTemplates && this.templates.tools, !this.study && this.options.source.element, save],
      hasTemplates && this.templates.element,
      this.texts.source.element,
      this.study && h("footer", "", this.options.source.element),
    );
    const views = tabbedPane("views", "Views", [
      ...(this.study?.views ?? []),
      { title: "Syntax tree", element: this.syntaxTree.element },
      { title: "Reference", element: reference(this.language) },
    ]);
    const left = new Split("column", sourcePane, views);
    left.suggest(shares[0]);
    if (!input) return new Split("row", left.element, this.result.element).element;

    const generate =
      this.study &&
      button("Generate", () => void this.generate(), "accent", "Replace the input with a random sentence");
    const tools = [this.options.input.element, this.texts.input.lineEndsButton, generate];
    const inputs = h(
      "div",
      "inputs",
      hasVariables && pane("declared", "Variables", [this.variables.addButton], this.variables.element),
      pane("input", input.title, tools, this.texts.input.element),
    );
    this.right = new Split("column", inputs, this.result.element);
    return new Split("row", left.element, this.right.element).element;
  }

  private load(): void {
    dismiss("undo");
    const { work } = this.library;
    this.variables.load(work.variables);
    this.templates.load(work.sources);
    for (const options of Object.values(this.options)) options.refresh();
    this.fitVariables();
    this.texts.load();
  }

  private fitVariables(): void {
    this.right?.suggest(this.language.shares[1] + 4.5 * Math.min(6, this.library.work.variables.length));
  }

  private changed(): void {
    // Undoing an older step now would take this edit with it.
    dismiss("undo");
    this.library.save();
    this.fitVariables();
    this.schedule();
  }

  private schedule(): void {
    this.runner.cancel();
    this.generator.cancel();
    this.study?.changed(this.library.work);
    this.element.ariaBusy = "true";
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.run(), PAUSE_MS);
  }

  private async run(): Promise<void> {
    const { work } = this.library;
    const answer = await this.runner.ask(work, { open: this.texts.open });
    // While the server is lost, the last result stays, greyed.
    if (answer === undefined || (answer instanceof Error && !(answer instanceof Refusal))) return;
    this.element.ariaBusy = "false";
    if (answer instanceof Error) {
      this.result.fail(answer.message);
      return;
    }
    this.texts.show(answer);
    this.result.show(answer);
    this.templates.flag(answer.problems.shown);
    if (answer.syntax) this.syntaxTree.show(answer.syntax);
    this.variables.flag(answer.not_numbers);
    for (const options of Object.values(this.options)) {
      options.setRules(answer.rules.map((rule) => rule.text));
      options.setGuess(answer.guess);
    }
    this.followFocus();
    if (await this.study?.update(work, answer.rules)) this.followFocus();
  }

  private followFocus(): void {
    for (const [field, editor] of this.texts.editors()) if (editor.hasFocus) this.follow(field, editor.cursor);
  }

  private follow(field: Field, cursor: number): void {
    this.syntaxTree.follow(field, cursor);
    this.parseTree.follow(field, cursor);
    if (field !== null) this.study?.follow(cursor);
  }

  private async generate(): Promise<void> {
    dismiss("sentence");
    const sentence = await this.generator.ask(this.library.work, { seed: Math.floor(Math.random() * 2 ** 32) });
    if (typeof sentence === "string") {
      this.texts.input.replaceAll(sentence);
    } else if (sentence === null || sentence instanceof Refusal) {
      const cause = sentence?.message ?? "the grammar has errors, or its start rule matches no text of a useful size";
      notify("sentence", "note", `No sentence was made: ${cause}.`, { Dismiss: () => dismiss("sentence") });
    }
  }

  private download(): void {
    const { name, text } = this.texts.openSource;
    download(`${name}.${this.language.extension(this.library.work)}`, text);
  }
}
