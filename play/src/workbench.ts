// One tab: its panes, and the round from an edit to the answer.

import { Options } from "./controls/options";
import { Split, TabbedPane, pane } from "./controls/panes";
import { Variables } from "./controls/variables";
import { button, copy, download, h } from "./dom";
import type { Home, Language } from "./languages/language";
import { Library } from "./library";
import { fragmentOf } from "./link";
import { dismiss, notify } from "./notices";
import { pickButton } from "./picking";
import type { Answer, Field, LanguageId, Named } from "./protocol";
import { InputList, SourceList } from "./sources";
import { Texts } from "./texts";
import { Asker, Refusal, type Transport } from "./transport/transport";
import { reference } from "./views/reference";
import { ResultView } from "./views/result";
import { StudyViews } from "./views/study";
import { TreeView } from "./views/tree";
import { type Titled, hasGrammar, isGrammar, joinInputs, subjectOf } from "./work";

/** Keys that come faster than this share one question. */
const PAUSE_MS = 30;

export interface Page {
  transport: Transport;
  /** Brings a tab into sight. */
  show(id: LanguageId): Workbench;
}

export class Workbench {
  readonly element: HTMLElement;
  readonly texts: Texts;
  readonly library: Library;

  private readonly options: Record<Home, Options>;
  private readonly variables: Variables;
  private readonly sources: SourceList;
  private readonly inputs: InputList;
  private readonly views = new TabbedPane("views", "Views");
  private readonly reference: HTMLElement;
  private readonly syntaxTree: TreeView;
  /** The grammar's tree of the input: the result in the Grammar tab, and a view in the others. */
  private readonly parseTree: TreeView;
  private readonly result: ResultView;
  private readonly study: StudyViews | undefined;
  private readonly runner: Asker<"run">;
  private readonly generator: Asker<"sentence">;
  private readonly grammarFooter = h("footer");
  private right: Split | undefined;
  private answer: Answer | undefined;
  private timer = 0;
  /** The last random sentence of each input. Unlike a typed one, it is not worth a step of Undo. */
  private readonly generated = new WeakMap<Named, string>();
  private readonly rewriteButton = button("Replace all", () => void this.edit("rewrite"), "", "Rewrite the input");

  constructor(
    private readonly language: Language,
    private readonly page: Page,
    opened: Titled[],
    prefersFile: boolean,
  ) {
    const { transport } = page;
    const [work, changed] = [() => this.library.work, () => this.changed()];
    const tools = [
      pickButton("Open…", "Open files from your disk; or drop them on the page", "", (files) => void this.open(files)),
      button("Share", () => void this.share(), "", "Make a link that holds these texts"),
    ];
    this.library = new Library(language, opened, prefersFile, tools, {
      replaced: () => this.load(),
      reveal: () => page.show(language.id),
    });
    this.texts = new Texts(language, transport, work, {
      changed,
      moved: (field, cursor) => this.follow(field, cursor),
      switched: () => {
        this.library.shown = this.texts.shown;
        this.drawControls();
        this.schedule();
      },
    });
    this.sources = new SourceList(language, this.library, this.texts, changed);
    this.inputs = new InputList(this.library, this.texts, changed);
    this.variables = new Variables({
      changed,
      removed: (row, index) =>
        this.library.recordRemoval(`the variable “${row.names}”`, (work) => work.variables.splice(index, 0, row)),
    });
    const options = (home: Home) =>
      new Options(
        language.options.filter((option) => option.home === home),
        work,
        changed,
      );
    this.options = {
      source: options("source"),
      grammar: options("grammar"),
      input: options("input"),
      reading: options("reading"),
      result: options("result"),
    };
    this.runner = new Asker(transport, "run");
    this.generator = new Asker(transport, "sentence");
    this.study = language.id === "grammar" ? new StudyViews(transport, this.texts) : undefined;
    this.reference = reference(language);
    this.syntaxTree = new TreeView("Syntax tree", this.texts);
    const definition = (rule: string) => this.answer?.rules.find((row) => row.text === rule)?.place ?? undefined;
    this.parseTree = new TreeView("Parse tree", this.texts, definition);
    const stop = () => this.stop();
    this.result = new ResultView(language.result, this.options.result.element, this.texts, this.parseTree, stop);
    this.element = h(
      "div",
      { className: "workbench", role: "tabpanel", ariaLabel: language.title },
      this.library.element,
      this.layOut(),
    );
    transport.addEventListener("back", () => this.schedule());
    this.load();
  }

  /** Sources become work of their own. What the work at hand can use, as an import or an input, joins it. */
  async open(files: Named[]): Promise<void> {
    const { work } = this.library;
    const sorted = await new Asker(this.page.transport, "open").ask(subjectOf(work), { files });
    if (!sorted || work !== this.library.work) return;
    if (sorted instanceof Error) {
      notify("files", "error", `These files cannot be opened: ${this.texts.inPageTerms(sorted.message)}.`);
      return;
    }
    if (sorted.imports.length) this.sources.addImports(sorted.imports);
    if (sorted.inputs.length) this.addInputs(sorted.inputs);
    for (const own of joinInputs(sorted.opened)) this.page.show(own.work.language).library.keep(own);
  }

  addInputs(files: Named[]): void {
    this.inputs.add(files);
  }

  private layOut(): HTMLElement {
    const { source, input, hasVariables, readsWithGrammar, shares } = this.language;
    const { options, sources, texts } = this;
    const save = button("Download", () => this.download(), "quiet", "Save this text as a file");
    this.grammarFooter.append(options.grammar.element);
    const sourcePane = pane(
      "source",
      source.title,
      [sources.tabs.tools, options.source.element, save],
      sources.tabs.element,
      texts.source.element,
      input && button("Go to the input", () => texts.input.goTo(texts.input.cursor), "skip"),
      this.grammarFooter,
    );
    const left = new Split("column", sourcePane, this.views.element);
    left.suggest(shares[0]);
    if (!input) return new Split("row", left.element, this.result.element).element;

    const generate =
      this.study &&
      button("Generate", () => void this.generate(), "accent", "Replace the input with a random sentence");
    const tools = [
      options.input.element,
      readsWithGrammar && sources.grammarButton,
      this.inputs.addButton,
      texts.input.lineEndsButton,
      this.study && button("Format", () => void this.edit("format"), "", "Format the input"),
      generate,
    ];
    const footer = h("footer", "", options.reading.element, this.study && this.rewriteButton);
    const inputs = h(
      "div",
      "inputs",
      hasVariables && pane("declared", "Variables", [this.variables.addButton], this.variables.element),
      pane("input", input.title, tools, this.inputs.tabs.element, texts.input.element, footer),
    );
    this.right = new Split("column", inputs, this.result.element);
    return new Split("row", left.element, this.right.element).element;
  }

  private load(): void {
    dismiss("sentence");
    this.answer = undefined;
    this.variables.load(this.library.work.variables);
    this.texts.load(this.library.shown);
  }

  /** Shows the controls and views that the work has a use for. */
  private drawControls(): void {
    const { work } = this.library;
    this.sources.draw();
    this.inputs.draw();
    this.grammarFooter.hidden = !isGrammar(work, this.texts.openSource);
    for (const options of Object.values(this.options)) options.show(this.answer);
    const inputTree = hasGrammar(work) ? [{ title: "Input tree", element: this.parseTree.element }] : [];
    this.views.offer([
      ...(this.study?.views ?? inputTree),
      { title: "Syntax tree", element: this.syntaxTree.element },
      { title: "Reference", element: this.reference },
    ]);
    this.fitVariables();
  }

  private fitVariables(): void {
    // In a low window the input's controls would leave it no room.
    const extra = innerHeight < 700 ? 15 : 0;
    this.right?.suggest(this.language.shares[1] + extra + 4.5 * Math.min(6, this.library.work.variables.length));
  }

  private changed(): void {
    dismiss("sentence");
    this.texts.forgetProblems();
    this.library.save();
    this.fitVariables();
    this.schedule();
  }

  private schedule(): void {
    this.runner.cancel();
    this.generator.cancel();
    this.study?.changed(this.library.work);
    this.element.ariaBusy = "true";
    this.result.wait();
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.run(), PAUSE_MS);
  }

  private stop(): void {
    clearTimeout(this.timer);
    this.runner.cancel();
    this.study?.stop(this.library.work);
    this.element.ariaBusy = "false";
    this.result.fail("stopped", "warning", "The next edit starts again.");
  }

  private async run(): Promise<void> {
    const { work } = this.library;
    const answer = await this.runner.ask(this.texts.subject, { open: this.texts.open });
    // While the server is lost, the last result stays, greyed.
    if (answer === undefined || (answer instanceof Error && !(answer instanceof Refusal))) return;
    this.element.ariaBusy = "false";
    if (answer instanceof Error) {
      this.result.fail("no answer", "error", answer.message);
      return;
    }
    this.answer = answer;
    this.rewriteButton.hidden = !work.options.find;
    this.rewriteButton.textContent = work.options.rewrite?.trim() ? "Replace all" : "Remove all";
    this.texts.show(answer);
    this.result.show(answer);
    this.sources.flag(answer.problems.shown);
    if (answer.syntax) this.syntaxTree.show(answer.syntax);
    if (!this.study) this.parseTree.show(answer.input_tree ?? { field: null, nodes: [], omitted: 0 });
    this.variables.flag(answer.doubts);
    for (const options of Object.values(this.options)) options.show(answer);
    this.followFocus();
    if (await this.study?.update(work, answer.rules)) this.followFocus();
  }

  private followFocus(): void {
    for (const [field, editor] of this.texts.editors()) if (editor.hasFocus) this.follow(field, editor.cursor);
  }

  private follow(field: Field, cursor: number): void {
    this.syntaxTree.follow(field, cursor);
    this.parseTree.follow(field, cursor);
    this.study?.follow(field, cursor);
  }

  private async generate(): Promise<void> {
    dismiss("sentence");
    const seed = Math.floor(Math.random() * 2 ** 32);
    const sentence = await this.generator.ask(subjectOf(this.library.work), { seed });
    if (typeof sentence === "string") {
      this.replaceInput(sentence);
    } else if (sentence === null || sentence instanceof Refusal) {
      const cause = sentence?.message ?? "the grammar has errors, or its start rule matches no text of a useful size";
      notify("sentence", "note", `No sentence was made: ${this.texts.inPageTerms(cause)}.`);
    }
  }

  private replaceInput(sentence: string): void {
    const index = this.texts.shown;
    const input = this.texts.shownInput;
    const earlier = { ...input };
    this.texts.input.replaceAll(sentence);
    if (earlier.text && earlier.text !== this.generated.get(input)) {
      this.library.recordRemoval("the earlier input", ({ inputs }) => {
        // A sentence that was edited since is worth keeping too.
        const now = inputs[index];
        if (now && now.text === this.generated.get(now)) inputs[index] = earlier;
        else inputs.splice(index, 0, { ...earlier, name: "earlier input" });
      });
    }
    this.generated.set(input, sentence);
  }

  /** The input gets the focus, so that Ctrl+Z takes the edit back. */
  private async edit(kind: "format" | "rewrite"): Promise<void> {
    dismiss("sentence");
    const input = this.texts.shownInput;
    const asked = JSON.stringify(this.texts.subject);
    const edited = await new Asker(this.page.transport, kind).ask(this.texts.subject, {});
    if (!edited || input !== this.texts.shownInput || asked !== JSON.stringify(this.texts.subject)) return;
    if ("text" in edited) {
      this.texts.input.replaceAll(edited.text);
      this.texts.input.goTo(this.texts.input.cursor);
      return;
    }
    const cause = edited instanceof Error ? edited.message : edited.refusal;
    notify("sentence", "note", `The input is left as it is: ${this.texts.inPageTerms(cause)}.`);
  }

  private async share(): Promise<void> {
    const { title, work, shown } = this.library;
    const link = new URL(await fragmentOf({ title, work, shown }), location.href).href;
    const message = (await copy(link)) ? "The link is copied." : "Copy this link.";
    const field = h("input", { value: link, readOnly: true, ariaLabel: "Link" });
    notify("link", "note", `${message} It holds the texts as they are now.`, field);
    field.focus();
    field.select();
  }

  private download(): void {
    const source = this.texts.openSource;
    // The extension of a grammar's file decides how it is read, so one that it has already stays.
    const ofGrammar = /\.\w+$/.test(source.name) ? "" : `.${this.answer?.extension ?? "ebnf"}`;
    const extension = isGrammar(this.library.work, source) ? ofGrammar : `.${this.language.id}`;
    download(source.name.replace(/^.*\//, "") + extension, source.text);
  }
}
