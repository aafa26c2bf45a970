// Source text for the programs that log seeded random values.

/** `seed`, `pick`, `some` and `shuffled`. */
export const RANDOM = `
  let state = 1;
  const seed = (value) => (state = value * 7919);
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const some = (items, share) => items.filter(() => random() < share);
  const shuffled = (items) => items.map((item) => [random(), item]).sort(([a], [b]) => a - b).map(([, item]) => item);`;

/** `awkwardErrors`, `awkwardValues`, and `attempt`, which passes what a call throws to `received`. */
export const AWKWARD = `
  class WithPrivate extends Error {
    #hidden = "private";
    get hidden() { return this.#hidden; }
    get name() { return "With" + this.#hidden; }
  }
  const awkwardErrors = () => {
    const circular = new Error("circular");
    circular.cause = circular;
    return [
      AbortSignal.abort().reason,
      new WithPrivate("private"),
      Object.freeze(new Error("frozen")),
      Object.preventExtensions(Object.assign(new Error("sealed"), { level: "", [Symbol.for("level")]: "" })),
      new AggregateError([new Error("first"), "second"], "several"),
      require("node:vm").runInNewContext("new TypeError('foreign')"),
      Object.assign(new Error("serialised"), { toJSON: () => ({ message: "serialised" }) }),
      Object.assign(new Error("no stack"), { stack: undefined }),
      new Error(""),
      circular,
    ];
  };
  const awkwardValues = (secret) => {
    const circular = { name: "ring" };
    circular.self = circular;
    let reads = 0;
    return [
      circular, 1n, Symbol("s"), new Date(0), Buffer.from("ab"), () => secret, Object.create(null),
      new Map([["key", secret]]),
      { a: { b: { c: { d: secret } } } },
      { secret, toJSON: () => "json" },
      { secret, [Symbol.for("nodejs.util.inspect.custom")]: () => "inspected" },
      Object.defineProperty({}, "secret", { value: secret }),
      { get reads() { return reads++; } },
    ];
  };
  const withoutFrames = (text) => String(text).replace(/(\\n|\\\\n) +(at |\\.\\.\\. ).*/gs, "");
  const attempt = (call) => {
    try {
      call();
    } catch (error) {
      received("threw", error.name, error.message);
    }
  };`;
