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

/** A named JSON value. Small objects start unfolded, as far down as `levels`. */
export function valueView(key: string, value: unknown, levels: number, folders: Folders): HTMLElement {
  const name = key === "" ? "" : element("span", "key", printable(key));
  if (isJsonError(value) && "stack" in value) {
    const heading = element("span", "error", printable(`${value.name}: ${value.message}`));
    return foldable([name, heading], () => errorParts(value, levels, folders), levels > 0);
  }
  const members = typeof value === "object" && value !== null ? Object.entries(value) : [];
  if (members.length === 0) {
    const text = value === "" ? '""' : printable(flat(value));
    return element("div", "member", name, element("span", `value ${typeof value}`, text));
  }
  const preview = element("span", "preview", printable(flat(value).slice(0, MAX_PREVIEW)));
  const content = () => members.map(([key, member]) => valueView(key, member, levels - 1, folders));
  return foldable([name, preview], content, levels > 0 && members.length <= SMALL);
}

function errorParts(
  { name: _name, message: _message, stack, ...rest }: JsonError,
  levels: number,
  folders: Folders,
): Node[] {
  const frames = (lines: string[]) => lines.map((line) => element("div", "frame", line));
  const runs = stackRuns(printable(flat(stack)), folders).flatMap(({ lines, owners }) => {
    if (owners.length === 0) return frames(lines);
    const heading = `${lines.length} ${lines.length === 1 ? "frame" : "frames"} in ${owners.join(", ")}`;
    return foldable([element("span", "foreign", heading)], () => frames(lines), false);
  });
  return [...runs, ...Object.entries(rest).map(([key, member]) => valueView(key, member, levels - 1, folders))];
}
