import { isProxy } from "../values/kinds.ts";
import { ownValue } from "../values/value-helpers.ts";
import { isObject } from "./decorator.ts";
import { observe, watchCall, whenHandled } from "./promise-watch.ts";

/** What a call gave, and whether that is a promise to {@link PromiseWatcher.follow}. */
export type Result = { value: Promise<unknown>; follows: true } | { value: unknown; follows: false };

/**
 * Watches promises for one decorated object, without the application noticing.
 *
 * Watching a promise marks its rejection as handled, so the caller gets a second one that follows it. That one is
 * marked as handled whenever the first is, which the object may do in private.
 */
export class PromiseWatcher {
  readonly #owner: object;
  /** A method that gives the same promise twice must go on doing so. */
  readonly #followers = new WeakMap<Promise<unknown>, Promise<unknown>>();

  constructor(owner: object) {
    this.#owner = owner;
  }

  /** Makes a call. The promise of an async function needs no watch: none but the caller ever has it. */
  call(action: () => unknown, isAsync: boolean): Result {
    const { result, unknown } = isAsync ? { result: action(), unknown: false } : watchCall(action);
    return this.#isReplaceable(result) && (!unknown || this.#followers.has(result))
      ? { value: result, follows: true }
      : { value: result, follows: false };
  }

  /** A promise that settles as this one does, after telling of it. It is fulfilled with what `fulfilled` returns. */
  follow(
    promise: Promise<unknown>,
    fulfilled: (value: unknown) => unknown,
    rejected: (reason: unknown) => void,
  ): Promise<unknown> {
    const known = this.#followers.get(promise);
    if (known !== undefined) {
      observe(promise, fulfilled, rejected);
      return known;
    }
    const follower = observe(promise, fulfilled, (reason) => {
      rejected(reason);
      throw reason;
    });
    this.#followers.set(promise, follower);
    whenHandled(promise, () => follower.catch(() => {}));
    return follower;
  }

  /**
   * A follower is no substitute for a subclass, a promise with members of its own, or one that can be compared with
   * a field of the object. Any other thenable may start work when its `then` is called.
   */
  #isReplaceable(result: unknown): result is Promise<unknown> {
    if (!isObject(result) || isProxy(result) || Object.getPrototypeOf(result) !== Promise.prototype) return false;
    if (Object.getOwnPropertyNames(result).length > 0) return false;
    return !Object.keys(this.#owner).some((key) => ownValue(this.#owner, key) === result);
  }
}
