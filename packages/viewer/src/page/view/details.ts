import type { Hello } from "../../protocol/feed.ts";
import type { Filter } from "../model/filter.ts";
import { fieldsOf, type Row } from "../model/row.ts";
import { button, byId, element, printable } from "./dom.ts";
import { sourceBadge, levelClass } from "./row-view.ts";
import { valueView } from "./value-view.ts";

const calendar = new Intl.DateTimeFormat("sv", {
  year: "numeric",
  month: "2-digit",
  day: "2-digit",
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
  fractionalSecondDigits: 3,
});

/** The pane that shows the whole of the selected record. */
export class Details {
  open = false;
  run: Pick<Hello, "head" | "folders"> = { folders: [] };
  readonly #pane = byId("details");
  readonly #setFilter: (filter: Filter) => void;
  readonly #close: () => void;
  #row: Row | undefined;

  constructor(setFilter: (filter: Filter) => void, close: () => void) {
    this.#setFilter = setFilter;
    this.#close = close;
  }

  draw(selected: Row | undefined): void {
    const row = this.open && !selected?.note ? selected : undefined;
    if (row === this.#row) return;
    this.#row = row;
    this.#pane.hidden = row === undefined;
    this.#pane.replaceChildren(...(row ? [this.#header(row), ...this.#sections(row)] : []));
  }

  #header(row: Row): HTMLElement {
    const { record } = row.entry;
    const millis = Date.parse(record.time ?? "");
    const copy = button("", "Copy JSON", async () => {
      const written = navigator.clipboard.writeText(JSON.stringify(record));
      copy.textContent = await written.then(
        () => "Copied",
        () => "Not allowed",
      );
    });
    return element(
      "header",
      levelClass(row.severity),
      element("span", "level", printable(record.level ?? "")),
      element("span", "time", Number.isNaN(millis) ? "" : calendar.format(millis).replace(",", ".")),
      copy,
      button("icon", "×", this.#close, "Close the details"),
    );
  }

  #sections({ entry, logger, source }: Row): HTMLElement[] {
    const { record, attributes = [], content, text, html } = entry;
    const { head = "", folders } = this.run;
    const origin = element("p", "origin", source === "" ? "" : sourceBadge(source));
    if (logger !== "") origin.append(button("link", printable(logger), () => this.#setFilter({ logger })));
    const fields = fieldsOf(entry).map(([key, value]) => this.#field(key, value));
    const parts: Record<string, Node[]> = {
      Error: record.err === undefined ? [] : [valueView("", record.err, 3, folders)],
      Fields: fields,
      Content: content === undefined ? [] : [valueView("", content, 2, folders)],
      Attributes: attributes.map((attribute) => valueView("", attribute, 0, folders)),
      Rendered: [
        ...(text === undefined ? [] : [element("pre", "", printable(text))]),
        ...(html === undefined ? [] : [sandboxed(head + html)]),
      ],
    };
    const sections = Object.entries(parts)
      .filter(([, nodes]) => nodes.length > 0)
      .map(([title, nodes]) => element("section", "", element("h2", "", title), ...nodes));
    return [element("section", "", origin, element("pre", "message", printable(record.msg))), ...sections];
  }

  #field(key: string, value: unknown): HTMLElement {
    const view = valueView(key, value, 1, this.run.folders);
    const term = typeof value === "object" ? "" : `${key}=${value}`;
    if (/^[^"\n]{1,200}$/.test(term)) {
      const text = /^-|\s/.test(term) ? `"${term}"` : term;
      view.append(button("link setFilter", "filter", () => this.#setFilter({ text }), `Filter by ${printable(term)}`));
    }
    return view;
  }
}

/** A frame for markup, in which no script runs, and which has no access to this page. */
function sandboxed(markup: string): HTMLElement {
  const frame = element("iframe");
  frame.setAttribute("sandbox", "");
  frame.title = "The record as the application renders it";
  frame.srcdoc = markup;
  return frame;
}
