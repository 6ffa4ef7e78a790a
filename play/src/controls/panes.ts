import { type Child, fill, h } from "../dom";
import { Tabs } from "./tabs";

export function pane(className: string, title: string, tools: Child[], ...body: Child[]): HTMLElement {
  const header = h("header", "", h("h2", "", title), ...tools);
  return h("section", { className: `pane ${className}`, ariaLabel: title }, header, ...body);
}

export interface View {
  title: string;
  element: HTMLElement;
  badge?: HTMLElement;
}

/** A pane that shows one of several views. */
export class TabbedPane {
  readonly element: HTMLElement;
  private readonly tabs: Tabs;
  private panels: HTMLElement[] = [];
  private titles = "";

  constructor(className: string, label: string) {
    this.tabs = new Tabs(label, (index) => this.show(index));
    this.element = h("section", { className: `pane ${className}`, ariaLabel: label });
  }

  /** If these are other views than before, the first of them is shown. */
  offer(views: View[]): void {
    if (this.titles === (this.titles = views.map((view) => view.title).join())) return;
    this.panels = views.map(({ title, element }) =>
      h("div", { className: "panel", role: "tabpanel", ariaLabel: title }, element),
    );
    this.tabs.setLabels(views.map(({ title, badge }) => h("span", "", title, badge)));
    fill(this.element, [h("header", "", this.tabs.element), ...this.panels]);
    this.show(0);
  }

  private show(chosen: number): void {
    this.tabs.select(chosen);
    this.panels.forEach((panel, index) => (panel.hidden = index !== chosen));
  }
}

/** Two parts with a bar between them that can be dragged, or moved with the arrow keys. */
export class Split {
  readonly element: HTMLElement;
  private readonly bar = h("div", { className: "bar", role: "separator", tabIndex: 0, ariaLabel: "Resize" });
  private percent = 50;
  private wasMoved = false;

  constructor(direction: "row" | "column", first: HTMLElement, second: HTMLElement) {
    const { bar } = this;
    const isRow = direction === "row";
    this.element = h("div", `split ${direction}`, first, bar, second);
    const move = (percent: number) => {
      this.wasMoved = true;
      this.resize(percent);
    };
    bar.ariaOrientation = isRow ? "vertical" : "horizontal";
    bar.onpointerdown = (event) => {
      event.preventDefault();
      bar.setPointerCapture(event.pointerId);
    };
    bar.onpointermove = ({ pointerId, clientX, clientY }) => {
      if (!bar.hasPointerCapture(pointerId)) return;
      const box = this.element.getBoundingClientRect();
      move(100 * (isRow ? (clientX - box.left) / box.width : (clientY - box.top) / box.height));
    };
    bar.onkeydown = (event) => {
      const step = { ArrowLeft: -4, ArrowUp: -4, ArrowRight: 4, ArrowDown: 4 }[event.key];
      if (!step) return;
      event.preventDefault();
      move(this.percent + step);
    };
    this.resize(this.percent);
  }

  /** Sets the share of the first part, unless the user has. */
  suggest(percent: number): void {
    if (!this.wasMoved) this.resize(percent);
  }

  private resize(percent: number): void {
    this.percent = Math.max(15, Math.min(85, percent));
    this.element.style.setProperty("--first", `${this.percent}%`);
    this.bar.ariaValueNow = this.percent.toFixed(0);
  }
}
