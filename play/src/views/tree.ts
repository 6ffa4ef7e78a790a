// A tree that is linked to its text. Only the rows in sight are drawn, so it may be long.

import { counted, fill, h } from "../dom";
import type { Field, Place, Tree } from "../protocol";
import type { Links } from "./links";
import { type TreeNode, linked, nodeAt, unfolded } from "./outline";

const ROW_HEIGHT = 22;
const INDENT = 14;
const SPARE_ROWS = 12;
const LONGEST_EXCERPT = 80;

let trees = 0;

export class TreeView {
  readonly element: HTMLElement;

  private readonly id = `tree${++trees}`;
  private readonly canvas = h("div", "canvas");
  private field: Field = null;
  private text = "";
  private omitted = 0;
  private nodes: TreeNode[] = [];
  private rows: TreeNode[] = [];
  private current: TreeNode | undefined;

  /** `definition` gives the place of a rule, to be lit with each of its nodes. */
  constructor(
    label: string,
    private readonly links: Links,
    private readonly definition: (rule: string) => Place | undefined = () => undefined,
  ) {
    this.element = h("div", { className: "tree", role: "tree", ariaLabel: label, tabIndex: 0 }, this.canvas);
    this.element.onscroll = () => this.draw();
    this.element.onkeydown = (event) => this.press(event);
    this.element.onmouseleave = this.element.onblur = () => links.light([]);
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  show(tree: Tree): void {
    this.nodes = linked(tree, this.nodes);
    this.rows = unfolded(this.nodes);
    this.current = undefined;
    [this.field, this.omitted, this.text] = [tree.field, tree.omitted, this.links.text(tree.field)];
    this.draw();
  }

  /** Marks the node at the cursor, if that is in this tree's text. */
  follow(field: Field, cursor: number): void {
    if (field === this.field) this.select(nodeAt(this.rows, cursor));
  }

  private select(node: TreeNode | undefined): void {
    this.current = node;
    if (node) {
      const { scrollTop, scrollLeft, clientHeight, clientWidth } = this.element;
      const [top, left] = [this.rows.indexOf(node) * ROW_HEIGHT, node.depth * INDENT];
      this.element.scrollTop = Math.min(top, Math.max(scrollTop, top + 2 * ROW_HEIGHT - clientHeight));
      this.draw();
      if (left < scrollLeft || left > scrollLeft + clientWidth * 0.7) this.element.scrollLeft = left - clientWidth / 2;
    }
    this.draw();
  }

  private place({ from, to }: TreeNode): Place {
    return { field: this.field, from, to };
  }

  private light(node: TreeNode, reveal: boolean): void {
    const definition = this.definition(node.rule);
    this.links.light([this.place(node), ...(definition ? [definition] : [])], reveal);
  }

  private choose(node: TreeNode | undefined): void {
    if (!node) return;
    this.select(node);
    this.light(node, true);
  }

  private fold(node: TreeNode, isFolded: boolean): void {
    node.isFolded = isFolded && node.hasChildren;
    this.rows = unfolded(this.nodes);
    this.choose(node);
  }

  private press(event: KeyboardEvent): void {
    const node = this.current;
    const at = node ? this.rows.indexOf(node) : -1;
    const page = Math.floor(this.element.clientHeight / ROW_HEIGHT);
    const move = (by: number) => this.choose(this.rows[Math.max(0, Math.min(this.rows.length - 1, at + by))]);
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, Home: -Infinity, End: Infinity }[
      event.key
    ];
    if (step !== undefined) move(step);
    else if (!node) return;
    else if (event.key === "Enter") this.links.goTo(this.place(node));
    else if (event.key === "ArrowRight" && node.isFolded) this.fold(node, false);
    else if (event.key === "ArrowRight") move(Number(node.hasChildren));
    else if (event.key === "ArrowLeft" && node.hasChildren && !node.isFolded) this.fold(node, true);
    else if (event.key === "ArrowLeft") this.choose(node.parent);
    else return;
    event.preventDefault();
  }

  private draw(): void {
    const count = this.rows.length + Number(this.omitted > 0);
    this.canvas.style.height = `${count * ROW_HEIGHT}px`;
    const first = Math.max(0, Math.floor(this.element.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const last = first + Math.ceil(this.element.clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS;
    const rest =
      this.omitted > 0 && last >= count && h("div", "node rest", `${counted(this.omitted, "more node")} not shown`);
    this.canvas.style.paddingTop = `${first * ROW_HEIGHT}px`;
    fill(this.canvas, [...this.rows.slice(first, last).map((node) => this.row(node)), rest]);
    this.element.setAttribute("aria-activedescendant", this.current ? `${this.id}-${this.current.index}` : "");
  }

  private excerpt({ from, to }: TreeNode): string {
    const text = this.text.slice(from, Math.min(to, from + LONGEST_EXCERPT)).replace(/\p{Surrogate}/gu, "");
    const shown = text.replace(/\r?\n/g, "↵").replace(/^ +| +$/g, (spaces) => "␣".repeat(spaces.length));
    return shown + (to - from > LONGEST_EXCERPT ? "…" : "");
  }

  private row(node: TreeNode): HTMLElement {
    const isFlaw = node.kind === "error" || node.kind === "missing";
    const className = isFlaw ? `node flawed ${node.kind}` : "node";
    const row = h(
      "div",
      { id: `${this.id}-${node.index}`, className, role: "treeitem", ariaLevel: String(node.depth + 1) },
      h("span", "twist"),
      node.label && h("span", "field", `${node.label}: `),
      isFlaw && h("span", "flaw", node.kind === "missing" ? "missing " : "does not fit"),
      h("span", "rule", node.rule, node.variant && h("span", "variant", ` → ${node.variant}`)),
      " ",
      h("span", node.hasChildren ? "covered" : "leaf", this.excerpt(node)),
    );
    row.ariaSelected = String(node === this.current);
    if (node.hasChildren) row.ariaExpanded = String(!node.isFolded);
    row.style.setProperty("--indent", `${node.depth * INDENT}px`);
    // Not `mouseenter`, which also fires when the keyboard scrolls a row under a resting pointer.
    row.onmousemove = () => this.light(node, false);
    row.onclick = ({ target, detail }) => {
      if (target === row.firstChild) this.fold(node, !node.isFolded);
      else if (detail > 1) this.links.goTo(this.place(node));
      else this.choose(node);
    };
    return row;
  }
}
