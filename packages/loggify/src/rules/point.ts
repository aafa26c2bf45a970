import type { LevelLike } from "@logweave/core";

export const ACTIONS = [
  "ALOAD",
  "ARITH",
  "ASTORE",
  "CAST",
  "CATCH",
  "CLINIT",
  "CONST",
  "CONVERT",
  "ENTRY",
  "GET",
  "INSTANCEOF",
  "INVOKE",
  "LENGTH",
  "LOAD",
  "NEW",
  "PUT",
  "RESULT",
  "RETURN",
  "STORE",
  "SWITCH",
  "THROW",
] as const;

/** What the code does at a point. */
export type Action = (typeof ACTIONS)[number];

export type Access = "public" | "protected" | "private";

/** A place where logging could be injected. Its properties are the parameters of a rule's expression. */
export interface Point {
  readonly action: Action;
  /** The file's name, such as "cart.js". */
  readonly source: string;
  readonly line: number;
  /** The module's path with dots, then the class if there is one: "shop.cart.Cart". */
  readonly class: string;
  readonly classAccess: Access;
  /** The name and parameters: "add(sku, count)". Code outside any function is in "<clinit>()". */
  readonly method: string;
  readonly methodAccess: Access;
  /** For CAST, INSTANCEOF and NEW. */
  readonly type?: string;
  /** For GET and PUT: "shop.cart.Cart.items" for a field of `this`, otherwise as written. */
  readonly classAndField?: string;
  /** For LOAD and STORE. */
  readonly variable?: string;
}

/** Gives a point its level. "OFF" injects nothing; undefined or null leaves the choice to the rules. */
export type LevelCalculator = (point: Point) => LevelLike | null | undefined;

/** The parameter that names what an action works on. */
export const SUBJECTS: Partial<Record<Action, "type" | "classAndField" | "variable">> = {
  CAST: "type",
  INSTANCEOF: "type",
  NEW: "type",
  GET: "classAndField",
  PUT: "classAndField",
  LOAD: "variable",
  STORE: "variable",
};
