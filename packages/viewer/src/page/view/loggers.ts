import type { LevelChange, Loggers } from "../../protocol/feed.ts";
import { type Branch, loggerTree } from "../model/logger-tree.ts";
import type { Store } from "../model/store.ts";
import { button, byId, element, formatCount, printable, setChildren, setText } from "./dom.ts";

const LEVELS = ["OFF", "FATAL", "SEVERE", "WARNING", "INFO", "CONFIG", "FINE", "FINER", "FINEST", "ALL"];
/** Children beyond which a logger starts folded. */
const MAX_UNFOLDED = 30;

interface Item {
  readonly view: HTMLElement;
  readonly arrow: HTMLButtonElement;
  readonly name: HTMLButtonElement;
  readonly count: HTMLElement;
  readonly level: HTMLSelectElement;
  /** The levels that the switch was last drawn for. Redrawing it would close its open menu. */
  drawn?: string;
}

export interface LoggerActions {
  choose(name: string): void;
  switchLevel(change: LevelChange): Promise<void>;
}

/** The logger tree. A name narrows the list, and the switch beside it sets the level in the process. */
export class LoggerPanel {
  listing: Loggers = { type: "loggers", loggers: [], unlisted: 0 };
  live = false;
  readonly #store: Store;
  readonly #actions: LoggerActions;
  readonly #folded = new Map<string, boolean>();
  #items = new Map<string, Item>();

  constructor(store: Store, actions: LoggerActions) {
    this.#store = store;
    this.#actions = actions;
  }

  focus(): void {
    (this.#items.get(this.#store.filter.logger ?? "") ?? this.#items.get(""))?.name.focus();
  }

  draw(): void {
    const before = this.#items;
    this.#items = new Map();
    const visit = (branch: Branch): void => {
      const item = before.get(branch.name) ?? this.#create(branch);
      const folded = this.#folded.get(branch.name) ?? (branch.depth > 0 && branch.children.length > MAX_UNFOLDED);
      this.#items.set(branch.name, item);
      this.#update(item, branch, folded);
      if (!folded) branch.children.forEach(visit);
    };
    visit(loggerTree(this.listing.loggers, this.#store.counts.byLogger));
    const views = Array.from(this.#items.values(), ({ view }) => view);
    setChildren(byId("loggers"), views);
    this.drawChoice();
    byId("unlisted").hidden = this.listing.unlisted === 0;
    setText(byId("unlisted"), `${formatCount(this.listing.unlisted)} more are not listed`);
  }

  /** Marks the logger that the filter names. */
  drawChoice(): void {
    const chosen = this.#store.filter.logger ?? "";
    for (const [name, item] of this.#items) item.name.ariaPressed = String(name === chosen);
  }

  #create({ name, label, depth }: Branch): Item {
    const title = name === "" ? "the root logger" : printable(name);
    const fold = (folded: boolean): void => {
      this.#folded.set(name, folded);
      this.draw();
    };
    const arrow = button("arrow", "", () => fold(arrow.ariaExpanded === "true"), `Loggers below ${title}`);
    arrow.tabIndex = -1;
    const item: Item = {
      view: element("li"),
      arrow,
      name: button("name", name === "" ? "All loggers" : printable(label), () => this.#actions.choose(name)),
      count: element("span", "count"),
      level: element("select"),
    };
    item.view.append(arrow, item.name, item.count, item.level);
    item.view.style.setProperty("--depth", String(depth));
    item.name.title = `Show only ${title}, and those below it`;
    item.name.addEventListener("keydown", (event) => {
      const { previousElementSibling: up, nextElementSibling: down } = item.view;
      if (event.key === "ArrowLeft" || event.key === "ArrowRight") fold(event.key === "ArrowLeft");
      else if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      else (event.key === "ArrowUp" ? up : down)?.querySelector<HTMLElement>(".name")?.focus();
      event.preventDefault();
    });
    item.level.ariaLabel = `Level of ${title}`;
    item.level.addEventListener("change", async () => {
      await this.#actions.switchLevel({ name, level: item.level.value || null });
      // The switch shows what the process reports, not what was asked for.
      item.drawn = undefined;
      this.draw();
    });
    return item;
  }

  #update(item: Item, { name, children, count, own, effective }: Branch, folded: boolean): void {
    item.arrow.className = children.length === 0 ? "arrow leaf" : `arrow ${folded ? "folded" : "unfolded"}`;
    item.arrow.ariaExpanded = String(!folded);
    setText(item.count, count === 0 ? "" : formatCount(count));
    item.level.disabled = !this.live;
    if (item.drawn === `${own} ${effective}`) return;
    item.drawn = `${own} ${effective}`;
    const levels = own === null || LEVELS.includes(own) ? LEVELS : [own, ...LEVELS];
    const unset = own === null ? `(${effective})` : name === "" ? "Default" : "Inherit";
    item.level.replaceChildren(new Option(unset, ""), ...levels.map((level) => new Option(level, level)));
    item.level.value = own ?? "";
    item.level.title = own === null ? "No level is set here. A bridged library may be following its own." : "";
    item.level.classList.toggle("own", own !== null);
  }
}
