// The table of typed variables, which stands in for a host program.

import { button, fill, h } from "../dom";
import { offerUndo } from "../notices";
import { VARIABLE_KINDS, type Variable } from "../protocol";

export class Variables {
  readonly element = h("div", "variables");
  readonly addButton = button("Add variable", () => this.add(), "quiet");
  private rows: Variable[] = [];

  constructor(private readonly changed: () => void) {}

  load(rows: Variable[]): void {
    this.rows = rows;
    const titles = ["Name, synonyms", "Type", "Value"].map((title) => h("span", "", title));
    const heading = rows.length > 0 && h("div", { className: "variable heading", ariaHidden: "true" }, ...titles);
    fill(this.element, [heading, ...rows.map((row) => this.draw(row))]);
  }

  flag(notNumbers: number[]): void {
    this.element.querySelectorAll(".value").forEach((value, index) => {
      const isWrong = notNumbers.includes(index);
      value.querySelector(".doubt")?.remove();
      value.firstElementChild?.setAttribute("aria-invalid", String(isWrong));
      if (isWrong)
        value.append(h("span", { className: "doubt", title: "Compared with anything, only != holds" }, "not a number"));
    });
  }

  private add(): void {
    this.rows.push({ names: "", kind: "text", members: "", value: "" });
    this.load(this.rows);
    this.element.lastElementChild?.querySelector("input")?.focus();
    this.changed();
  }

  private remove(row: Variable): void {
    const [rows, index] = [this.rows, this.rows.indexOf(row)];
    const splice = (removed: number, ...added: Variable[]) => {
      rows.splice(index, removed, ...added);
      this.load(this.rows);
      this.changed();
    };
    splice(1);
    this.addButton.focus();
    if (row.names || row.value) offerUndo(`The variable “${row.names}” is removed.`, () => splice(0, row));
  }

  private field(row: Variable, key: "names" | "members" | "value", ariaLabel: string, placeholder: string) {
    const field = h("input", { value: row[key], ariaLabel, placeholder, spellcheck: false, autocapitalize: "off" });
    field.addEventListener("input", () => {
      row[key] = field.value;
      this.changed();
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
      this.changed();
    };
    const remove = button("×", () => this.remove(row), "quiet", "Remove this variable");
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
    if (row.kind === "text") {
      const field = this.field(row, "value", "Value", "text");
      field.title = String.raw`\r, \n, \t and \\ are escapes`;
      return [field];
    }
    const select = h("select", { ariaLabel: "Value" });
    const offer = () => {
      const members =
        row.kind === "boolean" ? ["false", "true"] : row.members.split(",").map((member) => member.trim());
      if (!members.includes(row.value)) row.value = members[0] ?? "";
      fill(
        select,
        members.map((member) => member && h("option", { value: member, selected: member === row.value }, member)),
      );
    };
    select.onchange = () => {
      row.value = select.value;
      this.changed();
    };
    offer();
    if (row.kind === "boolean") return [select];
    const members = this.field(row, "members", "Members", "low, middle, high");
    members.addEventListener("input", () => {
      offer();
      this.changed();
    });
    return [select, members];
  }
}
