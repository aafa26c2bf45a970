import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, describe, expect, it, vi } from "vitest";
import { fileSink, JsonRenderer, LogfmtRenderer, Logger, PinoRenderer, withContext } from "../index.ts";

const folder = mkdtempSync(join(tmpdir(), "logweave-shortcut-"));
let count = 0;
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

function open(renderer = new JsonRenderer()) {
  const path = join(folder, `${count++}.log`);
  const sink = fileSink(path, renderer);
  const log = Logger.getLogger("shortcut");
  for (const old of log.getHandlers()) log.removeHandler(old);
  log.setFilter(null);
  log.setUseParentHandlers(false);
  log.addHandler(sink);
  const lines = () => {
    sink.close();
    return readFileSync(path, "utf8").split("\n").slice(0, -1);
  };
  return { log, sink, lines };
}

const error = Object.assign(new TypeError("declined"), { code: "E_CARD" });
const KEYS = ["id", "user", "a", "b", "time", "_time", "msg", "err", "7", "toString", "__proto__", "message", "é"];
const VALUES = [1, 2.5, "text", 'a "b"\n', true, null, undefined, 5n, { deep: [1] }, error, () => 1, "x".repeat(5000)];

/** Calls of every shape, on loggers and children, inside and outside a context. */
function play(root, seed) {
  const pick = (choices) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return choices[Math.floor((seed / 2 ** 32) * choices.length)];
  };
  const fields = () =>
    Object.fromEntries(Array.from({ length: pick([0, 1, 1, 2, 3]) }, () => [pick(KEYS), pick(VALUES)]));
  let log = root;
  for (let step = 0; step < 900; step++) {
    if (step % 6 === 0) {
      const options = pick([undefined, undefined, { level: "debug" }, { serializers: { user: () => "someone" } }]);
      log = pick([root, root.child(fields(), options), log.child(fields())]);
    }
    const text = pick(["sold", "sold", "100%", "sold %s", ""]);
    const args = pick([
      [text],
      [text, fields()],
      [fields(), text],
      [text, error],
      [error, text],
      [text, 5],
      [fields()],
    ]);
    const method = pick(["info", "warn", "debug"]);
    if (pick([true, false, false])) withContext(fields(), () => log[method](...args));
    else log[method](...args);
  }
}

describe("a logger whose one handler writes JSON", () => {
  it.each([
    ["the default line", () => new JsonRenderer()],
    ["renamed keys", () => new JsonRenderer({ keys: { msg: "message", a: "b", err: "error" } })],
    ["hidden fields", () => new JsonRenderer({ hide: ["id"] })],
    ["pino", () => new PinoRenderer()],
    ["logfmt", () => new LogfmtRenderer()],
  ])("writes the same lines as through a filter, which needs records: %s", (_, make) => {
    vi.spyOn(Date, "now").mockReturnValue(1_700_000_000_123);
    const [direct, filtered] = [false, true].map((hasFilter) => {
      const { log, lines } = open(make());
      if (hasFilter) log.setFilter(() => true);
      play(log, 1);
      return lines();
    });
    expect(direct.length).toBeGreaterThan(500);
    expect(direct).toEqual(filtered);
  });

  it("makes no record for a usual call", () => {
    const { log, lines } = open();
    const freeze = vi.spyOn(Object, "freeze");
    log.info("sold", { id: 1 });
    expect(freeze).not.toHaveBeenCalled();
    expect(lines()).toEqual([expect.stringContaining('"msg":"sold","id":1}')]);
  });

  it("gives frozen records to a spy on the logger, the sink or the renderer, whenever that is put in", () => {
    const renderer = new JsonRenderer();
    const { log, sink, lines } = open(renderer);
    for (const [owner, method] of [
      [log, "log"],
      [sink, "log"],
      [renderer, "render"],
    ]) {
      log.info("before");
      const spy = vi.spyOn(owner, method);
      log.child({ id: 1 }).info("seen");
      expect(spy.mock.calls.map(([record]) => [record.content, Object.isFrozen(record)])).toEqual([["seen", true]]);
      spy.mockRestore();
    }
    expect(lines()).toHaveLength(6);
  });

  it("shows a bound object as it is at each call, and reads a getter once", () => {
    const { log, lines } = open();
    const cart = { items: 0 };
    const child = log.child({ cart }).child({ id: 1 });
    const fields = {
      get next() {
        return ++cart.items;
      },
    };
    child.info("a", fields);
    child.info("b", fields);
    log.child({ id: 1 }).info("c", fields);
    expect(lines().map((line) => JSON.parse(line))).toMatchObject([
      { cart: { items: 1 }, next: 1 },
      { cart: { items: 2 }, next: 2 },
      { id: 1, next: 3 },
    ]);
  });

  it("keeps lines whole when a getter logs", () => {
    const { log, lines } = open();
    const child = log.child({ id: 1 });
    child.info("outer", {
      get value() {
        child.info("inner", { n: 2 });
        return 3;
      },
    });
    expect(lines().map((line) => JSON.parse(line))).toMatchObject([
      { msg: "inner", id: 1, n: 2 },
      { msg: "outer", id: 1, value: 3 },
    ]);
  });
});
