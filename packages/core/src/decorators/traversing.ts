import { caching } from "./caching.ts";
import { type Decorator, decorator, requireDecorator } from "./decorator.ts";
import { type Field, fieldsOf, isCollection, isLeftAlone, isWorthProxying, replace } from "./graph.ts";
import { originalOf } from "./originals.ts";

/** A decorator for a whole graph of objects. */
export interface TraversingDecorator extends Decorator {
  /** A decorator that neither replaces nor enters the fields that the test rejects. Several filters must all accept. */
  filter(test: (field: Field) => boolean): TraversingDecorator;
}

/** Decorates an object and all that it reaches, each once, and puts the results in the fields that held them. */
export function traversing(inner: Decorator): TraversingDecorator {
  return filtered(caching(requireDecorator(inner, "traversing")), () => true);
}

function filtered(once: Decorator, accepts: (field: Field) => boolean): TraversingDecorator {
  return {
    ...decorator((root) => traverse(root, once, accepts)),
    filter(test) {
      if (typeof test !== "function") throw new TypeError("The filter of traversing must be a function of a field");
      return filtered(once, (field) => accepts(field) && test(field));
    },
  };
}

function traverse(root: object, once: Decorator, accepts: (field: Field) => boolean): object {
  // A Set also visits what is added on the way, so a chain of any length needs no recursion.
  const owners = new Set([originalOf(root)]);
  for (const owner of owners) {
    for (const field of fieldsOf(owner)) {
      const original = originalOf(field.value);
      if (original === owner || isLeftAlone(original) || !accepts(field)) continue;
      owners.add(original);
      if (isCollection(original)) continue;
      const result = once.decorate(field.value);
      const proxied = originalOf(result) === original;
      if (result !== field.value && (!proxied || isWorthProxying(original))) replace(field, result);
    }
  }
  return once.decorate(root);
}
