import { ConfigurationError, type ConfigurationLocation } from "../files/configuration-error.ts";
import { type Property, parseProperties } from "../files/properties.ts";
import { parseSetting, type Settings } from "../handlers/configured.ts";
import { reasonOf } from "../process/faults.ts";
import { Level } from "../record/level.ts";
import { builtIns, HANDLER_KINDS, JAVA, type Role } from "./built-ins.ts";
import { HandlerSpec, Plan } from "./plan.ts";
import { isSectionKey, PATTERN_KEY, readPropertySections } from "./property-sections.ts";
import { checkedText, type Kind } from "./values.ts";

const MAX_NESTING = 8;

/** Reads a logging.properties. `again` is for Java's `readConfiguration(stream)`, which ignores `.handlers`. */
export function planOfProperties(text: string, file: string | undefined, again: boolean): Plan {
  return new PropertiesReader(parseProperties(text, file, verbatim), file).read(again);
}

/** A path or regular expression with backslashes that Java would swallow was not written by Java's rules. */
function verbatim(key: string, written: string): string | undefined {
  if (!key.endsWith("Handler.pattern") && !PATTERN_KEY.test(key)) return undefined;
  return written.replace(/\\(?:[\\:=#! ]|u[\da-fA-F]{4})/g, "").includes("\\") ? written : undefined;
}

const words = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

class PropertiesReader {
  readonly #plan = new Plan();
  readonly #entries: Map<string, Property>;
  readonly #file: string | undefined;
  /** By class name, so that each mistake is found once. */
  readonly #options = new Map<string, Record<string, unknown>>();

  constructor(entries: Map<string, Property>, file: string | undefined) {
    this.#entries = entries;
    this.#file = file;
  }

  read(again: boolean): Plan {
    const plan = this.#plan;
    this.#optionsOf(`${JAVA}SimpleFormatter`, "", "formatter", 0);
    // First, since the root's `handlers` come before its `.handlers`.
    if (this.#entries.has("handlers")) this.#addHandlers("", "handlers");
    for (const [key, { value }] of this.#entries) {
      plan.properties.set(key, value);
      const dot = key.lastIndexOf(".");
      const name = key.slice(0, Math.max(dot, 0));
      const setting = key.slice(dot + 1);
      if (isSectionKey(key)) continue;
      if (key === "config") {
        for (const word of words(value)) plan.setups.push(new HandlerSpec(word, this.#place(key), {}, true));
      } else if (key === ".handlers" && again)
        this.#remark(key, 'readConfiguration ignores it, as in Java; use "handlers"');
      else if (dot >= 0 && setting === "handlers") this.#addHandlers(name, key);
      else if (dot >= 0 && setting === "level") this.#setLevel(name, key, value);
      else if (dot > 0 && setting === "useParentHandlers") {
        plan.logger(name).useParentHandlers = this.#value(key, "flag") as boolean | undefined;
      } else this.#checkSpelling(key, name, setting);
    }
    readPropertySections(plan, this.#entries, this.#file);
    plan.problems.sort((a, b) => (a.error.line ?? 0) - (b.error.line ?? 0));
    return plan;
  }

  #setLevel(name: string, key: string, value: string): void {
    const logger = Object.assign(this.#plan.logger(name), { ancestor: true });
    try {
      logger.level = Level.parse(value);
    } catch (error) {
      const hint = /\s[#!]/.test(value) ? "; a comment needs a line of its own" : "";
      this.#plan.report(this.#place(key), reasonOf(error) + hint);
    }
  }

  #addHandlers(name: string, key: string): void {
    const logger = Object.assign(this.#plan.logger(name), { ancestor: true });
    const specs = words(this.#entries.get(key)?.value ?? "").map((word) => this.#spec(word, key, "handler", 0));
    logger.handlers = [...(logger.handlers ?? []), ...specs];
  }

  #spec(name: string, key: string, role: Role, depth: number): HandlerSpec {
    return new HandlerSpec(name, this.#place(key), this.#optionsOf(name, key, role, depth), true);
  }

  /** The keys that begin with a class's name. Those of a user's class are passed on as text. */
  #optionsOf(name: string, namedBy: string, role: Role, depth: number): Record<string, unknown> {
    const known = this.#options.get(name);
    if (known !== undefined) return known;
    const builtIn = builtIns().find(({ fullName }) => fullName === name);
    const kinds = builtIn?.kinds ?? (role === "handler" ? HANDLER_KINDS : {});
    const options = new Map<string, unknown>();
    // What a class finds that names itself, directly or not, while its options are being read.
    this.#options.set(name, { self: new ConfigurationError(this.#place(namedBy), "it would be a part of itself") });
    for (const [key, { value }] of this.#entries) {
      if (!key.startsWith(`${name}.`) || depth > MAX_NESTING) continue;
      const written = key.slice(name.length + 1);
      const option = builtIn && written === "push" ? "pushLevel" : written;
      const kind = Object.hasOwn(kinds, option) && written !== "pushLevel" ? kinds[option] : undefined;
      if (kind === undefined) {
        if (builtIn) this.#remark(key, `${builtIn.name} has no such setting`);
        else options.set(option, value.trim());
      } else if (kind === "handler" || kind === "formatter" || kind === "filter") {
        if (value.trim() !== "") options.set(option, this.#spec(value.trim(), key, kind, depth + 1));
      } else options.set(option, this.#value(key, kind, builtIn?.role === "handler" ? option : undefined));
    }
    const result = Object.fromEntries([...options].filter(([, value]) => value !== undefined));
    this.#options.set(name, result);
    return result;
  }

  /** As in Java, a value that makes no sense counts as absent. */
  #value(key: string, kind: Kind, handlerOption?: string): unknown {
    const text = this.#entries.get(key)?.value ?? "";
    try {
      if (text.trim() === "" && kind !== "format") return undefined;
      // A handler that is made in code reads these same keys, so its parser is the one.
      const byHandler = handlerOption !== undefined && (kind === "size" || kind === "count" || kind === "flag");
      return byHandler ? parseSetting(handlerOption as keyof Settings, text.trim()) : checkedText(kind, text);
    } catch (error) {
      // Every key that ends in ".level" is checked as a logger's too. A path has no default that could stand in.
      if (!key.endsWith(".level")) this.#plan.report(this.#place(key), reasonOf(error), kind !== "path");
      return kind === "path" ? this.#plan.problems.at(-1)?.error : undefined;
    }
  }

  /** Java ignores what it does not know, and so do we, but not in silence where a known key was meant. */
  #checkSpelling(key: string, name: string, setting: string): void {
    const meant = ["level", "handlers", "useParentHandlers"].find((known) =>
      [setting, `${setting}s`].some((near) => near.toLowerCase() === known.toLowerCase()),
    );
    if (meant === undefined || (name === "" && meant === "useParentHandlers") || key === "handlers") return;
    this.#remark(key, `ignored; did you mean ${name === "" && meant === "handlers" ? meant : `${name}.${meant}`}?`);
  }

  #remark(key: string, reason: string): void {
    this.#plan.report(this.#place(key), reason, true);
  }

  #place(key: string): ConfigurationLocation {
    return { file: this.#file, line: this.#entries.get(key)?.line, key };
  }
}
