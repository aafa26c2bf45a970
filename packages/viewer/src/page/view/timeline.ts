import { type Bar, barIndexOf, formatStep, type Histogram, histogramOf, jumpTarget } from "../model/histogram.ts";
import type { Row } from "../model/row.ts";
import type { Store } from "../model/store.ts";
import { byId, element, formatCount, setText } from "./dom.ts";
import type { List } from "./list.ts";
import { formatDateTime, formatTime } from "./time.ts";

const MIN_BAR_PIXELS = 6;
/** Counting takes a pass over all rows, so it is repeated no more often. */
const RECOUNT_MILLIS = 250;

/** The strip above the list: the shown records over time, with errors marked. A click on a bar jumps to its records. */
export class Timeline {
  readonly #store: Store;
  readonly #list: List;
  readonly #redraw: () => void;
  readonly #strip = byId("bars");
  #histogram: Histogram = histogramOf([], 0);
  /** What the bars were last counted from. */
  #counted = "";
  /** What the shading and the labels were last drawn from. */
  #drawn = "";
  #resting = false;
  #width = 0;
  /** The bar under the pointer. */
  #pointed: number | undefined;

  constructor(store: Store, list: List, redraw: () => void) {
    [this.#store, this.#list, this.#redraw] = [store, list, redraw];
    const strip = this.#strip;
    const barAt = ({ clientX }: MouseEvent): number =>
      Math.floor(((clientX - strip.getBoundingClientRect().left) / this.#width) * this.#histogram.bars.length);
    const point = (index: number | undefined): void => {
      this.#pointed = index;
      redraw();
    };
    new ResizeObserver(() => {
      this.#width = strip.clientWidth;
      redraw();
    }).observe(strip);
    strip.addEventListener("pointermove", (event) => point(barAt(event)));
    for (const type of ["focus", "blur"]) strip.addEventListener(type, redraw);
    strip.addEventListener("pointerleave", () => point(undefined));
    strip.addEventListener("click", (event) => {
      this.#jump(this.#nearest(barAt(event)));
      list.focus();
    });
    strip.addEventListener("keydown", (event) => {
      if (event.key === "ArrowLeft" || event.key === "ArrowRight") this.move(event.key === "ArrowLeft" ? -1 : 1);
      else if (event.key === "Enter") this.#jump(this.#position);
      else return;
      event.preventDefault();
    });
  }

  /** Jumps to the next or previous bar that has records. With no row selected, it jumps to the bar that is in view. */
  move(step: 1 | -1): void {
    let index = this.#position + (this.#list.selected ? step : 0);
    while (this.#histogram.bars[index]?.records === 0) index += step;
    this.#jump(index);
  }

  draw(): void {
    this.#recount();
    const histogram = this.#histogram;
    const { start, step, bars } = histogram;
    const inView = this.#timedRowsInView().map((row) => barIndexOf(histogram, row));
    const [first, last] = [Math.min(...inView), Math.max(...inView)];
    const scrolls = this.#list.inView.length < this.#store.shown.length;
    const pointed = this.#pointed === undefined ? undefined : this.#nearest(this.#pointed);
    const position = this.#position;
    const described = pointed ?? (document.activeElement === this.#strip ? position : -1);
    const state = `${this.#counted} ${first} ${last} ${scrolls} ${pointed} ${position} ${described}`;
    if (state === this.#drawn) return;
    this.#drawn = state;
    for (const [index, view] of [...this.#strip.children].entries()) {
      view.classList.toggle("in-view", scrolls && index >= first && index <= last);
      view.classList.toggle("pointed", index === pointed);
    }
    this.#strip.ariaValueNow = String(position);
    this.#strip.ariaValueText = this.#describe(position);
    const scale = bars.length === 0 ? "" : `${formatStep(step)} a bar`;
    setText(byId("bar-text"), this.#describe(described) || scale);
    setText(byId("first-time"), bars.length === 0 ? "" : this.#format(start));
    setText(byId("last-time"), bars.length === 0 ? "" : this.#format(start + step * bars.length));
  }

  #recount(): void {
    const state = `${this.#store.version} ${this.#width}`;
    if (this.#resting || state === this.#counted) return;
    this.#counted = state;
    this.#resting = true;
    setTimeout(() => {
      this.#resting = false;
      this.#redraw();
    }, RECOUNT_MILLIS);
    this.#histogram = histogramOf(this.#store.shown, Math.floor(this.#width / MIN_BAR_PIXELS));
    const { bars } = this.#histogram;
    const most = Math.max(...bars.map(({ records }) => records));
    const strip = this.#strip;
    while (strip.childElementCount > bars.length) strip.lastElementChild?.remove();
    while (strip.childElementCount < bars.length) strip.append(element("div", "bar"));
    for (const [index, bar] of bars.entries()) drawBar(strip.children[index] as HTMLElement, bar, most);
    strip.ariaValueMax = String(Math.max(bars.length - 1, 0));
  }

  #timedRowsInView(): Row[] {
    return this.#list.inView.filter(({ millis }) => !Number.isNaN(millis));
  }

  /** The bar of the selected row, or else of the last one in view. */
  get #position(): number {
    const { selected } = this.#list;
    const row = selected && !Number.isNaN(selected.millis) ? selected : this.#timedRowsInView().at(-1);
    return Math.max(Math.min(row ? barIndexOf(this.#histogram, row) : 0, this.#histogram.bars.length - 1), 0);
  }

  /** The closest bar that has records, so that a thin one is easy to hit. */
  #nearest(index: number): number {
    const { bars } = this.#histogram;
    for (let distance = 0; distance <= bars.length; distance++) {
      const found = [index - distance, index + distance].find((near) => bars[near]?.records);
      if (found !== undefined) return found;
    }
    return index;
  }

  #jump(index: number): void {
    this.#list.jumpTo(jumpTarget(this.#histogram, index, this.#store.shown, this.#list.selected));
  }

  #describe(index: number): string {
    const { start, step, bars } = this.#histogram;
    const counts = Object.entries(bars[index] ?? {})
      .filter(([, count]) => count > 0)
      .map(([plural, count]) => `${formatCount(count)} ${count === 1 ? plural.slice(0, -1) : plural}`);
    return counts.length === 0 ? "" : `${this.#format(start + index * step)} · ${counts.join(", ")}`;
  }

  /** With the date unless the whole strip is of today, and without milliseconds where bars are longer. */
  #format(millis: number): string {
    const { start, step, bars } = this.#histogram;
    const today = new Date().toDateString();
    const isToday = [start, start + step * bars.length].every((edge) => new Date(edge).toDateString() === today);
    const text = isToday ? formatTime(millis) : formatDateTime(millis);
    return step >= 1000 ? text.slice(0, -4) : text;
  }
}

function drawBar(view: HTMLElement, { records, warnings, errors }: Bar, most: number): void {
  view.classList.toggle("has-errors", errors > 0);
  view.classList.toggle("empty", records === 0);
  // One error among thousands of records must still be seen.
  const height = (count: number, least: string): string =>
    count === 0 ? "0px" : `max(${least}, ${((100 * count) / records).toFixed(1)}%)`;
  const share = ((100 * records) / most).toFixed(1);
  view.style.cssText = `--height: ${share}%; --errors: ${height(errors, "2px")}; --warnings: ${height(warnings, "1px")}`;
}
