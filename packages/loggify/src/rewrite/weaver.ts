import type { Level } from "@logweave/core";
import { type FunctionEntry, type LogPointEntry, ValueStyle } from "@logweave/core/internal";
import type { Node, Span } from "oxc-parser";
import { type Action, SUBJECTS } from "../rules/point.ts";
import { type Layer, levelOf } from "../rules/precedence.ts";
import type { Rule } from "../rules/rule.ts";
import { Edits } from "./edits.ts";
import { isDeclared, type Scope } from "./scope.ts";
import { moduleSite, type Name, type Site } from "./site.ts";
import type { SourceFile } from "./source-file.ts";
import { isAnonymous } from "./syntax.ts";

const MAX_QUOTED = 80;

/** The temporaries of one function. They are used like a stack, so that its frame grows little. */
export interface Frame {
  used: number;
  size: number;
}

/** What holds for the code being visited. */
export interface Context {
  readonly site: Site;
  readonly layers: Layer;
  readonly scope: Scope | undefined;
  /** Undefined in parameter lists and field initialisers, which cannot see a body's variables. */
  readonly frame: Frame | undefined;
  /** Notes whether the nearest function that is no arrow mentions `this`. */
  readonly self: { used: boolean };
  /** Notes whether a RETURN of the present function needs the time at which it started. Undefined outside functions. */
  readonly start: { used: boolean } | undefined;
  /** Expressions stay as they are written; functions inside them are still loggified. */
  readonly quiet: boolean;
}

/** A point that the rules have given a level. */
export interface Chosen {
  readonly action: Action;
  readonly level: Level;
  readonly site: Site;
  readonly offset: number;
}

/** A piece of a message: fixed text, or the code that yields a value at run time. */
export type Part = string | { readonly code: string; readonly slot: ValueStyle };

export const shown = (code: string, slot: ValueStyle = ValueStyle.VALUE): Part => ({ code, slot });

/** The visitors that call each other. They meet here, so that their files need not import each other. */
export interface Visitors {
  /** Visits an expression whose value, rather than whose place, is used. */
  value(weaver: Weaver, node: Node): void;
  statements(weaver: Weaver, nodes: readonly Node[]): void;
}

/** The state of rewriting one file. */
export class Weaver {
  readonly file: SourceFile;
  readonly edits: Edits;
  /** The variable that holds the runtime's function while a point is on. */
  readonly logName: string;
  /** The variable in which a function keeps the time of its start. */
  readonly startName: string;
  /** What anonymous functions and classes are called, noted by their parents. */
  readonly names: Map<Node, Name> = new Map();
  /** The rules of `@Loggify` comments, by the start of what they annotate. */
  readonly annotations: Map<number, Rule[]> = new Map();
  /** The top-level names that other modules can reach. */
  readonly exported: Set<string> = new Set();
  /** The exported function declarations of a module that could be part of an import cycle. */
  readonly hoistedExports: Set<Node> = new Set();
  /** Functions that stay as written, because the program uses their text. */
  readonly verbatim: Set<Node> = new Set();
  /** Generators in which a compiler has put the body of an async function. They count as that function. */
  readonly asyncBodies: Set<Node> = new Set();
  readonly points: LogPointEntry[] = [];
  readonly sites: FunctionEntry[] = [];
  readonly files: string[] = [];
  context: Context;
  /** How many expressions enclose the present one. */
  depth = 0;
  readonly #visitors: Visitors;
  readonly #stem: string;
  readonly #siteIndexes = new Map<Site, number>();

  constructor(file: SourceFile, layers: Layer, visitors: Visitors) {
    this.file = file;
    this.edits = new Edits(file.source);
    this.#visitors = visitors;
    let stem = "$lw";
    while (file.source.includes(stem)) stem += "w";
    this.#stem = stem;
    this.startName = `${stem}t`;
    // A name of the file's own: a function's text that is evaluated in another file must not find that one's table.
    this.logName = `${stem}_${file.hash}`;
    const [site, frame] = [moduleSite(file.path), { used: 0, size: 0 }];
    this.context = { site, layers, scope: undefined, frame, self: { used: false }, start: undefined, quiet: false };
  }

  value(node: Node | null | undefined): void {
    if (node) this.#visitors.value(this, node);
  }

  statements(nodes: readonly Node[]): void {
    this.#visitors.statements(this, nodes);
  }

  /** Visits with a changed context. Whatever else the visit changes in it ends there too. */
  within<T>(changes: Partial<Context>, visit: () => T): T {
    const outer = this.context;
    this.context = { ...outer, ...changes };
    const result = visit();
    this.context = outer;
    return result;
  }

  /** Gives rules precedence from here to the end of the enclosing `within`. */
  addRules(rules: readonly Rule[], ofMethod = false): void {
    if (rules.length === 0) return;
    this.context = { ...this.context, layers: { rules, ofMethod, outer: this.context.layers } };
  }

  isLocal(node: Node): boolean {
    return node.type === "Identifier" && isDeclared(this.context.scope, node.name);
  }

  /** Asks the rules about a point. The subject is the variable, field or type, for the actions that have one. */
  point(action: Action, offset: number, subject = ""): Chosen | undefined {
    const { site, layers, quiet } = this.context;
    if (quiet) return undefined;
    const level = levelOf(layers, action, subject, () => {
      const { logger: _logger, prefix: _prefix, ...place } = site;
      const parameter = SUBJECTS[action];
      return { action, ...this.file.origin(offset), ...place, ...(parameter && { [parameter]: subject }) };
    });
    return level && { action, level, site, offset };
  }

  /**
   * Enters a point in the table, and returns the expression that logs it. `typeof` keeps that harmless where the
   * variable does not exist, as in a function's text that is evaluated in another realm.
   */
  log({ action, level, site, offset }: Chosen, ...parts: readonly Part[]): string {
    const { source, line } = this.file.origin(offset);
    if (!this.files.includes(source)) this.files.push(source);
    if (!this.#siteIndexes.has(site)) {
      this.#siteIndexes.set(site, this.sites.push([site.logger, site.class, site.method]) - 1);
    }
    const message: (string | ValueStyle)[] = [];
    const values = [String(this.points.length)];
    for (const part of parts) {
      if (typeof part !== "string") {
        message.push(part.slot);
        values.push(part.code);
      } else message.push(typeof message.at(-1) === "string" ? message.pop() + part : part);
    }
    const siteIndex = this.#siteIndexes.get(site) as number;
    this.points.push([action, level.value, siteIndex, this.files.indexOf(source), line, ...message]);
    return `typeof ${this.logName}=="function"&&${this.logName}(${values})`;
  }

  /** A temporary that is free until the enclosing expression or statement ends. */
  temporary(): string {
    const frame = this.context.frame as Frame;
    frame.size = Math.max(frame.size, ++frame.used);
    return this.#stem + frame.used;
  }

  /** The names of a frame's temporaries, with commas between. */
  temporaries({ size }: Frame): string {
    return Array.from({ length: size }, (_, index) => this.#stem + (index + 1)).join();
  }

  /** Makes an expression leave its value in a temporary too. An anonymous function stays so, or gets `name`. */
  capture(node: Node, name?: string): string {
    const temporary = this.temporary();
    if (isAnonymous(node) && name !== undefined) {
      const key = `[${JSON.stringify(name).replace(/[\u2028\u2029]/g, (c) => `\\u${c.charCodeAt(0).toString(16)}`)}]`;
      this.edits.wrap(node, `{${key}:`, `}${key}`);
    } else if (isAnonymous(node) || node.type === "SequenceExpression") this.edits.wrap(node, "(0,", ")");
    this.edits.wrap(node, `(${temporary}=`, ")");
    return temporary;
  }

  /** Runs `log` right after a captured expression, which keeps its value. */
  follow(node: Span, temporary: string, log: string): void {
    this.edits.wrap(node, "(", `,${log},${temporary})`);
  }

  /** Logs a point right after an expression, whose value the message can show. */
  observe(node: Node, point: Chosen, message: (value: string) => Part[], name?: string): void {
    const temporary = this.capture(node, name);
    this.follow(node, temporary, this.log(point, ...message(temporary)));
  }

  /** A node's source on one line, without its front if it is long. */
  quote({ start, end }: Span): string {
    const text = this.file.source.slice(Math.max(start, end - MAX_QUOTED), end);
    const line = /\s/.test(text) ? text.replace(/\s*\n\s*(?=\??\.)/g, "").replace(/\s+/g, " ") : text;
    return end - start > MAX_QUOTED ? `…${line}` : line;
  }
}
