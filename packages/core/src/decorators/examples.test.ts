// logbuddy's documentation, example by example, each in a process of its own.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { lines, project, runModule } from "../../../../test/support/process.ts";

const PRELUDE = `
  import { asynchronous, caching, catching, compose, consoleSink, fileSink, fuse, HtmlRenderer, injecting,
    invocationDecorator, invocationDepth, message, noSink, synchronize, TextRenderer, thread, time, traversing,
    writerSink } from "@logweave/core";
  const text = consoleSink(new TextRenderer());
  class Color {
    static RED = new Color(255, 0, 0);
    static GREEN = new Color(0, 255, 0);
    constructor(r, g, b) { Object.assign(this, { r, g, b }); }
    getRGB() { return (255 << 24) | (this.r << 16) | (this.g << 8) | this.b; }
    equals(other) { return other.getRGB() === this.getRGB(); }
    toString() { return "Color[r=" + this.r + ",g=" + this.g + ",b=" + this.b + "]"; }
  }
  class List extends Array {
    contains(item) { return this.some((member) => item.equals?.(member) ?? item === member); }
    remove(index) {
      if (index >= this.length) throw new RangeError("Index: " + index + ", Size: " + this.length);
    }
    toString() { return "List[" + this.join(", ") + "]"; }
  }
  let services = 0;
`;
const HTML = '<span style="display: block; white-space: nowrap; font-family: monospace;">content</span>';

async function printed(source: string, cwd?: string): Promise<string[]> {
  const { stdout, stderr, status } = await runModule(PRELUDE + source, { cwd });
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  return lines(stdout);
}

const [RED, GREEN] = ["Color[r=255,g=0,b=0]", "Color[r=0,g=255,b=0]"];

test.each<[string, string, string[]]>([
  ["content", `text.log(message("content"))`, ["content"]],
  [
    "an attribute",
    `text.log(message("content").attribute(new Date("2017-06-28T16:03:33.421Z")))`,
    ["2017-06-28T16:03:33.421Z  content"],
  ],
  ["an array", "text.log(message([1, 2, 3])); text.log(message(Int32Array.of(1, 2, 3)))", ["[1, 2, 3]", "[1, 2, 3]"]],
  ["HTML", `consoleSink(new HtmlRenderer()).log(message("content"))`, [HTML]],
  ["noSink", `noSink().log(message("content"))`, []],
  [
    "time",
    `time(() => new Date("2017-06-29T15:13:16.575Z"), text).log(message("content"))`,
    ["2017-06-29T15:13:16.575Z  content"],
  ],
  ["thread", `thread(text).log(message("content"))`, ["Thread(main)  content"]],
  ["synchronize", `synchronize(text).log(message("content"))`, ["content"]],
  ["asynchronous", `asynchronous(text).log(message("later")); text.log(message("first"))`, ["first", "later"]],
  ["fuse", `fuse().install(text).log(message("content"))`, ["content"]],
  [
    "one fuse around asynchronous",
    `const one = fuse(); one.install(asynchronous(one.install(text))).log(message("content"))`,
    ["content"],
  ],
  [
    "an invocation",
    `invocationDecorator(text).decorate(List.of("a", "b", "c")).contains("x")`,
    ["List[a, b, c].contains(x)", "returned false"],
  ],
  [
    "invocationDepth",
    `const decorator = invocationDecorator(fuse().install(invocationDepth(text)));
     const [red, green] = [decorator.decorate(Color.RED), decorator.decorate(Color.GREEN)];
     decorator.decorate(List.of(red, green)).contains(green);`,
    [
      `  List[${RED}, ${GREEN}].contains(${GREEN})`,
      `    ${GREEN}.equals(${RED})`,
      `      ${RED}.getRGB()`,
      "      returned -65536",
      "    returned false",
      `    ${GREEN}.equals(${GREEN})`,
      `      ${GREEN}.getRGB()`,
      "      returned -16711936",
      "    returned true",
      "  returned true",
    ],
  ],
  [
    "traversing",
    `class Service { #id = ++services; serve() {} toString() { return "Service#" + this.#id; } }
     class App {
       serviceA = new Service();
       serviceB = new Service();
       start() { this.serviceA.serve(); this.serviceB.serve(); }
       toString() { return "App"; }
     }
     traversing(invocationDecorator(invocationDepth(text))).decorate(new App()).start();`,
    ["  App.start()", "    Service#1.serve()", "    returned", "    Service#2.serve()", "    returned", "  returned"],
  ],
  [
    "traversing with a filter",
    `const graph = traversing(invocationDecorator(text))
       .filter((field) => !Array.isArray(field.value))
       .decorate({ one: Color.RED, many: [Color.GREEN] });
     graph.one.getRGB();
     graph.many[0].getRGB();`,
    [`${RED}.getRGB()`, "returned -65536"],
  ],
  [
    "caching",
    `const decorator = caching(invocationDecorator(text));
     text.log(message(decorator.decorate(Color.RED) === decorator.decorate(Color.RED)));`,
    ["true"],
  ],
  [
    "injecting",
    `class Service { sink = noSink(); serve() { this.sink.log(message("adhoc message")); } }
     injecting(text).decorate(new Service()).serve();`,
    ["adhoc message"],
  ],
  [
    "composed decorators",
    `class Service {
       sink = noSink();
       serve() { this.sink.log(message("adhoc message")); }
       toString() { return "Service#1"; }
     }
     const sink = invocationDepth(text);
     compose(invocationDecorator(sink), injecting(sink)).decorate(new Service()).serve();`,
    ["  Service#1.serve()", "    adhoc message", "  returned"],
  ],
  ["an object's own text", "text.log(message(Color.RED))", [RED]],
  [
    "an overridden render",
    `class Brief extends TextRenderer {
       render(model) {
         if (!(model instanceof Color)) return super.render(model);
         return "Color(#" + (model.getRGB() & 0xffffff).toString(16).toUpperCase().padStart(6, "0") + ")";
       }
     }
     consoleSink(new Brief()).log(message(Color.GREEN));`,
    ["Color(#00FF00)"],
  ],
])("%s", async (_name, source, expected) => {
  expect(await printed(source)).toEqual(expected);
});

describe("with a stack trace", () => {
  test("catching", async () => {
    const output = await printed(`catching(text).log(message({ toString() { throw new Error("failed"); } }))`);
    expect(output.slice(0, 2)).toEqual(["LogweaveError: Error: failed", expect.stringMatching(/^ {4}at /)]);
  });

  test("an invocation that throws", async () => {
    const output = await printed(
      `try { invocationDecorator(text).decorate(List.of("a", "b", "c")).remove(5) } catch {}`,
    );
    expect(output.slice(0, 3)).toEqual([
      "List[a, b, c].remove(5)",
      "thrown RangeError: Index: 5, Size: 3",
      expect.stringMatching(/^ {4}at List\.remove /),
    ]);
  });
});

test("text and HTML files, composed with the console", async () => {
  const cwd = project();
  const source = `compose(text, fileSink("log.txt", new TextRenderer()), fileSink("log.html", new HtmlRenderer()))
    .log(message("content"))`;
  expect(await printed(source, cwd)).toEqual(["content"]);
  expect(readFileSync(join(cwd, "log.txt"), "utf8")).toBe("content\n");
  const page = lines(readFileSync(join(cwd, "log.html"), "utf8"));
  expect([page[0], page.at(-1)]).toEqual(["<!doctype html>", HTML]);
});

test("a writer of one's own", async () => {
  const result = await runModule(`${PRELUDE} writerSink(process.stderr, new TextRenderer()).log(message("content"))`);
  expect(result).toMatchObject({ stdout: "", stderr: "content\n" });
});
