import { requireOptions } from "../options/options.ts";
import { withoutColour } from "../text/terminal-text.ts";
import { isAmbiguousName } from "./ambiguous.ts";
import { assignmentMask } from "./assignments.ts";
import { maskCommon, mentionsCommon } from "./common.ts";
import { folded, keysIn, type SecretKeys, secretKeys } from "./keys.ts";
import { type Path, parsePath, pathIn } from "./paths.ts";
import { PatternSearch } from "./patterns.ts";

/** What to keep out of the log. */
export interface RedactionOptions {
  /** The usual credentials: their keys and headers, passwords in URLs, bearer tokens, JWTs and private keys. */
  readonly common?: boolean;
  /**
   * Property names, at any depth, and in text too: `name=…`, `"name": …`. A string matches in any letter case, with or
   * without `-` and `_` inside, and `*` in it stands for any letters.
   */
  readonly keys?: readonly (string | RegExp)[];
  /** Such as `user.card`, `items[*].code` or `headers["x.y"]`, from the top of the fields. `err` is the error. */
  readonly paths?: readonly string[];
  /** Every match, in any text, is replaced. A text that takes too long to search is withheld. */
  readonly patterns?: readonly RegExp[];
  /** What takes a secret's place; "[redacted]" by default. */
  readonly censor?: string;
}

/** What the rules make of a property's name. */
export interface KeyInfo {
  readonly secret: boolean;
  /** Whether its value is a secret if it holds text, as that of `pass` is. */
  readonly ambiguous: boolean;
  /** The name with any secret in the name itself masked. */
  readonly shown: string;
  /** For comparing with a path. */
  readonly folded: string;
  /** Whether it is `value` or an odd index, which another member of the same object may give a secret's name. */
  readonly paired: boolean;
}

const MAX_CACHED_KEYS = 5000;
const MAX_CACHED_LENGTH = 200;
const MAX_CACHED_STACKS = 32;
const MAX_CACHED_STACK_LENGTH = 4000;

/** Options of redaction, checked and prepared for use. */
export class RedactionRules {
  readonly censor: string;
  readonly paths: readonly Path[];
  /** Undefined without patterns. Only they can match a number. */
  readonly search: PatternSearch | undefined;
  readonly #keys: SecretKeys;
  readonly #common: boolean;
  readonly #maskAssignments: ((text: string) => string) | undefined;
  /** Matches every text in which a key might find something. */
  readonly #hint: RegExp | undefined;
  readonly #cache = new Map<string, KeyInfo>();
  /** The frames of recent stacks that had no secret. */
  readonly #cleanFrames: string[] = [];

  /** Throws if the options are wrong. */
  constructor(options: RedactionOptions) {
    requireOptions(options, "Redaction", ["common", "keys", "paths", "patterns", "censor"]);
    const { censor = "[redacted]", common = false } = options;
    if (typeof censor !== "string") throw new TypeError("Redaction's censor must be a string");
    if (typeof common !== "boolean") throw new TypeError("Redaction's common must be true or false");
    const isKey = (key: unknown): boolean => isName(key) || isRegExp(key);
    const keys = listOf(options.keys, "keys", "names or regular expressions", isKey).flatMap(keysIn);
    const patterns = listOf(options.patterns, "patterns", "regular expressions", isRegExp);
    // A key such as "user.card" may be one property's name, but is more likely meant as a path.
    const keyPaths = keys.flatMap((key) => (isName(key) && /[.[]/.test(key) ? [pathIn(key) ?? []] : []));
    const paths = listOf(options.paths, "paths", "strings", isName).map(parsePath);
    this.censor = censor;
    this.paths = [...paths, ...keyPaths.filter((path) => path.length > 0)];
    this.search = patterns.length > 0 ? new PatternSearch(patterns, censor) : undefined;
    this.#keys = secretKeys(keys, common);
    this.#common = common;
    this.#maskAssignments = keys.length > 0 || common ? assignmentMask(this.#keys, censor) : undefined;
    const { hints, hasExpressions } = this.#keys;
    const all = hasExpressions ? [...hints, `[=:>]|--|["'],`] : hints;
    this.#hint = all.length > 0 ? new RegExp(all.join("|"), "i") : undefined;
  }

  key(name: string): KeyInfo {
    let info = this.#cache.get(name);
    if (info !== undefined) return info;
    info = {
      secret: this.#keys.has(name),
      ambiguous: this.#common && isAmbiguousName(name),
      shown: this.mask(name),
      folded: folded(name),
      paired: /^(?:value|\d*[13579])$/i.test(name),
    };
    if (this.#cache.size >= MAX_CACHED_KEYS) this.#cache.clear();
    // A name that was withheld for lack of time must be searched again.
    if (name.length <= MAX_CACHED_LENGTH && info.shown === name) this.#cache.set(name, info);
    return info;
  }

  /** Whether a value that may be anything is a secret's name. Unlike {@link key}, this remembers nothing. */
  isSecretName(value: unknown): boolean {
    return typeof value === "string" && value.length <= MAX_CACHED_LENGTH && this.#keys.has(value);
  }

  /** Whether the item follows its name, as in `rawHeaders`, in a `[name, value]` pair, or after `--name` in arguments. */
  isSecretItem(previous: unknown, index: number, length: number): boolean {
    if (typeof previous !== "string") return false;
    if (previous.startsWith("--")) return !previous.includes("=") && this.isSecretName(previous.slice(2));
    return index % 2 === 1 && length % 2 === 0 && !/[=:/]/.test(previous) && this.isSecretName(previous);
  }

  /** For a `paired` key: whether its object is such as `{ name: "Cookie", value }`, or a list of both that was spread. */
  isNamedSecret(key: string, member: (key: string) => unknown): boolean {
    if (/^\d/.test(key)) return this.isSecretItem(member(String(Number(key) - 1)), 1, 2);
    return ["name", "key", "Name", "Key"].some((name) => this.isSecretName(member(name)));
  }

  /** Whether {@link mask} could find a key or a common credential in the text. */
  mentionsSecret(text: string): boolean {
    return (this.#common && mentionsCommon(text)) || this.#hint?.test(text) === true;
  }

  /** True if the stack surely has no secret. Errors come from the same few places, whose frames are searched once. */
  isCleanStack(stack: string): boolean {
    const start = stack.indexOf("\n    at ");
    if (start < 0 || stack.length > MAX_CACHED_STACK_LENGTH || this.search || stack.includes("\x1b")) return false;
    if (this.mentionsSecret(stack.slice(0, start))) return false;
    const frames = stack.slice(start);
    if (this.#cleanFrames.includes(frames)) return true;
    if (this.mask(frames) !== frames) return false;
    if (this.#cleanFrames.unshift(frames) > MAX_CACHED_STACKS) this.#cleanFrames.pop();
    return true;
  }

  /** The text without its secrets: the very same text if it has none. */
  mask(given: string): string {
    // Renderers remove colour codes, which would put together again a secret that one of them splits.
    const plain = withoutColour(given);
    let text = this.search?.mask(plain) ?? plain;
    if (this.mentionsSecret(text)) {
      if (this.#common) text = maskCommon(text, this.censor);
      text = this.#maskAssignments?.(text) ?? text;
    }
    return text === plain ? given : text;
  }
}

const isName = (value: unknown): value is string => typeof value === "string" && value !== "";
const isRegExp = (value: unknown): value is RegExp => Object.prototype.toString.call(value) === "[object RegExp]";

function listOf<T>(list: readonly T[] | undefined, name: string, kind: string, fits: (item: T) => boolean): T[] {
  if (list === undefined) return [];
  if (Array.isArray(list) && list.every(fits)) return list;
  throw new TypeError(`Redaction's ${name} must be an array of ${kind}`);
}
