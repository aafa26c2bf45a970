import { queryTerm } from "@logweave/query";
import { type Field, isScalar, nameOf } from "../model/fields.ts";
import { button, byId, element, printable } from "./dom.ts";

/** A longer value makes too long a query. */
const MAX_VALUE = 1000;

/** What the page does with a field. */
export interface FieldHandlers {
  addTerm(term: string): void;
  hasColumn(name: string): boolean;
  toggleColumn(name: string): void;
}

export interface Action {
  /** Stands for the action where there is little room. */
  readonly word: string;
  readonly verb: string;
  /** The term or the name that the verb applies to. */
  readonly subject: string;
  run(): void;
}

/** What can be done with this field: keep or hide the records that have its value, or give it a column. */
export function actionsFor(field: Field, handlers: FieldHandlers): Action[] {
  const { path, value } = field;
  const name = nameOf(field);
  const verb = handlers.hasColumn(name) ? "Remove the column" : "Add the column";
  const column = { word: "column", verb, subject: printable(name), run: () => handlers.toggleColumn(name) };
  if (!isScalar(value) || String(value).length > MAX_VALUE) return [column];
  const term = queryTerm(path, value);
  const subject = printable(term);
  return [
    { word: "filter", verb: "Filter by", subject, run: () => handlers.addTerm(term) },
    { word: "hide", verb: "Hide", subject, run: () => handlers.addTerm(`-${term}`) },
    column,
  ];
}

/** The actions as a group of small buttons. Their labels are renewed on focus, since a column may have come or gone. */
export function actionButtons(actions: () => readonly Action[]): HTMLElement {
  const buttons = actions().map(({ word, run }) => button("link", word, run));
  const relabel = (): void => {
    for (const [index, { verb, subject }] of actions().entries()) {
      Object.assign(buttons[index] as HTMLElement, { title: `${verb} ${subject}`, ariaLabel: `${verb} ${subject}` });
    }
  };
  const group = element("span", "field-actions", ...buttons);
  for (const type of ["click", "focusin", "pointerenter"]) group.addEventListener(type, relabel);
  relabel();
  return group;
}

/** Opens the actions as a menu below this place. Focus returns to where it was when the menu closes. */
export function showMenu(place: DOMRect, actions: readonly Action[]): void {
  const menu = byId<HTMLDialogElement>("menu");
  const items = actions.map(({ verb, subject, run }) => {
    const item = button("", `${verb} `, () => {
      menu.close();
      run();
    });
    item.append(element("code", "", subject));
    return item;
  });
  menu.replaceChildren(...items);
  // A click outside lands on the dialog's backdrop.
  menu.onclick = ({ target }) => target === menu && menu.close();
  menu.onkeydown = (event) => {
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    const index = items.indexOf(document.activeElement as HTMLButtonElement);
    items.at((index + (event.key === "ArrowDown" ? 1 : -1)) % items.length)?.focus();
  };
  menu.style.left = menu.style.top = "0";
  menu.showModal();
  const { offsetWidth, offsetHeight } = menu;
  const fitsBelow = place.bottom + offsetHeight + 4 < innerHeight;
  menu.style.left = `${Math.max(Math.min(place.left, innerWidth - offsetWidth - 8), 0)}px`;
  menu.style.top = `${fitsBelow ? place.bottom + 4 : place.top - offsetHeight - 4}px`;
}
