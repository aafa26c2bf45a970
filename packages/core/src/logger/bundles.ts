import { parseProperties } from "../files/properties.ts";
import { readText } from "../files/text-file.ts";
import { host } from "../process/host.ts";
import { shared } from "../process/shared.ts";
import type { ResourceBundle } from "../record/log-record.ts";

const MAX_CACHED = 1000;

type Messages = ReadonlyMap<string, string>;

interface Bundles {
  /** By name and locale suffix, such as `shop.messages_de`. */
  readonly registered: Map<string, Messages>;
  /** Rises with each registration, which bundles already handed out then take up. */
  version: number;
}

const bundles = (): Bundles => shared<Bundles>("bundles", () => ({ registered: new Map(), version: 0 }));
const cache = new Map<string, ResourceBundle>();

/** Defines a resource bundle's messages for a locale such as "de-CH" or, without one, for all locales. */
export function registerBundle(name: string, messages: Readonly<Record<string, string>>, locale?: string): void {
  requireName(name);
  const entries = typeof messages === "object" && messages !== null ? Object.entries(messages) : undefined;
  if (!entries?.every(([, text]) => typeof text === "string")) {
    throw new TypeError(`The messages of resource bundle ${name} must be an object of strings`);
  }
  bundles().registered.set(name + (locale === undefined ? "" : suffixesOf(locale)[0]), new Map(entries));
  bundles().version++;
}

/**
 * Finds a resource bundle among those registered, then as .properties files, for the locale of the process unless
 * another is given. A key that `name_de_CH` lacks is sought in `name_de`, then in `name`. Throws if none exists.
 */
export function getBundle(name: string, locale?: string): ResourceBundle {
  requireName(name);
  const id = `${locale ?? ""} ${name}`;
  const cached = cache.get(id);
  if (cached !== undefined) return cached;
  const state = bundles();
  let { version } = state;
  let chain = chainOf(name, locale);
  const bundle: ResourceBundle = {
    name,
    getString(key) {
      if (version !== state.version) {
        version = state.version;
        try {
          chain = chainOf(name, locale);
        } catch {
          // Its files have gone or are broken: what was read from them still holds.
        }
      }
      return chain.find((messages) => messages.has(key))?.get(key);
    },
  };
  if (cache.size >= MAX_CACHED) cache.clear();
  cache.set(id, bundle);
  return bundle;
}

function requireName(name: string): void {
  if (typeof name !== "string" || name === "") throw new TypeError("A resource bundle needs a name");
}

function chainOf(name: string, locale: string | undefined): Messages[] {
  const own = new Intl.DateTimeFormat().resolvedOptions().locale;
  const load = (suffixes: string[]): Messages[] => suffixes.flatMap((suffix) => messagesOf(name, suffix) ?? []);
  let chain = load(suffixesOf(locale ?? own));
  // As in Java, the locale of the process is tried before the base bundle alone is settled for.
  if (chain.length === 0 && locale !== undefined) chain = load(suffixesOf(own));
  chain.push(...load([""]));
  if (chain.length > 0) return chain;
  const files = filesOf(name, "").map((file) => `, or write ${file}`);
  const advice = `call registerBundle first${files[0] ?? ""}`;
  const error = new Error(`Can't find resource bundle ${name} for locale ${locale ?? own}: ${advice}`);
  throw Object.assign(error, { name: "MissingResourceError" });
}

/** From the most exact to the language alone. */
function suffixesOf(tag: string): string[] {
  const { language, script, region } = new Intl.Locale(String(tag).replaceAll("_", "-"));
  const candidates = [[language, script, region], [language, script ?? region], [language, region], [language]];
  return [...new Set(candidates.map((parts) => `_${parts.filter(Boolean).join("_")}`))];
}

function messagesOf(name: string, suffix: string): Messages | undefined {
  const registered = bundles().registered.get(name + suffix);
  if (registered !== undefined) return registered;
  const file = filesOf(name, suffix).find((path) => process.getBuiltinModule("node:fs").existsSync(path));
  if (file === undefined) return undefined;
  return new Map(Array.from(parseProperties(readText(file), file), ([key, { value }]) => [key, value]));
}

/** A name with dots is a path, as in Java. Unless it is absolute, it starts at the working or the main script's folder. */
function filesOf(name: string, suffix: string): string[] {
  const node = host();
  if (!node) return [];
  const { dirname, resolve } = node.getBuiltinModule("node:path");
  const path = name.startsWith("file:") ? node.getBuiltinModule("node:url").fileURLToPath(name) : name;
  const base = /[\\/]/.test(path) ? path : path.replaceAll(".", "/");
  return [".", dirname(node.argv[1] ?? ".")].map((folder) => resolve(folder, `${base}${suffix}.properties`));
}
