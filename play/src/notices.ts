// Banners under the header, for what concerns the page and not a text.

import { button, h, prose } from "./dom";

export const notices = h("div", { className: "notices", role: "alert" });

const shown = new Map<string, HTMLElement>();

export function dismiss(topic: string): void {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

/** A topic has one notice at a time. */
export function notify(
  topic: string,
  tone: "error" | "note",
  message: string,
  actions: Record<string, () => void> = {},
) {
  // A screen reader would say it again.
  if (shown.get(topic)?.dataset.message === message) return;
  dismiss(topic);
  const buttons = Object.entries(actions).map(([label, act]) => button(label, act));
  const notice = h("div", `notice ${tone}`, h("p", "", ...prose(message)), ...buttons);
  notice.dataset.message = message;
  shown.set(topic, notice);
  notices.append(notice);
}

/** Says what was removed, and offers to bring it back. */
export function offerUndo(message: string, undo: () => void): void {
  const Dismiss = () => dismiss("undo");
  const Undo = () => {
    Dismiss();
    undo();
  };
  Dismiss();
  notify("undo", "note", message, { Undo, Dismiss });
}
