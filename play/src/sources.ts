// Adding, naming and removing the sources and the inputs of a tab.

import { FileTabs } from "./controls/files";
import { button } from "./dom";
import type { Language } from "./languages/language";
import type { Library } from "./library";
import { pickButton } from "./picking";
import type { Named, Problem, Source } from "./protocol";
import type { Texts } from "./texts";
import { type Work, hasGrammar, isGrammar } from "./work";

function freeName(files: Named[], stem: string, ending = ""): string {
  let number = 1;
  while (files.some((file) => file.name === `${stem}${number}${ending}`)) number++;
  return `${stem}${number}${ending}`;
}

export class SourceList {
  readonly tabs: FileTabs;
  /** For the input pane of a language whose input a grammar can read. */
  readonly grammarButton = button("Read with a grammar", () => this.addGrammar(), "quiet", "Parse the input");
  private readonly mainButton = button("Make main", () => this.makeMain(), "quiet", "Start the grammar at this file");
  private readonly addFileButton = button("Add file", () => this.addGrammar(), "quiet", "Add a file to the grammar");

  constructor(
    private readonly language: Language,
    private readonly library: Library,
    private readonly texts: Texts,
    private readonly changed: () => void,
  ) {
    const addTemplate = () => this.addBlank({ name: freeName(this.work.sources, "part"), text: "" });
    const buttons = [
      ...(language.hasTemplates ? [button("Add template", addTemplate, "quiet")] : []),
      this.addFileButton,
      this.mainButton,
      pickButton("Open file…", "Add files from your disk to these", "quiet", (files) => this.addFromDisk(files)),
    ];
    this.tabs = new FileTabs("Files", buttons, {
      open: (index) => texts.openAt(index),
      renamed: changed,
      remove: (index) => this.remove(index),
    });
  }

  private get work(): Work {
    return this.library.work;
  }

  draw(): void {
    const { work, texts } = this;
    const isNamedGrammar = work.language === "grammar" && (work.sources.length > 1 || texts.openSource.name !== "main");
    this.tabs.element.hidden = !this.language.hasTemplates && !hasGrammar(work);
    this.tabs.show(work.sources, texts.open, { rename: texts.open > 0 || isNamedGrammar, remove: texts.open > 0 });
    this.grammarButton.hidden = hasGrammar(work);
    this.addFileButton.hidden = !hasGrammar(work);
    this.mainButton.hidden =
      !isGrammar(work, texts.openSource) || texts.open === this.mainIndex || texts.openSource.name === "parsling.toml";
  }

  flag(problems: Problem[]): void {
    const errors = problems.filter((problem) => problem.severity === "error");
    this.tabs.flag((index) => errors.some((error) => error.place?.field === index));
  }

  /** Adds files of the grammar, and leaves the open source as it is. */
  addImports(files: Named[]): void {
    this.work.sources.push(...files.map((file) => this.asGrammar(file)));
    this.draw();
    this.changed();
  }

  private get mainIndex(): number {
    return this.work.sources.findIndex((source) => isGrammar(this.work, source));
  }

  private makeMain(): void {
    const index = this.mainIndex;
    this.add(this.work.sources.splice(this.texts.open, 1), index);
  }

  private asGrammar(file: Named): Source {
    return this.work.language === "grammar" ? file : { ...file, is_grammar: true };
  }

  private addGrammar(): void {
    if (hasGrammar(this.work)) {
      this.addBlank(this.asGrammar({ name: freeName(this.work.sources, "part", ".ebnf"), text: "" }));
    } else {
      this.add([this.asGrammar({ name: "grammar", text: "" })]);
      this.texts.goTo({ field: this.texts.open, from: 0, to: 0 });
    }
  }

  private addBlank(source: Source): void {
    this.add([source]);
    this.tabs.askForName();
  }

  private addFromDisk(files: Named[]): void {
    // The first may become the main file, which neither of these can be.
    const isAside = ({ name, text }: Named) => Number(name === "parsling.toml" || /^\s*lexer\s+grammar\b/m.test(text));
    const sources = files
      .toSorted((a, b) => isAside(a) - isAside(b))
      .map((file) => {
        const template = this.language.hasTemplates && /^(.*)\.lust$/i.exec(file.name)?.[1];
        return template ? { ...file, name: template } : this.asGrammar(file);
      });
    // A blank grammar was only waiting for its text.
    const { work, texts } = this;
    const isWaiting = isGrammar(work, texts.openSource) && !texts.openSource.text;
    if (isWaiting && sources[0] && isGrammar(work, sources[0])) this.add(sources, texts.open, 1);
    else this.add(sources);
  }

  private add(sources: Source[], index = this.work.sources.length, replaced = 0): void {
    this.work.sources.splice(index, replaced, ...sources);
    this.texts.openAt(index);
    this.changed();
  }

  private remove(index: number): void {
    const [removed] = this.work.sources.splice(index, 1);
    if (!removed) return;
    this.library.recordRemoval(`“${removed.name}”`, (work) => work.sources.splice(index, 0, removed));
    this.texts.openAt(Math.min(index, this.work.sources.length - 1));
    this.changed();
  }
}

export class InputList {
  readonly tabs: FileTabs;
  readonly addButton: HTMLElement;

  constructor(
    private readonly library: Library,
    private readonly texts: Texts,
    private readonly changed: () => void,
  ) {
    const addBlank = () => this.add([{ name: freeName(library.work.inputs, "input"), text: "" }]);
    this.addButton = button("Add input", addBlank, "quiet");
    this.tabs = new FileTabs("Inputs", [], {
      open: (index) => texts.showInput(index),
      renamed: changed,
      remove: (index) => this.remove(index),
    });
    this.tabs.element.append(this.tabs.tools);
  }

  draw(): void {
    const { inputs } = this.library.work;
    this.tabs.element.hidden = inputs.length === 1 && !inputs[0].name;
    this.tabs.show(inputs, this.texts.shown, { rename: false, remove: inputs.length > 1 });
  }

  add(files: Named[]): void {
    const { inputs } = this.library.work;
    const index = inputs.length === 1 && !inputs[0].text && !inputs[0].name ? 0 : inputs.length;
    inputs[0].name ||= "input";
    inputs.splice(index, 1, ...files);
    this.texts.showInput(index);
    this.changed();
  }

  private remove(index: number): void {
    const { inputs } = this.library.work;
    const [removed] = inputs.splice(index, 1);
    if (!removed) return;
    this.library.recordRemoval(`“${removed.name}”`, (work) => work.inputs.splice(index, 0, removed));
    this.texts.showInput(Math.min(index, inputs.length - 1));
    this.changed();
  }
}
