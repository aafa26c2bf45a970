// Joins the page's parts. Events change the state, and the next frame draws it.
import { follow, switchLevel } from "./connection.ts";
import type { Filter } from "./model/filter.ts";
import { Store } from "./model/store.ts";
import { loadPreferences, savePreferences } from "./preferences.ts";
import { shortcuts } from "./shortcuts.ts";
import { Details } from "./view/details.ts";
import { byId, formatCount } from "./view/dom.ts";
import { listenForKeys } from "./view/keys.ts";
import { List } from "./view/list.ts";
import { LoggerPanel } from "./view/loggers.ts";
import { drawStatus, showAlert } from "./view/status.ts";
import { toolbar } from "./view/toolbar.ts";

/** The logger tree's counts are redrawn no more often, as the tree may be large. */
const LOGGERS_MILLIS = 250;

const store = new Store();
const root = document.documentElement;
let problem: string | undefined = "Connecting";
let name = "";
let framePending = false;
let loggersPending = false;

const list = new List(store, redraw, (row, onArrow) => {
  list.select(row);
  if (onArrow) store.fold(row, !row.folded);
  else details.open = true;
});
const details = new Details(setFilter, () => {
  details.open = false;
  list.focus();
});
const loggers = new LoggerPanel(store, {
  choose: (logger) => setFilter({ logger: logger === store.filter.logger ? undefined : logger || undefined }),
  async switchLevel(change) {
    const refusal = await switchLevel(change);
    showAlert(refusal && `The level of ${change.name || "the root logger"} was not changed. ${refusal}`);
  },
});
const drawToolbar = toolbar(store, setFilter);

function redraw(): void {
  if (framePending) return;
  framePending = true;
  requestAnimationFrame(() => {
    framePending = false;
    details.draw(list.selected);
    list.draw();
    drawToolbar();
    drawStatus(store, list.following, problem);
  });
}

function redrawLoggersSoon(): void {
  if (loggersPending) return;
  loggersPending = true;
  setTimeout(() => {
    loggersPending = false;
    loggers.draw();
  }, LOGGERS_MILLIS);
}

function setFilter(changes: Filter): void {
  store.filter = { ...store.filter, ...changes };
  savePreferences({ filter: store.filter, theme: root.dataset.theme });
  if ("logger" in changes) loggers.draw();
  redraw();
}

function setProblem(text: string | undefined): void {
  problem = text;
  document.title = `${text === undefined ? "" : "(ended) "}${name} · logweave`;
  loggers.live = text === undefined;
  loggers.draw();
}

const buttons: Record<string, () => void> = {
  pause() {
    store.paused = !store.paused;
    redrawLoggersSoon();
  },
  clear() {
    store.clear();
    list.follow();
    loggers.draw();
  },
  theme() {
    root.dataset.theme = getComputedStyle(root).colorScheme === "dark" ? "light" : "dark";
    setFilter({});
  },
  fold() {
    store.foldsCalls = !store.foldsCalls;
  },
  follow() {
    list.follow();
    list.focus();
  },
  reset: () => setFilter({ least: undefined, source: undefined, logger: undefined, text: undefined }),
  help: () => byId<HTMLDialogElement>("shortcuts").showModal(),
};
for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);
byId("search").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  event.preventDefault();
  list.focus();
});
listenForKeys(shortcuts(store, list, details, loggers));
for (const type of ["click", "keydown"]) document.addEventListener(type, redraw);

const { filter, theme } = loadPreferences();
if (theme !== undefined) root.dataset.theme = theme;
setFilter(filter);
list.focus();

void follow({
  started(hello) {
    const { program, pid, history } = hello;
    if (name !== "") store.addNote(`${program} started again, as process ${pid}`);
    name = program;
    byId("program").textContent = program;
    byId("pid").textContent = `pid ${pid}`;
    store.capacity = history;
    details.run = hello;
    setProblem(undefined);
  },
  entry: (entry, size) => store.add(entry, size),
  missed: (count) => store.addNote(`${formatCount(count)} earlier records left the history before this page read them`),
  loggers(listing) {
    loggers.listing = listing;
    loggers.draw();
  },
  ended(how) {
    store.addNote(how);
    setProblem(how);
  },
  refused: (reason) => showAlert(`The process refused this page. ${reason}`),
  changed() {
    store.trim();
    redraw();
    redrawLoggersSoon();
  },
});
