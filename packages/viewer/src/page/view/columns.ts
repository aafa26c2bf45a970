import type { Counts } from "../model/counts.ts";
import { fieldAt } from "../model/fields.ts";
import { flat, type Row } from "../model/row.ts";
import { button, byId, element, printable } from "./dom.ts";

const MAX_COLUMNS = 12;
/** In characters. */
const MAX_WIDTH = 40;
/** The room that a heading's button takes. */
const BUTTON_WIDTH = 2;

/** The fields that have a column of their own, with their headings, and the widths of all columns. */
export class Columns {
  #names: readonly string[] = [];
  /** A column grows to fit the values that it has shown, and never shrinks, so that scrolling does not shake it. */
  readonly #widths = new Map<string, number>();
  readonly #remove: (name: string) => void;

  constructor(remove: (name: string) => void) {
    this.#remove = remove;
  }

  get names(): readonly string[] {
    return this.#names;
  }

  /** Beyond the limit, the first columns give way. */
  set names(names: readonly string[]) {
    this.#names = [...new Set(names)].slice(-MAX_COLUMNS);
    const headings = this.#names.map((name, index) => {
      const remove = button("link", "×", () => this.#remove(name), `Remove the column ${printable(name)}`);
      return columnCell(index, element("span", "", printable(name)), remove);
    });
    const fixed = ["time", "level", "source", "logger", "request"].map((name) => element("span", name, name));
    byId("headings").replaceChildren(...fixed, ...headings, element("span", "text", "message"));
    byId("headings").hidden = headings.length === 0;
    byId("table").classList.toggle("has-columns", headings.length > 0);
  }

  /** Sets the widths, for the rows that are about to be drawn. */
  fit(newRows: readonly Row[], counts: Counts): void {
    const table = byId("table");
    table.style.setProperty("--longest-name", String(counts.longestName));
    table.style.setProperty("--longest-request", String(counts.longestRequestId));
    table.classList.toggle("has-requests", counts.requests > 0);
    table.classList.toggle("has-sources", counts.hasSources);
    table.classList.toggle("has-loggers", counts.longestName > 0);
    for (const [index, name] of this.#names.entries()) {
      const lengths = newRows.map(({ entry }) => flat(fieldAt(entry.record, name)?.value ?? "").length);
      const width = Math.min(Math.max(this.#widths.get(name) ?? name.length + BUTTON_WIDTH, ...lengths), MAX_WIDTH);
      this.#widths.set(name, width);
      table.style.setProperty(`--column-${index}`, String(width));
    }
  }
}

/** A heading or a cell of the column at this index. */
export function columnCell(index: number, ...content: (Node | string)[]): HTMLElement {
  const cell = element("span", "column", ...content);
  cell.style.setProperty("--width", `var(--column-${index})`);
  return cell;
}
