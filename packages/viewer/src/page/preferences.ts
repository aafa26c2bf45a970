import type { Filter } from "./model/filter.ts";

/** What survives a reload. It is kept in the address, since a browser's storage is tied to a port that changes. */
export interface Preferences {
  readonly filter: Filter;
  readonly theme?: string;
}

export function loadPreferences(): Preferences {
  const { least, source, logger, text, theme } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return { filter: { least: Number(least) || undefined, source, logger, text }, theme };
}

export function savePreferences({ filter, theme }: Preferences): void {
  const parts = Object.entries({ ...filter, theme }).filter(([, value]) => value !== undefined);
  const hash = new URLSearchParams(parts.map(([key, value]) => [key, String(value)]));
  history.replaceState(null, "", parts.length === 0 ? location.pathname : `#${hash}`);
}
