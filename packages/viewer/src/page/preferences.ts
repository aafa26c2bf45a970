import { asPlainText, type Filter } from "./model/filter.ts";

/** What survives a reload. It is kept in the address, since a browser's storage is tied to a port that changes. */
export interface Preferences {
  readonly filter: Filter;
  readonly columns: readonly string[];
  readonly theme?: string;
}

export function loadPreferences(): Preferences {
  const hash = new URLSearchParams(location.hash.slice(1));
  const { least, source, logger, text, theme, ...rest } = Object.fromEntries(hash);
  // Links from version 0.1.0 have `text`, in which every word is meant literally.
  const query = rest.query || asPlainText(text ?? "") || undefined;
  return {
    filter: { least: Number(least) || undefined, source, logger, query },
    columns: hash.getAll("column"),
    theme,
  };
}

export function savePreferences({ filter, columns, theme }: Preferences): void {
  const hash = new URLSearchParams();
  for (const [key, value] of Object.entries({ ...filter, theme }))
    if (value !== undefined) hash.set(key, String(value));
  for (const name of columns) hash.append("column", name);
  history.replaceState(null, "", hash.size === 0 ? location.pathname : `#${hash}`);
}
