// The table of typed variables, which stands in for a host program.

import { button, fill, h, prose, removingButton } from "../dom";
import { type Doubt, VARIABLE_KINDS, type Variable } from "../protocol";

interface Listener {
  changed(): void;
  removed(row: Variable, index: number): void;
}

export class Variables {
  readonly element = h("div", "variables");
  readonly addButton = button("Add variable", () => this.add(), "quiet");
  private rows: Variable[] = [];

  constructor(private readonly listener: Listener) {}

  load(rows: Variable[]): void {
    this.rows = rows;
    const titles = ["Name, synonyms", "Type", "Value"].map((title) => h("span", "", title));
    const heading = rows.length > 0 && h("div", { className: "variable heading", ariaHidden: "true" }, ...titles);
    fill(this.element, [heading, ...rows.map((row) => this.draw(row))]);
  }

  flag(doubts: Doubt[]): void {
    this.element.querySelectorAll(".variable[role=group]").forEach((row, index) => {
      const own = doubts.filter((doubt) => doubt.variable === index);
      const fields = { names: row.firstElementChild, value: row.querySelector(".value > *") };
      for (const [part, field] of Object.entries(fields)) {
        field?.setAttribute("aria-invalid", String(own.some((doubt) => doubt.part === part)));
      }
      row.querySelector(".doubt")?.remove();
      if (own.length) row.append(h("p", "doubt", ...prose(own.map((doubt) => doubt.message).join(" · "))));
    });
  }

  private add(): void {
    this.rows.push({ names: "", kind: "untyped", members: "", value: "" });
    this.load(this.rows);
    this.element.lastElementChild?.querySelector("input")?.focus();
    this.listener.changed();
  }

  private remove(row: Variable): void {
    const index = this.rows.indexOf(row);
    this.rows.splice(index, 1);
    this.load(this.rows);
    this.addButton.focus();
    this.listener.removed(row, index);
    this.listener.changed();
  }

  private field(row: Variable, key: "names" | "members" | "value", ariaLabel: string, placeholder: string) {
    const field = h("input", { value: row[key], ariaLabel, placeholder, spellcheck: false, autocapitalize: "off" });
    field.addEventListener("input", () => {
      row[key] = field.value;
      this.listener.changed();
    });
    return field;
  }

  private draw(row: Variable): HTMLElement {
    const value = h("div", "value", ...this.valueControls(row));
    const options = VARIABLE_KINDS.map((kind) => h("option", { selected: kind === row.kind }, kind));
    const kind = h("select", { ariaLabel: "Type" }, ...options);
    kind.onchange = () => {
      row.kind = kind.value as Variable["kind"];
      fill(value, this.valueControls(row));
      this.listener.changed();
    };
    const remove = removingButton("×", () => this.remove(row), "quiet", "Remove this variable");
    remove.ariaLabel = remove.title;
    return h(
      "div",
      { className: "variable", role: "group" },
      this.field(row, "names", "Name", "name"),
      kind,
      value,
      remove,
    );
  }

  private valueControls(row: Variable): HTMLElement[] {
    if (row.kind === "number") return [this.field(row, "value", "Value", "0")];
    if (row.kind === "untyped" || row.kind === "text") {
      const field = this.field(row, "value", "Value", "text");
      field.title = String.raw`\r, \n, \t and \\ are escapes`;
      return [field];
    }
    return row.kind === "boolean" ? [this.truthControl(row)] : this.memberControls(row);
  }

  /** It shows any text but `true` as false, and leaves that text alone until the user picks a value. */
  private truthControl(row: Variable): HTMLElement {
    const options = ["false", "true"].map((value) => h("option", { selected: value === row.value }, value));
    const select = h("select", { ariaLabel: "Value" }, ...options);
    select.onchange = () => {
      row.value = select.value;
      this.listener.changed();
    };
    return select;
  }

  private memberControls(row: Variable): HTMLElement[] {
    const select = h("select", { ariaLabel: "Value" });
    // A value stays while its member is retyped. Only one that nobody has set follows the first member.
    let isSet = row.value !== "";
    const offer = () => {
      const members = row.members.split(",").flatMap((member) => member.trim() || []);
      if (!isSet) row.value = members[0] ?? "";
      const options = [...new Set([...members, row.value])].map(
        (value) => value && h("option", { value, selected: value === row.value }, value),
      );
      fill(select, options);
    };
    select.onchange = () => {
      [row.value, isSet] = [select.value, true];
      this.listener.changed();
    };
    offer();
    const members = this.field(row, "members", "Members", "low, middle, high");
    members.addEventListener("input", () => {
      offer();
      this.listener.changed();
    });
    return [select, members];
  }
}
