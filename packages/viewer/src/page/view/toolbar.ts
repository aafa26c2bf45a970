import type { Filter } from "../model/filter.ts";
import { INFO, SEVERE, WARNING } from "../model/row.ts";
import type { Store } from "../model/store.ts";
import { byId, element, formatCount, printable, setChildren, setText } from "./dom.ts";

const MAX_SOURCES = 100;
/** The characters of a wrong query that are shown on each side of the mistake. */
const CONTEXT = 30;
const THRESHOLDS = [
  { name: "All", least: undefined },
  { name: "Fine", least: 500 },
  { name: "Info", least: INFO },
  { name: "Warning", least: WARNING },
  { name: "Severe", least: SEVERE },
];

/** The filter controls. Returns what draws them. */
export function toolbar(store: Store, setFilter: (filter: Filter) => void): () => void {
  const search = byId<HTMLInputElement>("search");
  search.addEventListener("input", () => setFilter({ query: search.value || undefined }));

  const levels = THRESHOLDS.map(({ name, least }) => {
    const radio = Object.assign(element("input"), { type: "radio", name: "level", ariaLabel: name });
    radio.addEventListener("change", () => setFilter({ least }));
    const count = element("span", `count ${name.toLowerCase()}`);
    const label = element("label", "", radio, name, count);
    if (least !== undefined) label.title = `Show ${name.toUpperCase()} and above`;
    byId("levels").append(label);
    return { radio, count, least };
  });

  const select = byId<HTMLSelectElement>("source");
  const everything = new Option("All sources");
  let options = new Map<string, HTMLOptionElement>();
  select.addEventListener("change", () => setFilter({ source: everything.selected ? undefined : select.value }));

  return () => {
    const { filter, counts } = store;
    if (search.value !== (filter.query ?? "")) search.value = filter.query ?? "";
    search.ariaInvalid = String(store.queryError !== undefined);
    drawQueryError(store);
    for (const { radio, count, least } of levels) {
      radio.checked = least === filter.least;
      const found = least === SEVERE ? counts.errors : least === WARNING ? counts.warnings : 0;
      setText(count, found === 0 ? "" : formatCount(found));
    }
    select.hidden = !counts.hasSources && filter.source === undefined;
    const chosen = filter.source === undefined ? [] : [filter.source];
    const sources = [...new Set([...chosen, ...counts.bySource.keys()])].slice(0, MAX_SOURCES).sort();
    options = new Map(
      sources.map((name) => [name, options.get(name) ?? new Option(printable(name) || "logweave", name)]),
    );
    setChildren(select, [everything, ...options.values()]);
    const option = (filter.source !== undefined && options.get(filter.source)) || everything;
    if (!option.selected) option.selected = true;
  };
}

/** Says what is wrong with the query, and shows the place. */
function drawQueryError({ queryError, filter: { query = "" } }: Store): void {
  byId("query-error").hidden = queryError === undefined;
  if (queryError === undefined) return;
  const at = queryError.column - 1;
  setText(byId("query-problem"), queryError.message);
  setText(byId("query-before"), (at > CONTEXT ? "…" : "") + query.slice(Math.max(at - CONTEXT, 0), at));
  setText(byId("query-place"), query.charAt(at) || " ");
  setText(byId("query-after"), query.slice(at + 1, at + CONTEXT));
}
