import { IncomingMessage } from "node:http";
import { Socket } from "node:net";
import { describe, expect, it } from "vitest";
import { HtmlRenderer, JsonRenderer, Level, LogRecord, PrettyRenderer, TextRenderer } from "../index.ts";
import { LogfmtRenderer } from "../json/logfmt-renderer.ts";
import { EcsRenderer } from "../json/service-renderers.ts";

const RENDERERS = [JsonRenderer, EcsRenderer, LogfmtRenderer, TextRenderer, PrettyRenderer, HtmlRenderer];

describe.each(RENDERERS.map((Renderer) => ({ name: Renderer.name, Renderer })))("$name", ({ Renderer }) => {
  it("hides paths through objects, lists, Maps, errors and toJSON, and changes nothing that was logged", () => {
    const fields = {
      pid: "GONE",
      req: { url: "kept1", headers: { cookie: "GONE" } },
      "http.agent": "GONE",
      users: [{ id: "kept2", mail: "GONE" }],
      map: new Map([["mail", "GONE"]]),
      model: { toJSON: () => ({ mail: "GONE", id: "kept3" }) },
    };
    const thrown = Object.assign(new Error("kept4"), { stack: "Error: kept4\n    at GONE", code: "kept5" });
    const hide = ["pid", "req.headers", "http.agent", "*.mail", "err.stack", "logger"];
    const record = new LogRecord(Level.INFO, "m", { fields, thrown, loggerName: "GONE" });
    const text = new Renderer({ hide }).render(record);
    expect(text).not.toContain("GONE");
    expect(new Set(text.match(/kept\d/g)).size).toBe(5);
    expect(new Renderer({ hide }).render(new LogRecord(Level.INFO, thrown))).not.toContain("GONE");
    expect([fields.req.headers.cookie, thrown.stack]).toEqual(["GONE", "Error: kept4\n    at GONE"]);
  });

  it("refuses what is not a list of paths", () => {
    for (const hide of ["pid", ["a..b"], [1]]) expect(() => new Renderer({ hide } as never)).toThrow("list of paths");
  });

  it("shows only the summary of a network object, wherever it is", () => {
    const headers = { authorization: "SECRET" };
    const req = Object.assign(new IncomingMessage(new Socket()), { method: "GET", url: "/kept1", headers });
    const config = { headers, transformRequest: [], method: "get", url: "http://me:SECRET@localhost/kept2" };
    const response = { data: "SECRET", status: 500, statusText: "", config };
    const thrown = Object.assign(new Error("failed"), { config, response });
    const options = { fields: { deep: [{ req }] }, parameters: [req], thrown };
    const text = new Renderer().render(new LogRecord(Level.INFO, "m", options));
    expect(text).not.toContain("SECRET");
    expect(text.match(/kept\d/g)).toEqual(["kept1", "kept1", "kept2", "kept2"]);
  });
});
