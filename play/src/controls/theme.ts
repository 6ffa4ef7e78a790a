import { h } from "../dom";
import { preference } from "../storage";

const THEMES = { "light dark": "System theme", light: "Light", dark: "Dark" };

export function themePicker(): HTMLElement {
  const stored = preference.get("theme");
  const options = Object.entries(THEMES).map(([value, text]) =>
    h("option", { value, selected: value === stored }, text),
  );
  const picker = h("select", { className: "quiet", ariaLabel: "Theme" }, ...options);
  const apply = () => (document.documentElement.style.colorScheme = picker.value);
  picker.onchange = () => preference.set("theme", apply());
  apply();
  return picker;
}
