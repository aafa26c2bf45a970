const BRAND = Symbol.for("logweave.phrase");

/**
 * A value that is shown as its parts in a row, each rendered in its turn: `[list, ".contains(", item, ")"]`.
 * A renderer that is overridden for some type thus applies inside it too.
 */
export abstract class ComposedText {
  /** The texts and values that a renderer shows in a row. */
  abstract parts(): readonly unknown[];

  /** The part that this is about. Unless it has a text of its own, an instance goes by its class's name alone. */
  subject(): unknown {
    return undefined;
  }

  static {
    Object.defineProperty(ComposedText.prototype, BRAND, { value: true });
  }
}

/** Whether the object is a composed text, of any copy of this package. */
export function isComposedText(value: object): value is ComposedText {
  return BRAND in value;
}
