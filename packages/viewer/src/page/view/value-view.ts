import type { Field } from "../model/fields.ts";
import { flat, isJsonError, type JsonError } from "../model/row.ts";
import { type Folders, stackRuns } from "../model/stack.ts";
import { element, printable } from "./dom.ts";

const MAX_PREVIEW = 120;
/** Members up to which an object starts unfolded. */
const SMALL = 8;

/** A heading that unfolds. The content is made when first needed, so a huge value costs nothing until then. */
function foldable(heading: (Node | string)[], content: () => Node[], open: boolean): HTMLElement {
  const view = element("details", "", element("summary", "", ...heading));
  const fill = (): void => {
    if (view.open && view.childElementCount === 1) view.append(element("div", "members", ...content()));
  };
  view.open = open;
  fill();
  view.addEventListener("toggle", fill);
  return view;
}

/** What the views of a record's values need to know. */
export interface ValueContext {
  readonly folders: Folders;
  /** The buttons for a field. Values that a query cannot reach have none. */
  readonly buttonsFor?: (field: Field) => HTMLElement;
}

/** A JSON value, labelled with `key`. Small objects start unfolded, as far down as `levels`. */
export function valueView(key: string, field: Field, levels: number, context: ValueContext): HTMLElement {
  const { path, value } = field;
  const name = key === "" ? "" : element("span", "key", printable(key));
  if (isJsonError(value) && "stack" in value) {
    const heading = element("span", "error", printable(`${value.name}: ${value.message}`));
    return foldable([name, heading], () => errorParts(value, path, levels, context), levels > 0);
  }
  const members = typeof value === "object" && value !== null ? Object.entries(value) : [];
  if (members.length === 0) {
    const text = element("span", `value ${typeof value}`, value === "" ? '""' : printable(flat(value)));
    return element("div", "member", name, text, context.buttonsFor?.(field) ?? "");
  }
  const preview = element("span", "preview", printable(flat(value).slice(0, MAX_PREVIEW)));
  const content = () => memberViews(members, path, levels, context);
  return foldable([name, preview], content, levels > 0 && members.length <= SMALL);
}

function memberViews(members: [string, unknown][], path: Field["path"], levels: number, context: ValueContext): Node[] {
  return members.map(([key, value]) => valueView(key, { path: [...path, key], value }, levels - 1, context));
}

function errorParts(
  { name: _name, message: _message, stack, ...rest }: JsonError,
  path: Field["path"],
  levels: number,
  context: ValueContext,
): Node[] {
  const frames = (lines: string[]) => lines.map((line) => element("div", "frame", line));
  const runs = stackRuns(printable(flat(stack)), context.folders).flatMap(({ lines, owners }) => {
    if (owners.length === 0) return frames(lines);
    const heading = `${lines.length} ${lines.length === 1 ? "frame" : "frames"} in ${owners.join(", ")}`;
    return foldable([element("span", "foreign", heading)], () => frames(lines), false);
  });
  return [...runs, ...memberViews(Object.entries(rest), path, levels, context)];
}
