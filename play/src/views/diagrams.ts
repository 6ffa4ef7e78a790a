// Railroad diagrams. The server's SVG is copied shape by shape, so nothing but shapes and text gets in.

import { button, empty, fill, h } from "../dom";

const SVG = "http://www.w3.org/2000/svg";
const SHAPES = new Set(["svg", "g", "path", "rect", "circle", "text"]);
const ATTRIBUTES = new Set("class d x y cx cy r rx ry width height viewBox data-special".split(" "));

function copied(node: Node): Node | string {
  if (!(node instanceof Element)) return node.nodeType === Node.TEXT_NODE ? (node.nodeValue ?? "") : "";
  const isLink = node.localName === "a";
  if (!isLink && !SHAPES.has(node.localName)) return "";
  const copy = document.createElementNS(SVG, isLink ? "g" : node.localName);
  for (const { name, localName, value } of node.attributes) {
    if (ATTRIBUTES.has(name)) copy.setAttribute(name, value);
    else if (isLink && localName === "href") copy.dataset.rule = value.slice(1);
  }
  for (const child of node.childNodes) copy.append(copied(child));
  return copy;
}

export class Diagrams {
  readonly element = h("div", { className: "diagrams", tabIndex: 0, role: "group", ariaLabel: "Railroad diagrams" });
  private figures = new Map<string, HTMLElement>();
  private current: HTMLElement | undefined;

  constructor(private readonly goToRule: (rule: string) => void) {
    this.element.onclick = ({ target }) => {
      const rule = (target as Element).closest<SVGElement>("[data-rule]")?.dataset.rule;
      if (rule) goToRule(rule);
    };
  }

  show(svg: string): void {
    // The page has colours of its own, and its policy refuses a style element even while parsing.
    const image = new DOMParser().parseFromString(svg.replace(/<style>[^<]*<\/style>/, ""), "image/svg+xml");
    this.figures = new Map();
    for (const drawing of image.querySelectorAll("g[id] > svg")) {
      const rule = drawing.parentElement?.id ?? "";
      const title = button(rule, () => this.goToRule(rule), "", "Go to this rule");
      // A stop for each rule would bury the input. The keyboard has the grammar itself for this.
      title.tabIndex = -1;
      const caption = h("figcaption", "", title);
      const figure = h("figure", "", caption, copied(drawing));
      // It may shrink a little to fit, and then scrolls.
      figure.style.setProperty("--width", `${Number(drawing.getAttribute("width"))}px`);
      this.figures.set(rule, figure);
    }
    fill(this.element, [...this.figures.values()]);
  }

  say(message: string): void {
    this.figures = new Map();
    fill(this.element, [empty(message)]);
  }

  /** Brings a rule's diagram into sight. */
  follow(rule: string): void {
    this.current?.classList.remove("current");
    this.current = this.figures.get(rule);
    if (!this.current) return;
    this.current.classList.add("current");
    const { offsetTop, offsetHeight } = this.current;
    const { scrollTop, clientHeight } = this.element;
    this.element.scrollTop = Math.min(offsetTop, Math.max(scrollTop, offsetTop + offsetHeight - clientHeight));
  }
}
