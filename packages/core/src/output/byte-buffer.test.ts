import { describe, expect, it, vi } from "vitest";
import { JsonRenderer, message } from "../index.ts";
import { RENDER_BYTES, renderLineInto } from "../render/renderer.ts";
import { ByteBuffer } from "./byte-buffer.ts";

describe("ByteBuffer", () => {
  it("writes into the owner's memory, moves out when that is full, and returns at reset", () => {
    const memory = new Uint8Array(new SharedArrayBuffer(24), 8);
    const out = new ByteBuffer(memory);
    out.writeText("é!");
    expect([out.moved, ...memory.subarray(0, 3)]).toEqual([false, 0xc3, 0xa9, 0x21]);
    out.writeText("😀".repeat(50));
    expect([out.moved, out.text()]).toEqual([true, `é!${"😀".repeat(50)}`]);
    out.reset(2);
    expect([out.moved, out.text()]).toEqual([false, "é"]);
  });

  it("works without Node's Buffer, as in a browser", () => {
    vi.stubGlobal("process", undefined);
    const out = new ByteBuffer(8);
    const text = `\ufeff${"é😀a".repeat(20)}`;
    out.writeText(text);
    renderLineInto(new JsonRenderer(), message("a".repeat(50)), out);
    vi.unstubAllGlobals();
    expect([Buffer.isBuffer(out.bytes), out.text()]).toEqual([false, `${text}{"msg":"${"a".repeat(50)}"}\n`]);
  });
});

describe("renderLineInto", () => {
  it("appends the line that render gives", () => {
    const out = new ByteBuffer(4);
    expect(renderLineInto(new JsonRenderer(), message("a"), out)).toBe(true);
    expect(out.text()).toBe('{"msg":"a"}\n');
  });

  it("leaves nothing behind for a renderer that throws midway, or whose render is overridden", () => {
    class Loud extends JsonRenderer {
      override render(model: unknown) {
        return super.render(model).toUpperCase();
      }
    }
    const failing = {
      render: () => "",
      [RENDER_BYTES](_: unknown, out: ByteBuffer): boolean {
        out.writeText("half");
        throw new Error("no");
      },
    };
    const out = new ByteBuffer(64);
    for (const renderer of [new Loud(), failing]) expect(renderLineInto(renderer, message("a"), out)).toBe(false);
    expect(out.length).toBe(0);
  });
});
