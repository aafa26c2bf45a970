import { type Field, fieldAt, isScalar, nameOf, requestIdOf } from "../model/fields.ts";
import { fieldsOf, flat, INFO, isJsonError, type Row, SEVERE, WARNING } from "../model/row.ts";
import { columnCell } from "./columns.ts";
import { element, formatCount, printable } from "./dom.ts";
import { formatTime } from "./time.ts";

/** Characters of a line beyond which even a wide screen shows nothing. */
const MAX_LINE = 400;
const MAX_INDENT = 24;
const HUES = [215, 160, 280, 25, 330, 190, 95, 250];
/** As the widest that the style sheet makes the column of request ids. */
const MAX_REQUEST_ID = 8;

/** The field that each clickable part of a row stands for. */
export const fieldOfView: WeakMap<Element, Field> = new WeakMap();

/** The class that colours a level. */
export function levelClass(severity: number): string {
  if (severity >= SEVERE) return "severe";
  if (severity >= WARNING) return "warning";
  return severity >= INFO ? "info" : "fine";
}

/** A source's name or a request's id, in a colour that is always the same for it. */
export function badge(name: string, text: string = name): HTMLElement {
  const view = element("span", "badge", printable(text));
  const hash = [...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1009, 0);
  view.style.setProperty("--hue", String(HUES[hash % HUES.length]));
  return view;
}

/** One line of the list, with a cell for each of these columns, and the terms that were searched for marked. */
export function rowView(row: Row, terms: readonly string[], columns: readonly string[]): HTMLElement {
  const { record } = row.entry;
  const requestId = requestIdOf(record);
  const cells = columns.map((name, index) => {
    const field = fieldAt(record, name);
    return columnCell(index, field ? fieldView(field, flat(field.value), terms) : "");
  });
  const elsewhere = requestId ? [...columns, nameOf(requestId)] : columns;
  const view = row.note
    ? element("div", "row note", record.msg)
    : element(
        "div",
        `row ${levelClass(row.severity)}`,
        element("span", "time", formatTime(row.millis)),
        element("span", "level", printable(record.level ?? "")),
        element("span", "source", row.source === "" ? "" : badge(row.source)),
        Object.assign(element("span", "logger", ...marked(row.logger, terms)), { title: row.logger }),
        element("span", "request", requestId ? requestBadge(requestId) : ""),
        ...cells,
        ...callParts(row),
        element("span", "text", ...messageParts(row, terms), ...fieldParts(row, terms, elsewhere)),
      );
  view.id = `row-${row.id}`;
  view.role = "option";
  return view;
}

function requestBadge(field: Field): HTMLElement {
  const id = String(field.value).slice(0, MAX_LINE);
  // The end, since ids that count up or begin with a time differ there.
  const view = badge(id, id.slice(-MAX_REQUEST_ID));
  view.title = `Show the whole request: ${nameOf(field)}=${printable(id)}`;
  return view;
}

function fieldView(field: Field, text: string, terms: readonly string[]): HTMLElement {
  const view = element("span", "field", ...marked(text, terms));
  fieldOfView.set(view, field);
  return view;
}

function callParts({ entry, inside, folded }: Row): HTMLElement[] {
  if (entry.depth === undefined) return [];
  const indent = element("span", "indent");
  indent.style.setProperty("--depth", String(Math.min(entry.depth, MAX_INDENT)));
  if (entry.kind !== "invocation") return [indent, element("span", "arrow", entry.kind === undefined ? "" : "↳")];
  const arrow = element("span", inside === 0 ? "arrow" : `arrow ${folded ? "folded" : "unfolded"}`);
  if (inside > 0) arrow.title = folded ? "Unfold this call" : "Fold this call";
  return [indent, arrow];
}

function messageParts(row: Row, terms: readonly string[]): HTMLElement[] {
  const { record, attributes = [], kind } = row.entry;
  const part = (className: string, text: string) => element("span", className, ...marked(text, terms));
  const parts = attributes.map((attribute) => part("attribute", attribute));
  parts.push(part(`message ${kind ?? ""}`, record.msg));
  if (row.folded && row.outcome) parts.push(part(`outcome ${row.outcome.entry.kind}`, row.outcome.entry.record.msg));
  if (row.folded && row.inside > 1) parts.push(element("span", "more", `+${formatCount(row.inside)}`));
  const { err } = record;
  if (err !== undefined && kind !== "thrown") {
    const text = isJsonError(err) ? err.name + (err.message === record.msg ? "" : `: ${err.message}`) : flat(err);
    parts.push(part("error", text));
  }
  return parts;
}

/** The fields as `flat` writes them, with each inner value clickable. Those that are shown elsewhere are left out. */
function fieldParts(row: Row, terms: readonly string[], elsewhere: readonly string[]): HTMLElement[] {
  let room = MAX_LINE;
  const membersOf = (members: [string, unknown][], outer: readonly string[]): (Node | string)[][] =>
    members.flatMap(([key, value]) => {
      const field = { path: [...outer, key], value };
      if (room <= 0 || elsewhere.includes(nameOf(field))) return [];
      room -= key.length + 2;
      if (isScalar(value) || Array.isArray(value)) {
        const text = flat(value);
        room -= text.length;
        return [[fieldView(field, `${key}=${text}`, terms)]];
      }
      const inner = Object.entries(value as object);
      const views = membersOf(inner, field.path);
      if (views.length === 0 && inner.length > 0) return [];
      const spaced = views.flatMap((parts, index) => (index === 0 ? parts : [" ", ...parts]));
      return [[...marked(`${key}={`, terms), ...spaced, "}"]];
    });
  return membersOf(fieldsOf(row.entry), []).map((parts) => element("span", "", ...parts));
}

/** The start of the text, on one line, with the terms in `mark` elements. */
function marked(whole: string, terms: readonly string[]): (Node | string)[] {
  const text = printable(whole.slice(0, MAX_LINE)).replace(/\n\s*/g, " ⏎ ");
  if (terms.length === 0) return [text];
  const pattern = new RegExp(`(${terms.map((term) => term.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|")})`, "i");
  return text.split(pattern).map((piece, index) => (index % 2 === 1 ? element("mark", "", piece) : piece));
}
