// The history of what was reset or removed, across all tabs. Typing has its own, in each editor.

import { button } from "./dom";
import { mention } from "./notices";

interface Step {
  /** Such as `the variable “x”`. */
  what: string;
  restore(): void;
}

const steps: Step[] = [];

export const undoButton = button("Undo", () => {
  const step = steps.pop();
  if (step) mention(`Brought back ${step.what}.`);
  step?.restore();
  draw();
});

function draw(): void {
  const last = steps.at(-1);
  undoButton.disabled = !last;
  undoButton.title = last ? `Bring back ${last.what}` : "Brings back what you reset or remove";
}

export function recordRemoval(what: string, restore: () => void): void {
  steps.push({ what, restore });
  mention(`Removed ${what}. “Undo”, at the top, takes that back.`);
  draw();
}

draw();
