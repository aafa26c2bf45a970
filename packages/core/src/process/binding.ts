/** Something in force until `unbind()`, which may be called more than once. Works with `using`. */
export interface Binding extends Disposable {
  /** Ends it, and restores what was there before. */
  unbind(): void;
}

/** Starts capturing another library's output. */
export interface Binder {
  /** Starts capturing, until `unbind()` is called on the result. */
  bind(): Binding;
}

/** A binding that calls `undo` once. */
export function binding(undo: () => void): Binding {
  let bound = true;
  const unbind = (): void => {
    if (!bound) return;
    bound = false;
    undo();
  };
  return { unbind, [Symbol.dispose]: unbind };
}
