// Joins the page's parts. Events change the state, and the next frame draws it.
import { Choices } from "./choices.ts";
import { follow, switchLevel } from "./connection.ts";
import { asPlainText, NO_FILTER } from "./model/filter.ts";
import type { Row } from "./model/row.ts";
import { Store } from "./model/store.ts";
import { shortcuts } from "./shortcuts.ts";
import { Details } from "./view/details.ts";
import { byId, formatCount } from "./view/dom.ts";
import { download } from "./view/download.ts";
import { actionsFor, showMenu } from "./view/field-actions.ts";
import { listenForKeys } from "./view/keys.ts";
import { List } from "./view/list.ts";
import { LoggerPanel } from "./view/loggers.ts";
import { fieldOfView } from "./view/row-view.ts";
import { drawStatus, showAlert } from "./view/status.ts";
import { Timeline } from "./view/timeline.ts";
import { toolbar } from "./view/toolbar.ts";

/** The logger tree's counts are redrawn no more often, as the tree may be large. */
const LOGGERS_MILLIS = 250;

const store = new Store();
let problem: string | undefined = "Connecting";
let name = "";
let framePending = false;
let loggersPending = false;

const choices = new Choices(store, () => {
  loggers.drawChoice();
  redraw();
});
const list = new List(store, choices.columns, redraw, onRowClick);
const timeline = new Timeline(store, list, redraw);
const details = new Details(choices, () => {
  details.open = false;
  list.focus();
});
const loggers = new LoggerPanel(store, {
  choose: (logger) => choices.setFilter({ logger: logger === store.filter.logger ? undefined : logger || undefined }),
  async switchLevel(change) {
    const refusal = await switchLevel(change);
    showAlert(refusal && `The level of ${change.name || "the root logger"} was not changed. ${refusal}`);
  },
});
const drawToolbar = toolbar(store, (changes) => choices.setFilter(changes));

function onRowClick(row: Row, part: Element): void {
  list.select(row);
  const view = part.closest(".field");
  const field = view && fieldOfView.get(view);
  const openDetails = (): void => {
    details.open = true;
  };
  if (part.matches(".arrow.folded, .arrow.unfolded")) store.fold(row, !row.folded);
  else if (part.matches(".request > .badge")) choices.toggleRequest(row);
  // Dragging over a field selects its text, and opens no menu.
  else if (field && getSelection()?.isCollapsed !== false) {
    const showRecord = { word: "", verb: "Show the details", subject: "", run: openDetails };
    showMenu(view.getBoundingClientRect(), [...actionsFor(field, choices), showRecord]);
  } else openDetails();
}

function redraw(): void {
  if (framePending) return;
  framePending = true;
  requestAnimationFrame(() => {
    framePending = false;
    details.draw(list.selected);
    drawToolbar();
    list.draw();
    timeline.draw();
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
  theme: () => choices.toggleTheme(),
  download: () => download(store.matching(), name),
  fold() {
    store.foldsCalls = !store.foldsCalls;
  },
  follow() {
    list.follow();
    list.focus();
  },
  reset: () => choices.setFilter(NO_FILTER),
  "as-text": () => choices.setFilter({ query: asPlainText(store.filter.query ?? "") }),
  help: () => byId<HTMLDialogElement>("shortcuts").showModal(),
};
for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);
byId("search").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  event.preventDefault();
  list.focus();
});
listenForKeys(shortcuts({ store, choices, list, timeline, details, loggers }));
for (const type of ["click", "keydown"]) document.addEventListener(type, redraw);

addEventListener("hashchange", () => choices.load());
choices.load();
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
