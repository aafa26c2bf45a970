import { wordsToMark } from "../model/filter.ts";
import type { Row } from "../model/row.ts";
import type { Store } from "../model/store.ts";
import type { Columns } from "./columns.ts";
import { byId, setChildren } from "./dom.ts";
import { rowView } from "./row-view.ts";

/** As --row in the style sheet. Equal heights are what lets only the visible rows exist. */
const ROW_HEIGHT = 24;
/** Rows drawn beyond each edge, since the browser scrolls ahead of this script. */
const MARGIN = 12;

/** The scrolling list of records. It follows the latest until it is scrolled up, or a row is selected. */
export class List {
  following = true;
  selected: Row | undefined;
  /** The rows that were on the screen when it was last drawn. */
  inView: readonly Row[] = [];
  readonly #store: Store;
  readonly #columns: Columns;
  readonly #box = byId("list");
  #views = new Map<Row, { view: HTMLElement; state: string }>();
  /** The row that stays where it is on the screen while others come and go, and its place when last drawn. */
  #anchor: { id: number; index: number } | undefined;
  #top = 0;
  /** How the selected row is brought into view in the next frame. */
  #reveal: "nearest" | "centre" | undefined;

  constructor(store: Store, columns: Columns, changed: () => void, clicked: (row: Row, part: Element) => void) {
    this.#store = store;
    this.#columns = columns;
    new ResizeObserver(changed).observe(this.#box);
    this.#box.addEventListener("scroll", () => {
      const { scrollTop, scrollHeight, clientHeight } = this.#box;
      const atEnd = scrollTop + clientHeight >= scrollHeight - 1;
      if (scrollTop < this.#top && !atEnd) this.following = false;
      else if (scrollTop > this.#top && atEnd) this.following = true;
      changed();
    });
    // A row must stay under the pointer from the press to the click.
    this.#box.addEventListener("pointerdown", ({ target }) => {
      if ((target as Element).closest(".row")) this.following = false;
    });
    this.#box.addEventListener("click", ({ target }) => {
      const [row] = [...this.#views].find(([, { view }]) => view.contains(target as Node)) ?? [];
      if (row) clicked(row, target as Element);
    });
  }

  get rowsPerPage(): number {
    return Math.max(Math.floor(this.#box.clientHeight / ROW_HEIGHT) - 1, 1);
  }

  /** The place from which a move starts: the selected row's, or just below the last visible one. */
  get position(): number {
    if (this.selected) return this.#store.indexOf(this.selected.id);
    const below = Math.round((this.#box.scrollTop + this.#box.clientHeight) / ROW_HEIGHT);
    return this.following ? this.#store.shown.length : Math.min(below, this.#store.shown.length);
  }

  select(row: Row | undefined): void {
    if (row === undefined) return;
    this.selected = row;
    this.following = false;
    this.#reveal = "nearest";
  }

  /** Selects the row, and scrolls it to the middle. */
  jumpTo(row: Row | undefined): void {
    if (row === undefined) return;
    this.select(row);
    this.#reveal = "centre";
  }

  /** Selects the row so many places down, or up. */
  move(places: number): void {
    const { shown } = this.#store;
    this.select(shown[Math.max(Math.min(this.position + places, shown.length - 1), 0)]);
  }

  follow(): void {
    this.selected = undefined;
    this.following = true;
  }

  focus(): void {
    this.#box.focus();
  }

  draw(): void {
    const { shown, filter } = this.#store;
    const height = this.#box.clientHeight;
    const previousTop = this.#top;
    this.#scroll(height);
    // When the list moves by pages, every row is new in each frame, and those beyond the edges are never seen.
    const margin = Math.abs(this.#top - previousTop) > height ? 0 : MARGIN;
    const first = Math.max(Math.floor(this.#top / ROW_HEIGHT) - margin, 0);
    const rows = shown.slice(first, Math.ceil((this.#top + height) / ROW_HEIGHT) + margin);
    this.inView = shown.slice(Math.floor(this.#top / ROW_HEIGHT), Math.ceil((this.#top + height) / ROW_HEIGHT));
    const words = wordsToMark(filter.query);
    const columns = this.#columns.names;
    const layout = JSON.stringify([words, columns]);
    const before = this.#views;
    const newRows: Row[] = [];
    this.#views = new Map();
    const views = rows.map((row, index) => {
      const state = `${row.folded ? row.inside : row.inside > 0} ${layout}`;
      const known = before.get(row);
      const view = known?.state === state ? known.view : rowView(row, words, columns);
      if (view !== known?.view) newRows.push(row);
      this.#views.set(row, { view, state });
      view.ariaSelected = String(row === this.selected);
      view.ariaPosInSet = String(first + index + 1);
      view.ariaSetSize = String(shown.length);
      return view;
    });
    const frame = byId("window");
    this.#columns.fit(newRows, this.#store.counts);
    frame.style.top = `${first * ROW_HEIGHT}px`;
    setChildren(frame, views);
    const active = this.selected && this.#views.get(this.selected);
    if (active) this.#box.setAttribute("aria-activedescendant", active.view.id);
    else this.#box.removeAttribute("aria-activedescendant");
  }

  #scroll(height: number): void {
    const store = this.#store;
    let top = this.#box.scrollTop;
    byId("extent").style.height = `${store.shown.length * ROW_HEIGHT}px`;
    if (this.following) top = store.shown.length * ROW_HEIGHT;
    else if (this.#anchor) top += (store.indexOf(this.#anchor.id) - this.#anchor.index) * ROW_HEIGHT;
    const selectedTop = this.selected ? store.indexOf(this.selected.id) * ROW_HEIGHT : Number.NaN;
    if (this.#reveal === "centre" && this.selected)
      top = selectedTop - Math.floor(height / ROW_HEIGHT / 2) * ROW_HEIGHT;
    else if (this.#reveal && this.selected)
      top = Math.min(Math.max(top, selectedTop + ROW_HEIGHT - height), selectedTop);
    this.#reveal = undefined;
    // Only when it differs: an assignment would cut a smooth scroll short.
    if (top !== this.#box.scrollTop) this.#box.scrollTop = top;
    this.#top = this.#box.scrollTop;
    const inView = selectedTop >= this.#top && selectedTop < this.#top + height;
    const index = Math.floor((inView ? selectedTop : this.#top) / ROW_HEIGHT);
    const row = inView ? this.selected : store.shown[index];
    if (row) this.#anchor = { id: row.id, index };
    else if (this.#anchor) this.#anchor.index = 0;
  }
}
