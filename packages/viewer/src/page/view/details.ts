import type { Hello } from "../../protocol/feed.ts";
import type { Choices } from "../choices.ts";
import { type Field, requestIdOf } from "../model/fields.ts";
import { fieldsOf, type Row } from "../model/row.ts";
import { button, byId, element, printable } from "./dom.ts";
import { jsonOf } from "./download.ts";
import { actionButtons, actionsFor } from "./field-actions.ts";
import { badge, levelClass } from "./row-view.ts";
import { formatDateTime } from "./time.ts";
import { valueView } from "./value-view.ts";

/** The pane that shows the whole of the selected record. */
export class Details {
  open = false;
  run: Pick<Hello, "head" | "folders"> = { folders: [] };
  readonly #pane = byId("details");
  readonly #choices: Choices;
  readonly #close: () => void;
  #row: Row | undefined;

  constructor(choices: Choices, close: () => void) {
    this.#choices = choices;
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
    const copy = button("", "Copy JSON", async () => {
      const written = navigator.clipboard.writeText(jsonOf(row));
      copy.textContent = await written.then(
        () => "Copied",
        () => "Not allowed",
      );
    });
    return element(
      "header",
      levelClass(row.severity),
      element("span", "level", printable(record.level ?? "")),
      element("span", "time", formatDateTime(row.millis)),
      copy,
      button("icon", "×", this.#close, "Close the details"),
    );
  }

  #sections(row: Row): HTMLElement[] {
    const { entry, logger, source } = row;
    const { record, attributes = [], content, text, html } = entry;
    const { head = "", folders } = this.run;
    const choices = this.#choices;
    const origin = element("p", "origin", source === "" ? "" : badge(source));
    if (logger !== "") origin.append(button("link", printable(logger), () => choices.setFilter({ logger })));
    if (requestIdOf(record)) origin.append(button("link whole", "Whole request", () => choices.toggleRequest(row)));
    const withButtons = { folders, buttonsFor: (field: Field) => this.#buttons(field) };
    const plainView = (value: unknown, levels: number) => valueView("", { path: [], value }, levels, { folders });
    const parts: Record<string, Node[]> = {
      Error: record.err === undefined ? [] : [valueView("", { path: ["err"], value: record.err }, 3, withButtons)],
      Fields: fieldsOf(entry).map(([key, value]) => valueView(key, { path: [key], value }, 1, withButtons)),
      Content: content === undefined ? [] : [plainView(content, 2)],
      Attributes: attributes.map((attribute) => plainView(attribute, 0)),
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

  #buttons(field: Field): HTMLElement {
    return actionButtons(() => actionsFor(field, this.#choices));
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
