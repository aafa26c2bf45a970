import { type Filter, NO_FILTER, withTerm } from "./model/filter.ts";
import { requestQuery } from "./model/request.ts";
import type { Row } from "./model/row.ts";
import type { Store } from "./model/store.ts";
import { loadPreferences, savePreferences } from "./preferences.ts";
import { Columns } from "./view/columns.ts";
import type { FieldHandlers } from "./view/field-actions.ts";

const root = document.documentElement;

/** What the user has chosen to see: the filter, the columns and the theme. Each change is kept in the address. */
export class Choices implements FieldHandlers {
  readonly columns: Columns = new Columns((name) => this.toggleColumn(name));
  readonly #store: Store;
  readonly #changed: () => void;
  /** The filter that shows a request, and the one that it replaced. */
  #request: { filter: Filter; before: Filter } | undefined;

  constructor(store: Store, changed: () => void) {
    this.#store = store;
    this.#changed = changed;
  }

  /** Takes the choices from the address. */
  load(): void {
    const { filter, columns, theme } = loadPreferences();
    if (theme !== undefined) root.dataset.theme = theme;
    this.columns.names = columns;
    this.setFilter(filter);
  }

  setFilter(changes: Filter): void {
    this.#store.filter = { ...this.#store.filter, ...changes };
    this.#save();
  }

  addTerm(term: string): void {
    this.setFilter({ query: withTerm(this.#store.filter.query, term) });
  }

  /** Shows all of the row's request, whatever the filter was. If that is shown already, brings the filter back. */
  toggleRequest(row: Row): void {
    const query = requestQuery(row, this.#store.rows);
    if (query === undefined) return;
    const before = this.#store.filter;
    if (this.#request?.filter === before && before.query === query) {
      this.setFilter({ ...NO_FILTER, ...this.#request.before });
      return;
    }
    this.setFilter({ ...NO_FILTER, query });
    this.#request = { filter: this.#store.filter, before };
  }

  hasColumn(name: string): boolean {
    return this.columns.names.includes(name);
  }

  toggleColumn(name: string): void {
    const { names } = this.columns;
    this.columns.names = this.hasColumn(name) ? names.filter((other) => other !== name) : [...names, name];
    this.#save();
  }

  toggleTheme(): void {
    root.dataset.theme = getComputedStyle(root).colorScheme === "dark" ? "light" : "dark";
    this.#save();
  }

  #save(): void {
    savePreferences({ filter: this.#store.filter, columns: this.columns.names, theme: root.dataset.theme });
    this.#changed();
  }
}
