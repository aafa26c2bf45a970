/**
 * The start of a program that makes seeded random calls. `pick` chooses from a list, and `awkward()` gives a value or
 * an Error that hides a marked secret from some printers and not from others.
 */
export const awkwardValues = (seed: number): string => `
  const received = require("./received.cjs");
  const { inspect } = require("node:util");
  let state = ${seed};
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  let secrets = 0;
  const secret = () => "secret-" + secrets++;
  class Private extends Error {
    #token = secret();
    get token() { return this.#token.length; }
  }
  const awkwardError = () => pick(
    () => new TypeError("bad"),
    () => new Private("private"),
    () => AbortSignal.abort().reason,
    () => require("node:vm").runInNewContext("new RangeError('realm')"),
    () => new Error("outer", { cause: Object.assign(new Error("inner"), { token: secret(), status: 403 }) }),
    () => new Error("outer", { cause: { token: secret() } }),
    () => new AggregateError([new Error("one"), { a: { b: { token: secret() } } }], "many"),
    () => Object.assign(new Error("deep"), { code: "E_DEEP", a: { b: { c: { token: secret() } } } }),
    () => Object.assign(new Error("own form"), { token: secret(), toJSON: () => ({}), [inspect.custom]: () => "form" }),
    () => Object.defineProperty(new Error("hidden"), "token", { value: secret() }),
  )();
  const awkward = (depth = 0) => pick(
    () => pick(1.5, -0, NaN, 2n ** 70n, null, undefined, true, "", 'a "quoted"\\n100% line', Symbol("s"), () => {}),
    () => new Date(0),
    () => Buffer.from("bytes"),
    () => new Map([["token", secret()]]),
    () => ({ token: secret(), toJSON: () => "json" }),
    () => ({ token: secret(), [inspect.custom]: () => "custom" }),
    () => ({ password: secret() }),
    () => [...Array(100).fill(0), secret()],
    () => { const cycle = { id: 1 }; return Object.assign(cycle, { cycle }); },
    awkwardError,
    () => (depth > 3 ? secret() : { inner: awkward(depth + 1) }),
    () => (depth > 3 ? secret() : [awkward(depth + 1)]),
  )();`;
