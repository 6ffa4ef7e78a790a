// Messages about the page, and not about a text. They float over its foot, so that nothing moves under the pointer.

import { type Child, button, h, prose } from "./dom";

const BRIEF_MS = 5000;

export const notices = h("div", { className: "notices", role: "alert" });

const shown = new Map<string, HTMLElement>();

export function dismiss(topic: string): void {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

function show(topic: string, className: string, message: string, controls: Child[]): HTMLElement {
  dismiss(topic);
  const notice = h("div", `notice ${className}`, h("p", "", ...prose(message)), ...controls);
  notice.dataset.message = message;
  shown.set(topic, notice);
  // At the top of the pile, which leaves the others where they are.
  notices.prepend(notice);
  return notice;
}

/** A topic has one notice at a time. */
export function notify(topic: string, tone: "error" | "note", message: string, ...controls: HTMLElement[]): void {
  // A screen reader would say it again.
  if (!controls.length && shown.get(topic)?.dataset.message === message) return;
  show(topic, tone, message, [...controls, button("Dismiss", () => dismiss(topic))]);
}

/** A notice that goes by itself, and lets clicks through. */
export function mention(message: string): void {
  const notice = show("mention", "note brief", message, []);
  setTimeout(() => notice.remove(), BRIEF_MS);
}
