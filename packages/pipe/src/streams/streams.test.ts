import { once } from "node:events";
import { Readable } from "node:stream";
import { buffer, text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { setImmediate as turn } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { project } from "../../../../test/support/process.ts";
import { asInputOutputStreams, byteArrayRingBuffer, temporaryStorage } from "../index.ts";

const bytes = (length: number) =>
  Buffer.alloc(
    length,
    Uint8Array.from({ length: 251 }, (_, i) => i),
  );

describe("asInputOutputStreams", () => {
  test.each([1, 7, 100_000])("passes far more than a capacity of %d, in order", async (capacity) => {
    const { input, output } = asInputOutputStreams(byteArrayRingBuffer(capacity));
    const chunks = [bytes(capacity * 20), Buffer.alloc(0), bytes(3), bytes(20_000)];
    const [received] = await Promise.all([buffer(input), pipeline(Readable.from(chunks), output)]);
    expect(received.equals(Buffer.concat(chunks))).toBe(true);
  });

  test("a write waits while the pipe is full", async () => {
    const pipe = byteArrayRingBuffer(10);
    const { input, output } = asInputOutputStreams(pipe);
    let written = false;
    const accepted = output.write(bytes(200_000), () => {
      written = true;
    });
    await turn();
    expect([accepted, written, pipe.isFull()]).toEqual([false, false, true]);
    input.resume();
    await once(output, "drain");
    await turn();
    expect(written).toBe(true);
  });

  test("ending the writer wakes a waiting reader, and the pipe is closed", async () => {
    const pipe = byteArrayRingBuffer(10);
    const { input, output } = asInputOutputStreams(pipe);
    const received = text(input);
    output.write("all");
    await turn();
    output.end();
    expect(await received).toBe("all");
    expect(pipe.isEmpty).toThrow("closed");
  });

  test.each(["waiting", "later"])("closing the reader fails a %s write", async (when) => {
    const { input, output } = asInputOutputStreams(byteArrayRingBuffer(2));
    if (when === "waiting") output.write("abc");
    input.destroy();
    if (when === "later") output.write("a");
    expect(await once(output, "error")).toMatchObject([{ code: "EPIPE" }]);
  });

  test("destroying the writer fails the reader", async () => {
    const { input, output } = asInputOutputStreams(byteArrayRingBuffer(10));
    output.write("part");
    output.destroy();
    await expect(text(input)).rejects.toThrow("destroyed before it ended");
  });
});

describe("temporaryStorage", () => {
  test("holds more than the memory and mapped stages before anything is read", async () => {
    const sent = bytes(11_000_000);
    const received = await temporaryStorage({ fill: (output) => pipeline([sent], output), drain: buffer });
    expect(received.equals(sent)).toBe(true);
  });

  test("ends the stream for a filler that does not", async () => {
    expect(await temporaryStorage({ fill: (output) => output.write("a"), drain: text })).toBe("a");
    expect(await temporaryStorage({ fill() {}, drain: text })).toBe("");
  });

  test("passes on the failure of the filler, the drainer or the disk", async () => {
    const fail = () => Promise.reject(new Error("broken"));
    await expect(temporaryStorage({ fill: fail, drain: text })).rejects.toThrow("broken");
    await expect(temporaryStorage({ fill() {}, drain: fail })).rejects.toThrow("broken");
    const directory = `${project()}/missing`;
    const stored = temporaryStorage({ fill: (output) => output.write(bytes(400_000)), drain: text }, { directory });
    await expect(stored).rejects.toThrow("ENOENT");
  });
});
