import { fieldsOf, flat, INFO, isJsonError, type Row, SEVERE, WARNING } from "../model/row.ts";
import { formatCount, element, printable } from "./dom.ts";

/** Characters of a line beyond which even a wide screen shows nothing. */
const MAX_LINE = 400;
const MAX_INDENT = 24;
const HUES = [215, 160, 280, 25, 330, 190, 95, 250];

const clock = new Intl.DateTimeFormat("en-GB", {
  hour: "2-digit",
  minute: "2-digit",
  second: "2-digit",
  fractionalSecondDigits: 3,
});

/** The class that colours a level. */
export function levelClass(severity: number): string {
  if (severity >= SEVERE) return "severe";
  if (severity >= WARNING) return "warning";
  return severity >= INFO ? "info" : "fine";
}

/** A source's name, in a colour that is always the same for it. */
export function sourceBadge(source: string): HTMLElement {
  const badge = element("span", "badge", printable(source));
  const hash = [...source].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1009, 0);
  badge.style.setProperty("--hue", String(HUES[hash % HUES.length]));
  return badge;
}

/** One line of the list, with the terms that were searched for marked. */
export function rowView(row: Row, terms: readonly string[]): HTMLElement {
  const { time, level = "", msg } = row.entry.record;
  const millis = Date.parse(time ?? "");
  const view = row.note
    ? element("div", "row note", msg)
    : element(
        "div",
        `row ${levelClass(row.severity)}`,
        element("span", "time", Number.isNaN(millis) ? "" : clock.format(millis)),
        element("span", "level", printable(level)),
        element("span", "source", row.source === "" ? "" : sourceBadge(row.source)),
        Object.assign(element("span", "logger", ...marked(row.logger, terms)), { title: row.logger }),
        ...callParts(row),
        element("span", "text", ...textParts(row, terms)),
      );
  view.id = `row-${row.id}`;
  view.role = "option";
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

function textParts(row: Row, terms: readonly string[]): HTMLElement[] {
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
  let room = MAX_LINE;
  for (const [key, value] of fieldsOf(row.entry)) {
    if (room <= 0) break;
    const field = part("field", `${key}=${flat(value)}`);
    room -= field.textContent.length;
    parts.push(field);
  }
  return parts;
}

/** The start of the text, on one line, with the terms in `mark` elements. */
function marked(whole: string, terms: readonly string[]): (Node | string)[] {
  const text = printable(whole.slice(0, MAX_LINE)).replace(/\n\s*/g, " ⏎ ");
  if (terms.length === 0) return [text];
  const pattern = new RegExp(`(${terms.map((term) => term.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|")})`, "i");
  return text.split(pattern).map((piece, index) => (index % 2 === 1 ? element("mark", "", piece) : piece));
}
