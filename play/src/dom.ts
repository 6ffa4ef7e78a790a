export type Child = Node | string | false | null | undefined;

type Properties<E> = Partial<Omit<E, "innerHTML" | "outerHTML" | "style">>;

/** An element, with its class or its properties. A string among the children is always text. */
export function h<T extends keyof HTMLElementTagNameMap>(
  tag: T,
  properties: string | Properties<HTMLElementTagNameMap[T]> = "",
  ...children: Child[]
): HTMLElementTagNameMap[T] {
  const element = document.createElement(tag);
  if (properties) Object.assign(element, typeof properties === "string" ? { className: properties } : properties);
  fill(element, children);
  return element;
}

export function fill(element: Element, children: Child[]): void {
  const fragment = document.createDocumentFragment();
  for (const child of children) if (child) fragment.append(child);
  element.replaceChildren(fragment);
}

export function button(label: string, onclick: () => void, className = "", title = ""): HTMLButtonElement {
  return h("button", { type: "button", className, onclick, ...(title && { title }) }, label);
}

const DOUBLE_CLICK_MS = 400;
const DOUBLE_CLICK_PIXELS = 8;
let lastRemoval = { time: -Infinity, x: 0, y: 0 };

/** The second half of a double click does nothing here: by then the button may stand for something else. */
export function removingButton(label: string, remove: () => void, className = "", title = ""): HTMLButtonElement {
  const element = button(label, remove, className, title);
  element.onclick = ({ detail, timeStamp, clientX, clientY }) => {
    const isSoon = timeStamp - lastRemoval.time < DOUBLE_CLICK_MS;
    const isNear = Math.hypot(clientX - lastRemoval.x, clientY - lastRemoval.y) < DOUBLE_CLICK_PIXELS;
    // `detail` counts the clicks, and is 0 for a key. Firefox may count anew when another button is under the pointer.
    if (detail > 1 || (detail === 1 && isSoon && isNear)) return;
    remove();
    lastRemoval = { time: performance.now(), x: clientX, y: clientY };
  };
  return element;
}

/** For a button whose place another takes once it is pressed, as the next problem's fix does. */
export function onSingleClick(element: HTMLElement, action: () => void): void {
  element.onclick = ({ detail }) => {
    if (detail <= 1) action();
  };
}

/** A browser gives the clipboard only to pages from HTTPS or this machine, and may refuse even then. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

/** Makes all the buttons of a list one stop for the Tab key, with the arrow keys within. */
export function withOneTabStop(list: HTMLElement): HTMLElement {
  const buttons = [...list.querySelectorAll("button")];
  const stopAt = (stop: EventTarget | null | undefined) => {
    for (const each of buttons) each.tabIndex = each === stop ? 0 : -1;
  };
  stopAt(buttons[0]);
  for (const each of buttons) each.addEventListener("focus", () => stopAt(each));
  list.onkeydown = (event) => {
    const from = buttons.findIndex((each) => each === event.target);
    const to = { ArrowDown: from + 1, ArrowUp: from - 1, Home: 0, End: buttons.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    buttons[to]?.focus();
  };
  return list;
}

/** A message, with what stands in backticks set as code. */
export function prose(message: string): Child[] {
  return message.split(/(`` .+? ``|`[^`]+`)/).map((part, index) => {
    const quote = part.startsWith("`` ") ? 3 : 1;
    return index % 2 ? h("code", "", part.slice(quote, -quote)) : part;
  });
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function empty(message: string): HTMLElement {
  return h("p", "empty", ...prose(message));
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Calls `point` with true while the pointer or the focus is on `element`. */
export function whilePointed<E extends HTMLElement>(element: E, point: (isOn: boolean) => void): E {
  element.onmouseenter = element.onfocus = () => point(true);
  element.onmouseleave = element.onblur = () => point(false);
  return element;
}
