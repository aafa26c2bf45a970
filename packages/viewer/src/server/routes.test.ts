import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { answer, postLevel, send } from "../../test/feed.ts";
import { type BrowserSink, browserSink } from "../index.ts";

let sink: BrowserSink;
let url: string;
let origin: string;

beforeAll(async () => {
  sink = browserSink();
  url = await sink.url;
  origin = new URL(url).origin;
});
afterAll(() => sink.close());

const status = async (...args: Parameters<typeof send>) => (await send(...args)).statusCode;

describe("the server", () => {
  it("serves the page under a policy that lets it load nothing from elsewhere", async () => {
    for (const file of ["", "page.js", "page.css", "icon.svg"]) {
      const { statusCode, headers } = await send(url + file);
      expect(statusCode).toBe(200);
      expect(headers["content-security-policy"]).toContain("default-src 'none'; script-src 'self'");
      expect(headers["referrer-policy"]).toBe("no-referrer");
    }
    expect((await send(url.slice(0, -1))).headers.location).toBe(new URL(url).pathname);
  });

  it.each(["", "page.js", "feed", "level"])("refuses /%s without the token", async (path) => {
    for (const start of ["/", `/${"a".repeat(24)}/`, `${new URL(url).pathname.slice(0, -2)}/`, "/%C3%A9/"]) {
      expect(await status(origin + start + path)).toBe(403);
    }
  });

  it("accepts only loopback's names as the Host", async () => {
    const statusFor = (host: string) => status(url, { headers: { host } });
    for (const host of ["localhost:9000", "127.0.0.1"]) expect(await statusFor(host)).toBe(200);
    for (const host of ["shop.example", "localhost.shop.example", "127.0.0.1.example:80"]) {
      expect(await statusFor(host)).toBe(403);
    }
  });

  it("refuses another Origin, and a change without one", async () => {
    const body = '{"name":"a","level":"FINE"}';
    for (const other of ["http://shop.example", "http://127.0.0.1:1", "null"]) {
      expect(await status(`${url}feed`, { headers: { origin: other } })).toBe(403);
      expect(await status(`${url}level`, { method: "POST", headers: { origin: other } }, body)).toBe(403);
    }
    expect(await status(`${url}level`, { method: "POST" }, body)).toBe(403);
  });

  it("answers bad requests, and goes on", async () => {
    const post = { method: "POST", headers: { origin } };
    expect(await status(`${url}level`, post, "{")).toBe(400);
    expect(await status(`${url}level`, post, "null")).toBe(400);
    expect((await postLevel(url, 7, "FINE")).status).toBe(400);
    expect((await postLevel(url, "a".repeat(5000), "FINE")).status).toBe(413);
    expect(await status(`${url}feed`, post)).toBe(405);
    expect(await status(url, { path: `${new URL(url).pathname}../server.js` })).toBe(404);
    expect(await status(url)).toBe(200);
  });

  it("limits the number of pages", async () => {
    for (let page = 0; page < 16; page++) expect(await status(`${url}feed`)).toBe(200);
    expect(await answer(`${url}feed`)).toEqual({ status: 503, text: "16 pages are open already" });
  });
});
