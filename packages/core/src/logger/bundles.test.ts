import { join } from "node:path";
import { expect, test } from "vitest";
import { freshCore } from "../../../../test/support/fresh-core.ts";
import { project, runModule } from "../../../../test/support/process.ts";

test("a bundle translates the messages of its logger and of those below", async () => {
  const { Logger, registerBundle, SimpleFormatter } = await freshCore();
  registerBundle("shop", { added: "{0} added" });
  registerBundle("other", { added: "other" });
  const texts: string[] = [];
  Logger.getLogger("shop", "shop").addHandler({ log: (r) => void texts.push(new SimpleFormatter().formatMessage(r)) });
  const cart = Logger.getLogger("shop.cart");
  cart.info("added", 3);
  cart.info("toString");
  cart.logrb("INFO", "C", "m", "other", "added");
  cart.logrb("INFO", "C", "m", null, "added");
  cart.logrb("INFO", "C", "m", "missing", "added");
  registerBundle("shop", { added: "later" });
  cart.info("added");
  expect(texts).toEqual(["3 added", "toString", "other", "added", "added", "later"]);
  expect([cart.getResourceBundle(), cart.getParent()?.getResourceBundleName()]).toEqual([null, "shop"]);
});

test("a missing bundle and a second bundle are refused", async () => {
  const { Logger, registerBundle, getBundle } = await freshCore();
  const missing = expect.objectContaining({ name: "MissingResourceError" });
  expect(() => Logger.getLogger("a", "none")).toThrow(missing);
  expect(() => Logger.getAnonymousLogger("none")).toThrow(missing);
  registerBundle("one", {});
  registerBundle("two", {});
  const logger = Logger.getLogger("a", null);
  expect(Logger.getLogger("a", "one")).toBe(logger);
  expect(Logger.getLogger("a", "one")).toBe(Logger.getLogger("a"));
  for (const second of ["two", null]) expect(() => Logger.getLogger("a", second)).toThrow(RangeError);
  expect(() => logger.setResourceBundle(getBundle("two"))).toThrow(RangeError);
  expect(() => registerBundle("three", { a: 1 } as never)).toThrow(TypeError);
});

const FILES = {
  "text/shop.properties": "a=base\nb=base\nc=base",
  "text/shop_de.properties": Buffer.from("a=de\r\nb=Grüße", "latin1"),
  "text/shop_de_CH.properties": "\ufeffa=Grüezi",
};

test("files fall back from region to language to the base, key by key", async () => {
  const { getBundle, registerBundle } = await freshCore();
  const name = join(project(FILES), "text/shop");
  const read = (locale: string) => ["a", "b", "c", "d"].map((key) => getBundle(name, locale).getString(key));
  expect(read("de-CH")).toEqual(["Grüezi", "Grüße", "base", undefined]);
  registerBundle(name, { c: "registered" }, "de_AT");
  expect(read("de-Latn-AT")).toEqual(["de", "Grüße", "registered", undefined]);
});

test.skipIf(process.platform === "win32")("a dotted name is a path, and the process's locale counts", async () => {
  const source = `import { getBundle, Logger } from "@logweave/core";
    Logger.getLogger("shop", "text.shop").info("a");
    console.log(getBundle("text.shop", "ja").getString("a"));`;
  const { stdout, stderr } = await runModule(source, { cwd: project(FILES), env: { LC_ALL: "de_CH.UTF-8" } });
  expect([stdout, stderr]).toEqual(["Grüezi\n", expect.stringContaining("Grüezi")]);
});
