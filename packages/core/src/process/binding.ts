/** Something in force until `unbind()`, which may be called more than once. Works with `using`. */
export interface Binding extends Disposable {
  unbind(): void;
}

/** Starts capturing another library's output. */
export interface Binder {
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
