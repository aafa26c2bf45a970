import { readFileSync } from "node:fs";
import { join } from "node:path";
import { JsonRenderer, message } from "@logweave/core";
import type { Storage } from "@logweave/pipe/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { lines, project, root } from "../../../../test/support/process.ts";
import { flightRecorder, readRecording } from "../index.ts";
import { checksum } from "./checksum.ts";
import { frameBytes, HEADER, newHeader, viewOf } from "./format.ts";
import { FrameWriter } from "./frame-writer.ts";
import { payloadAt, scan } from "./scan.ts";

const SIZE = 1024;
const CAPACITY = SIZE - HEADER.bytes;

function ring(mapped: boolean, sequence = 0) {
  const file = Buffer.alloc(SIZE);
  file.set(newHeader());
  const storage: Storage = {
    backing: mapped ? "mapped" : "file",
    capacity: SIZE,
    bytes: mapped ? file : undefined,
    get: (position, target) => target.set(file.subarray(position, position + target.length)),
    put: (position, source) => file.set(source, position),
    close() {},
  };
  return { file, storage, writer: new FrameWriter(storage, { offset: HEADER.bytes, sequence }) };
}

const textsIn = (file: Buffer) => scan(file).frames.map((offset) => payloadAt(file, offset));
const sizeOf = (text: string) => frameBytes(Buffer.byteLength(text));
const texts = fc.array(fc.string({ unit: "binary", minLength: 1, maxLength: 50, size: "max" }), { size: "medium" });

test.each([
  [16, 0, 0xb72837f4],
  [48, 1, 0xcc485218],
  [4096, 0xfffffffe, 0x463670dd],
])("the checksum of %d bytes is the xxHash library's XXH32", (length, seed, expected) => {
  const bytes = Uint8Array.from({ length }, (_, i) => i % 251);
  expect(checksum(viewOf(bytes), 0, length, seed) >>> 0).toBe(expected);
});

describe.each([true, false])("mapped: %s", (mapped) => {
  test("the ring holds the latest texts that fit, through any number of restarts", () => {
    const property = fc.property(texts, fc.integer({ min: 1, max: 30 }), (all, restartEvery) => {
      let { file, storage, writer } = ring(mapped);
      for (const [index, text] of all.entries()) {
        if (index % restartEvery === 0) writer = new FrameWriter(storage, scan(file).next);
        writer.append(text);
      }
      const kept = textsIn(file);
      expect([kept, scan(file).damaged]).toEqual([all.slice(all.length - kept.length), 0]);
      // Room is lost in two places: before the end of the file, and in the frame that was last overwritten.
      const used = kept.reduce((sum, text) => sum + sizeOf(text), 0);
      if (kept.length < all.length) expect(used).toBeGreaterThan(CAPACITY - 2 * Math.max(...all.map(sizeOf)));
    });
    fc.assert(property, { seed: 6, numRuns: 200 });
  });

  test.each([2 ** 31 - 5, 2 ** 32 - 5])("order survives the frame number passing %d", (sequence) => {
    const { file, writer } = ring(mapped, sequence);
    writer.setHeader(HEADER.wrapped, 1);
    const all = Array.from({ length: 12 }, (_, i) => `text ${i}`);
    for (const text of all) writer.append(text);
    expect([textsIn(file), scan(file).damaged]).toEqual([all, 0]);
  });

  test("a text may fill the whole ring, and a larger one changes nothing", () => {
    const { file, writer } = ring(mapped);
    const whole = "x".repeat(CAPACITY - 16);
    expect([writer.append("a"), writer.append(whole), writer.append(`${whole}x`)]).toEqual([true, true, false]);
    expect(textsIn(file)).toEqual([whole]);
  });
});

test.each([10, 45])("after %d texts, a changed byte anywhere in a frame costs that frame, and is reported", (count) => {
  const { file, writer } = ring(true);
  for (let i = 0; i < count; i++) writer.append(`text ${i}`);
  const all = textsIn(file);
  for (const [index, offset] of scan(file).frames.entries()) {
    for (let at = 0; at < 32; at++) {
      const copy = Buffer.from(file);
      copy[offset + at] = (copy[offset + at] as number) ^ 0x10;
      // Without its marker, the oldest frame of a full ring looks like any other that has been overwritten.
      const hidden = count === 45 && index === 0 && at < 4;
      expect([textsIn(copy), scan(copy).damaged]).toEqual([all.toSpliced(index, 1), hidden ? 0 : 1]);
    }
  }
});

test("a write that stops at any byte leaves a run of whole texts that ends with the one before", () => {
  const { file, writer } = ring(true);
  const all: string[] = [];
  for (let i = 0; i < 40; i++) {
    const before = Buffer.from(file);
    const text = `text ${i} ${"x".repeat((i * 7) % 60)}`;
    writer.append(text);
    const start = scan(file).frames.at(-1) as number;
    if (start === HEADER.bytes) file.copy(before, scan(before).next.offset, scan(before).next.offset);
    file.copy(before, HEADER.wrapped, HEADER.wrapped, HEADER.wrapped + 4);
    for (let done = 16; i > 0 && done < 16 + text.length; done++) {
      file.copy(before, start, start, start + done);
      const kept = textsIn(before);
      if (kept.at(-1) === text) break;
      expect([kept, scan(before).damaged]).toEqual([all.slice(-kept.length), 1]);
    }
    all.push(text);
  }
});

test("any damage, or a cut, yields only texts that were written, in order", () => {
  const { file, writer } = ring(true);
  for (let i = 0; i < 45; i++) writer.append(`text ${i}`);
  const all = textsIn(file);
  const blot = fc.tuple(fc.nat(SIZE - 200), fc.uint8Array({ maxLength: 200 }));
  const property = fc.property(fc.array(blot, { maxLength: 4 }), fc.nat(2 * SIZE), (blots, length) => {
    const copy = Buffer.from(file);
    for (const [position, bytes] of blots) copy.set(bytes, position);
    const kept = textsIn(copy.subarray(0, length));
    expect(kept).toEqual(all.filter((text) => kept.includes(text)));
    expect(scan(copy.subarray(0, length)).damaged).toBeLessThanOrEqual(SIZE);
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});

describe("a file of format version 1", () => {
  const fixture = join(root, "packages/spool/fixtures/version-1");
  const expected = lines(readFileSync(`${fixture}.jsonl`, "utf8"));
  const rendered = (file: string) => Array.from(readRecording(file), (record) => new JsonRenderer().render(record));

  test("opens whole", () => {
    expect(readRecording(`${fixture}.rec`).files).toMatchObject([{ records: expected.length, damaged: 0 }]);
    expect(rendered(`${fixture}.rec`)).toEqual(expected);
  });

  test("can be continued", () => {
    const file = join(project({ "old.rec": readFileSync(`${fixture}.rec`) }), "old.rec");
    const recorder = flightRecorder(file, { size: 4096 });
    recorder.log(message("new"));
    recorder.close();
    expect(rendered(file).slice(-11)).toEqual([...expected.slice(-10), '{"msg":"new"}']);
  });
});
