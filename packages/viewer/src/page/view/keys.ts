import { byId, element } from "./dom.ts";

export interface Shortcut {
  /** Values of KeyboardEvent.key. */
  readonly keys: readonly string[];
  readonly does: string;
  act(key: string): void;
}

const SYMBOLS: Record<string, string> = { ArrowUp: "↑", ArrowDown: "↓", ArrowLeft: "←", ArrowRight: "→", " ": "Space" };

/** Makes the shortcuts work wherever a control does not need the key itself, and lists them in the help. */
export function listenForKeys(shortcuts: readonly Shortcut[]): void {
  for (const { keys, does } of shortcuts) {
    const names = keys.map((key) => element("kbd", "", SYMBOLS[key] ?? key));
    byId("keys").append(element("dt", "", ...names), element("dd", "", does));
  }
  document.addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey, altKey, defaultPrevented } = event;
    // Many keyboards need AltGr or Option for a square bracket.
    const modified = metaKey || ((ctrlKey || altKey) && !(altKey && (key === "[" || key === "]")));
    if (modified || defaultPrevented || isTaken(event.target as Element, key)) return;
    const shortcut = shortcuts.find(({ keys }) => keys.includes(key));
    if (shortcut === undefined) return;
    event.preventDefault();
    shortcut.act(key);
  });
}

function isTaken(target: Element, key: string): boolean {
  if (target.closest("dialog[open]")) return true;
  if (key === "Escape") return false;
  if (target.matches("input[type=search], select")) return true;
  return !target.matches("body, #list") && (key.length > 1 || key === " ");
}
