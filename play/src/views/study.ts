// What a grammar says about itself: diagrams, LL(1) conflicts, FIRST and FOLLOW.

import type { View } from "../controls/panes";
import { counted, empty, fill, h, prose } from "../dom";
import type { Field, Place, Row, Study } from "../protocol";
import { Asker, Refusal, type Transport } from "../transport/transport";
import { type Work, subjectOf } from "../work";
import { Diagrams } from "./diagrams";
import type { Links } from "./links";
import { problemList } from "./problems";

function setsTable(sets: Study["sets"]): HTMLElement {
  const cell = (members: string[]) =>
    h("td", "", ...members.flatMap((member) => [h("span", "member", ...prose(member)), " "]));
  const row = ({ rule, nullable, first, follow }: Study["sets"][number]) =>
    h("tr", "", h("th", { scope: "row" }, rule), cell(nullable ? [...first, "nothing"] : first), cell(follow));
  const titles = ["Rule", "FIRST", "FOLLOW"].map((title) => h("th", { scope: "col" }, title));
  return h("table", "sets", h("thead", "", h("tr", "", ...titles)), h("tbody", "", ...sets.map(row)));
}

export class StudyViews {
  readonly views: View[];

  private readonly asker: Asker<"study">;
  private readonly diagrams = new Diagrams((rule) => {
    const place = this.definition(rule);
    if (place) this.links.goTo(place);
  });
  private readonly conflicts = h("div", "scrolls");
  private readonly sets = h("div", { className: "scrolls", tabIndex: 0 });
  private readonly badge = h("span", "badge");
  private rules: Row[] = [];
  /** The grammar and options that were last asked about, and the work that the diagrams are of. */
  private asked = "";
  private drawnFor: Work | undefined;
  /** What `asked` was for the diagrams. */
  private drawn = "";

  constructor(
    transport: Transport,
    private readonly links: Links,
  ) {
    this.asker = new Asker(transport, "study");
    this.views = [
      { title: "Diagrams", element: this.diagrams.element },
      { title: "LL(1)", element: this.conflicts, badge: this.badge },
      { title: "Sets", element: this.sets },
    ];
  }

  definition(rule: string): Place | undefined {
    return this.rules.find((row) => row.text === rule)?.place ?? undefined;
  }

  follow(field: Field, cursor: number): void {
    const rule = this.rules.findLast(({ place }) => place?.field === field && place.from <= cursor);
    if (rule) this.diagrams.follow(rule.text);
  }

  /** Drops the pending question if `work` has another grammar by now. */
  changed(work: Work): void {
    if (JSON.stringify([work.sources, work.options]) !== this.asked) this.cancel();
  }

  cancel(): void {
    this.asker.cancel();
    this.asked = "";
  }

  /** Gives up, and takes away what is of an earlier grammar. */
  stop(work: Work): void {
    this.cancel();
    if (JSON.stringify([work.sources, work.options]) !== this.drawn)
      this.showNothing("Stopped. The next edit starts again.", false);
  }

  /** Whether something new is shown. */
  async update(work: Work, rules: Row[]): Promise<boolean> {
    this.rules = rules;
    if (this.asked) return false;
    this.asked = JSON.stringify([work.sources, work.options]);
    const study = await this.asker.ask(subjectOf(work), {});
    if (study === undefined) return false;
    if (study instanceof Error) {
      this.asked = "";
      if (study instanceof Refusal) this.showNothing(this.links.inPageTerms(study.message), false);
    } else if (study) {
      this.drawnFor = work;
      this.drawn = this.asked;
      this.show(study);
    } else {
      this.showNothing("This appears once the grammar is free of errors.", this.drawnFor === work && rules.length > 0);
    }
    return true;
  }

  /** A grammar is broken for most of the time that it is typed, so its last diagrams may stay. */
  private showNothing(message: string, keepsDiagrams: boolean): void {
    this.diagrams.element.classList.toggle("outdated", keepsDiagrams);
    if (!keepsDiagrams) this.diagrams.say(message);
    this.badge.textContent = "";
    for (const element of [this.conflicts, this.sets]) fill(element, [empty(message)]);
  }

  private show({ diagram, conflicts, sets }: Study): void {
    this.diagrams.element.classList.remove("outdated");
    if (diagram) this.diagrams.show(diagram);
    else
      this.diagrams.say(this.links.inPageTerms("The diagrams are too large to show; `--max-output` raises the limit"));
    const count = conflicts.warnings;
    this.badge.textContent = count ? String(count) : "✓";
    this.badge.classList.toggle("good", !count);
    const summary = count
      ? `The grammar is not LL(1): ${counted(count, "conflict")}. It parses all the same.`
      : "The grammar is LL(1): the next token or character always settles the way.";
    fill(this.conflicts, [h("p", "summary", summary), problemList(conflicts, this.links)]);
    fill(this.sets, [setsTable(sets)]);
  }
}
