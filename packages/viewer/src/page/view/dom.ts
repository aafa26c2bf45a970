// biome-ignore-all lint/suspicious/noControlCharactersInRegex: logged text may hold control characters

/** An element. Strings become text nodes, which is the only way that logged text enters the page. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className !== "") made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, text: string, action: () => void, label?: string): HTMLButtonElement {
  const made = element("button", className, text);
  made.type = "button";
  made.addEventListener("click", action);
  if (label !== undefined) made.title = made.ariaLabel = label;
  return made;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** Leaves equal text alone: rewriting it costs a layout, and makes a screen reader repeat it. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** Makes these the children, without moving those already in place, which thus keep focus and selection. */
export function setChildren(parent: HTMLElement, children: readonly Element[]): void {
  const wanted = new Set(children);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  let present = parent.firstElementChild;
  for (const child of children) {
    if (child === present) present = child.nextElementSibling;
    else parent.insertBefore(child, present);
  }
}

/** The text without colour codes, and with what is invisible or reorders text spelled out. */
export function printable(text: string): string {
  return text
    .replace(/\x1b\[[\d;:]*m|\r(?=\n)/g, "")
    .replace(
      /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g,
      (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
}

const numbers = new Intl.NumberFormat("en");

export function formatCount(count: number): string {
  return numbers.format(count);
}
