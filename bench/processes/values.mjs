// Values that differ from call to call, as a service's do. They are seeded, so every contender logs the same ones.

/** Far more than any logger could remember. */
const POOL = 1 << 14;

let state = 1;

/** From 0 to 1. */
function random() {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return state / 2 ** 32;
}

const HEX_DIGITS = Array.from({ length: 4 * POOL }, () => "0123456789abcdef"[Math.floor(random() * 16)]).join("");

/** @param {number} digits */
function hex(digits) {
  const start = Math.floor(random() * (HEX_DIGITS.length - digits));
  return HEX_DIGITS.slice(start, start + digits);
}

/** @template T @param {T[]} choices */
const pick = (choices) => choices[Math.floor(random() * choices.length)];

/**
 * Values are made at the first call of the warm-up, so that making them is not timed. The trip through JSON leaves strings in one piece, as
 * they are when read from a socket or a database.
 * @template T @param {() => T} make @returns {(index: number) => T}
 */
function pool(make) {
  /** @type {T[] | undefined} */
  let values;
  return (index) => {
    values ??= /** @type {T[]} */ (JSON.parse(JSON.stringify(Array.from({ length: POOL }, make))));
    return values[index % POOL];
  };
}

export const uuidOf = pool(() => [8, 4, 4, 4, 12].map(hex).join("-"));

export const pathOf = pool(() => `/api/${pick(["orders", "users", "products", "carts"])}/${hex(6)}`);

export const methodOf = pool(() => pick(["GET", "GET", "GET", "POST", "PUT", "DELETE"]));

export const statusOf = pool(() => pick([200, 200, 200, 201, 304, 404, 500]));

export const addressOf = pool(() => [10, 0, 0, 0].map((first) => first || Math.floor(random() * 256)).join("."));

/** Milliseconds, rounded to three decimals. */
export const durationOf = pool(() => Math.round(random() * 250_000) / 1000);

/** Milliseconds with all their digits, as the difference of two `performance.now()` has them. */
export const elapsedOf = pool(() => (random() * 250) / 3);

/** Text that needs escapes, or is not ASCII. */
export const awkwardOf = pool(() =>
  pick([
    `select * from "orders"\n  where id = '${hex(8)}'`,
    `C:\\Users\\zoë\\Documents\\${hex(6)}.pdf`,
    `Bestellung ${hex(5)} für Jürgen Müller geändert`,
    `注文 ${hex(5)} を発送しました`,
    `{"review":"great teapot 😀","id":"${hex(6)}"}`,
  ]),
);
