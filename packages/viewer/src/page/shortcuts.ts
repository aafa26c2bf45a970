import type { Choices } from "./choices.ts";
import { SEVERE, WARNING } from "./model/row.ts";
import type { Store } from "./model/store.ts";
import type { Details } from "./view/details.ts";
import { byId } from "./view/dom.ts";
import type { Shortcut } from "./view/keys.ts";
import type { List } from "./view/list.ts";
import type { LoggerPanel } from "./view/loggers.ts";
import type { Timeline } from "./view/timeline.ts";

/** The parts of the page that keys act on. */
interface Parts {
  readonly store: Store;
  readonly choices: Choices;
  readonly list: List;
  readonly timeline: Timeline;
  readonly details: Details;
  readonly loggers: LoggerPanel;
}

/** Every shortcut, in the order of the help. */
export function shortcuts({ store, choices, list, timeline, details, loggers }: Parts): Shortcut[] {
  const press = (id: string) => (): void => byId(id).click();
  const inList =
    (act: Shortcut["act"]) =>
    (key: string): void => {
      list.focus();
      act(key);
    };

  /** A small letter seeks down, and a capital up. With no row selected, both find the latest. */
  function seek(least: number, key: string): void {
    const step = list.selected && key === key.toLowerCase() ? 1 : -1;
    let index = list.position + step;
    while ((store.shown[index]?.severity ?? least) < least) index += step;
    list.select(store.shown[index]);
  }

  function fold(folded: boolean): void {
    const row = list.selected;
    if (row && row.inside > 0 && row.folded !== folded) store.fold(row, folded);
    else if (folded && row?.parent && store.shown[store.indexOf(row.parent.id)] === row.parent) list.select(row.parent);
  }

  function toggleDetails(): void {
    details.open = list.selected === undefined || !details.open;
    list.move(0);
  }

  function back(): void {
    if (document.activeElement?.matches("body, #list, #details, #details *")) details.open = false;
    list.focus();
  }

  return [
    { keys: ["ArrowDown", "j"], does: "Next record", act: inList(() => list.move(1)) },
    { keys: ["ArrowUp", "k"], does: "Previous record", act: inList(() => list.move(-1)) },
    {
      keys: ["PageDown", "PageUp"],
      does: "Move by a page",
      act: inList((key) => list.move(key === "PageUp" ? -list.rowsPerPage : list.rowsPerPage)),
    },
    { keys: ["Home", "g"], does: "First record", act: inList(() => list.select(store.shown[0])) },
    { keys: ["End", "G"], does: "Follow the latest", act: inList(() => list.follow()) },
    { keys: ["e", "E"], does: "Next or previous error", act: inList((key) => seek(SEVERE, key)) },
    { keys: ["w", "W"], does: "Next or previous warning or error", act: inList((key) => seek(WARNING, key)) },
    {
      keys: ["[", "]"],
      does: "Earlier or later bar of the timeline",
      act: inList((key) => timeline.move(key === "[" ? -1 : 1)),
    },
    {
      keys: ["o"],
      does: "Show only this request, or go back",
      act: inList(() => list.selected && choices.toggleRequest(list.selected)),
    },
    { keys: ["Enter"], does: "Show or hide the details", act: inList(toggleDetails) },
    { keys: ["ArrowLeft", "ArrowRight"], does: "Fold or unfold a call", act: (key) => fold(key === "ArrowLeft") },
    { keys: ["f"], does: "Fold or unfold all calls", act: press("fold") },
    { keys: ["/"], does: "Write a query", act: () => byId<HTMLInputElement>("search").select() },
    { keys: ["r"], does: "Reset the filters", act: press("reset") },
    { keys: ["l"], does: "Go to the loggers", act: () => loggers.focus() },
    { keys: ["p", " "], does: "Pause or resume", act: press("pause") },
    { keys: ["d"], does: "Download what is shown", act: press("download") },
    { keys: ["C"], does: "Clear the page", act: press("clear") },
    { keys: ["t"], does: "Light or dark", act: press("theme") },
    { keys: ["Escape"], does: "Back to the list; close the details", act: back },
    { keys: ["?"], does: "These shortcuts", act: press("help") },
  ];
}
