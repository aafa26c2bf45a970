import type { Access } from "../rules/point.ts";

/** The function that code is in, or the initialisation of a module or class. */
export interface Site {
  /** The points' logger name, up to the action. */
  readonly logger: string;
  /** What the names of functions and classes inside start with. Anonymous functions add nothing to it. */
  readonly prefix: string;
  readonly class: string;
  readonly classAccess: Access;
  readonly method: string;
  readonly methodAccess: Access;
}

/** What a function or class is called where it is defined. */
export interface Name {
  readonly name: string;
  /** The class or object that it is a method of, when that is not the enclosing class. */
  readonly owner?: string | undefined;
  readonly access?: Access;
}

const INITIALISER = "<clinit>()";

/** One segment of a logger's name. */
const segment = (name: string): string => name.replace(/[.\s:=]+/g, "_") || "_";

/** The top level of the module at this path: `shop/cart.js` is "shop.cart". */
export function moduleSite(path: string): Site {
  const local = path.slice(path.lastIndexOf("!") + 1).replace(/^(.*\/)?node_modules\//, "");
  const segments = local.replace(/\.[^./]+$/, "").split(/[/.]/);
  const name = segments.filter(Boolean).map(segment).join(".") || "_";
  return {
    logger: name,
    prefix: name,
    class: name,
    classAccess: "public",
    method: INITIALISER,
    methodAccess: "public",
  };
}

export function classSite(outer: Site, name: string, classAccess: Access): Site {
  const own = segment(name);
  const logger = `${outer.prefix}.${own}`;
  const method = INITIALISER;
  return { logger, prefix: logger, class: `${outer.class}.${own}`, classAccess, method, methodAccess: "public" };
}

export function functionSite(outer: Site, given: Name | undefined, parameters: readonly string[]): Site {
  const { name = "anonymous", owner, access = "public" } = given ?? {};
  const home = owner === undefined ? outer : classSite(outer, owner, outer.classAccess);
  const logger = `${home.prefix}.${segment(name)}`;
  const method = `${name}(${parameters.join(", ")})`;
  return { ...home, logger, prefix: given ? logger : home.prefix, method, methodAccess: access };
}
