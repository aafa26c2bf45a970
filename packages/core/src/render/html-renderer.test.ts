import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { project } from "../../../../test/support/process.ts";
import { fileSink, HtmlRenderer, Level, LogRecord, message, writerSink } from "../index.ts";

const OWN_TAGS =
  /<span (?:class="[a-z ]+"|style="[^"<>]+")>|<details style="[^"<>]+">|<\/?(?:span|details|summary|br)>/g;
const inside = (record: LogRecord, renderer = new HtmlRenderer()) =>
  renderer.render(record).replace(/^<span[^>]*>|<\/span>$/g, "");

test("logged text is escaped once, wherever it is", () => {
  const record = new LogRecord(undefined, "<{0}> {0}", { parameters: [["&"], "'"], fields: { "<k>": '"' } });
  expect(inside(record)).toBe('&lt;[&amp;]&gt; [&amp;] &#39;&nbsp;&nbsp;<span class="key">&lt;k&gt;=</span>&quot;');
});

test("no text makes a tag, a second line or a control character", () => {
  const pieces = fc.constantFrom("<b>", "</span>", '"', "&", "\n", "\x1b[2J", "\ufdd00\ufdd1", "{0}", " ", "$&");
  const property = fc.property(fc.string({ unit: pieces, minLength: 1 }), (text) => {
    const error = Object.assign(new Error(text, { cause: text }), { [text]: text, name: text });
    const named = { [text]: class {} }[text] as new () => object;
    const values = [text, Symbol(text), named, new named(), { toString: () => text }, new Map([[text, error]])];
    const parts = { loggerName: text, source: text, attributes: values, parameters: values, thrown: error };
    const html = new HtmlRenderer().render(
      new LogRecord(new Level(text, 1), text, { ...parts, fields: { [text]: text } }),
    );
    expect(html.replace(OWN_TAGS, "")).not.toMatch(/[<>"\p{Cc}]/u);
    expect(html.split("<span").length).toBe(html.split("</span>").length);
  });
  fc.assert(property, { seed: 4, numRuns: 50 });
});

test("line breaks and indentation are kept", () => {
  expect(inside(message("a b\n  c"))).toBe("a b<br>&nbsp;&nbsp;c");
});

test("a stack trace is folded under its first line", () => {
  const html = inside(new LogRecord(undefined, "a", { thrown: new TypeError("bad", { cause: new Error("root") }) }));
  expect(html).toMatch(/^a<br><details[^>]*><summary>TypeError: bad<\/summary>.*Caused by: <details.*Error: root/);
});

test("an overridden render gives markup, also for nested values", () => {
  class Bold extends HtmlRenderer {
    override render(model: unknown): string {
      return model instanceof URL ? `<b>${this.literal(model.search)}</b>` : super.render(model);
    }
  }
  const url = new URL("file:///?a&b");
  expect(inside(new LogRecord(undefined, "{0}", { parameters: [{ url }] }), new Bold())).toBe("{url: <b>?a&amp;b</b>}");
});

test("a writer gets the page's head only when asked", () => {
  const heads = [new HtmlRenderer(), new HtmlRenderer({ page: true })].map((renderer) => {
    let text = "";
    writerSink({ write: (more) => (text += more) }, renderer);
    return text.slice(0, 15);
  });
  expect(heads).toEqual(["", "<!doctype html>"]);
});

test("a file that is appended to is one page", async () => {
  const path = join(project(), "log.html");
  for (const content of ["first", "second"]) {
    const sink = fileSink(path, new HtmlRenderer());
    sink.log(message(content));
    await sink.close?.();
  }
  const page = readFileSync(path, "utf8");
  expect(page.split("<!doctype html>")).toHaveLength(2);
  expect(page).toMatch(/<main>\n<span[^>]*>first<\/span>\n<span[^>]*>second<\/span>\n$/);
});
