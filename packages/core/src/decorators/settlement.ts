import { isProxy } from "../render/kinds.ts";
import { ownValue } from "../render/leaf.ts";
import { isObject } from "./decorator.ts";

/**
 * Whether a result is a promise that can be watched without the application noticing.
 *
 * Watching a promise marks its rejection as handled, so the caller must get a second one that follows it. That is no
 * substitute for a subclass, a promise with members of its own, or one that the object keeps in a field and may
 * handle itself. Any other thenable may start work when its `then` is called.
 */
export function isWatchable(result: unknown, owner: object): result is Promise<unknown> {
  if (!isObject(result) || isProxy(result) || Object.getPrototypeOf(result) !== Promise.prototype) return false;
  if (Object.getOwnPropertyNames(result).length > 0) return false;
  return !Object.keys(owner).some((key) => ownValue(owner, key) === result);
}

/** Watches promises for one decorated object. */
export class Settlements {
  /** A method that gives the same promise twice must go on doing so. */
  readonly #followers = new WeakMap<Promise<unknown>, Promise<unknown>>();

  /** A promise that settles as this one does, after telling of it. It is fulfilled with what `fulfilled` returns. */
  follow(
    promise: Promise<unknown>,
    fulfilled: (value: unknown) => unknown,
    rejected: (reason: unknown) => void,
  ): Promise<unknown> {
    const known = this.#followers.get(promise);
    if (known !== undefined) {
      promise.then(fulfilled, rejected);
      return known;
    }
    const follower = promise.then(fulfilled, (reason) => {
      rejected(reason);
      throw reason;
    });
    this.#followers.set(promise, follower);
    return follower;
  }
}
