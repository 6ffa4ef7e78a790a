// Files from the user's disk, picked or dropped. They are read in the browser, and never written.

import { button, h } from "./dom";
import { dismiss, notify } from "./notices";
import type { Named } from "./protocol";

const MAX_BYTES = 16 << 20;

/** Reads UTF-8, or UTF-16 when a BOM says so, as the command does. */
async function read(file: File): Promise<Named> {
  const refusal = (cause: string) => new Error(`“${file.name}” cannot be opened: ${cause}.`);
  if (file.size > MAX_BYTES) throw refusal(`it is larger than ${MAX_BYTES >> 20} MiB`);
  const buffer = await file.arrayBuffer().catch(() => {
    throw refusal("it is a folder, or cannot be read");
  });
  const start = new Uint8Array(buffer.slice(0, 8));
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[start.slice(0, 2).join()] ?? "utf-8";
  const isText = encoding !== "utf-8" || !start.includes(0);
  try {
    if (isText) return { name: file.name, text: new TextDecoder(encoding, { fatal: true }).decode(buffer) };
  } catch {
    // The message below is for this too.
  }
  throw refusal("it is not saved as UTF-8, or as UTF-16 with a BOM");
}

/** All of the files are taken, or none. */
async function take(files: FileList | null | undefined, taken: (files: Named[]) => void): Promise<void> {
  dismiss("files");
  const all = await Promise.all(Array.from(files ?? [], read)).catch((error: unknown) => error as Error);
  if (all instanceof Error) notify("files", "error", all.message);
  else if (all.length) taken(all);
}

export function pickButton(label: string, title: string, className: string, taken: (files: Named[]) => void) {
  const pick = () => {
    const input = h("input", { type: "file", multiple: true, onchange: () => void take(input.files, taken) });
    input.click();
  };
  return button(label, pick, className, title);
}

export function whenDropped(taken: (files: Named[], target: Element) => void): void {
  const showTarget = (isShown: boolean) => document.body.classList.toggle("takes-files", isShown);
  // They listen on the way down, because the editor would paste a file into its text.
  const listen = (type: "dragover" | "drop", handle: (event: DragEvent) => void) => {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      handle(event);
    };
    addEventListener(type, listener, { capture: true });
  };
  listen("dragover", () => showTarget(true));
  listen("drop", ({ dataTransfer, target }) => {
    showTarget(false);
    void take(dataTransfer?.files, (files) => taken(files, target as Element));
  });
  addEventListener("dragleave", ({ relatedTarget }) => relatedTarget ?? showTarget(false));
}
