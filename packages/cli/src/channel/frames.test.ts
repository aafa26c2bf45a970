import { LogRecord } from "@logweave/core";
import { describe, expect, it } from "vitest";
import { FrameReader } from "./frame-reader.ts";
import { frame, frameRenderer, headOf, Kind } from "./frames.ts";

const MARK = "abc123";

function seeded(seed: number) {
  return (below: number) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * below);
  };
}

function reader() {
  const raw: Buffer[] = [];
  const frames: string[] = [];
  const listener = { raw: (bytes) => raw.push(bytes), frame: (kind, json) => frames.push(kind + json) };
  return { raw, frames, reader: new FrameReader(MARK, listener) };
}

describe("frames", () => {
  it("come back whole, and raw bytes exactly, however writers interleave and reads are cut", () => {
    for (let seed = 1; seed <= 30; seed++) {
      const random = seeded(seed);
      const text = (length: number, pieces: string[]) =>
        Array.from({ length }, () => pieces[random(pieces.length)]).join("");
      const sent = Array.from({ length: 6 }, () =>
        JSON.stringify(text(random(2) ? 20 : random(6000), [..."a é€😀\n\x1e"])),
      );
      // Two senders, and a program whose output holds parts of the mark, and stops in the middle of a character.
      const linesOf = (texts: string[], sender: string) =>
        texts
          .flatMap((json) => frame(MARK, Kind.record, json).split("\n"))
          .map((line) => {
            expect(Buffer.byteLength(line)).toBeLessThan(4096);
            return Buffer.from(`${line.replace(/^(.{7}[+.])\S+/, `$1${sender}`)}\n`);
          });
      const printed = Buffer.from(text(200, ["x", "\n", "😀", "\x1e", "\x1eabc"]));
      const rawPieces = Array.from({ length: 20 }, (_, at) => printed.subarray(at * 41, (at + 1) * 41));
      const writers = [linesOf(sent.slice(0, 3), "1.0"), linesOf(sent.slice(3), "2.0"), [...rawPieces]];
      const pipe: Buffer[] = [];
      while (writers.some(({ length }) => length > 0)) pipe.push(...writers[random(3)].splice(0, 1));

      const { raw, frames, reader: subject } = reader();
      for (let rest = Buffer.concat(pipe); rest.length > 0; ) {
        const length = 1 + random(random(2) ? 8 : 5000);
        subject.write(rest.subarray(0, length));
        rest = rest.subarray(length);
      }
      subject.end();
      expect(frames.toSorted()).toEqual(sent.map((json) => `r${json}`).sort());
      expect(Buffer.concat(raw).equals(Buffer.concat(rawPieces))).toBe(true);
      expect(subject.unfinished).toBe(0);
    }
  });

  it("do not hold back raw output that only looks like the start of one", () => {
    const { raw, reader: subject } = reader();
    const text = headOf(MARK) + "x".repeat(5000);
    subject.write(Buffer.from(text));
    expect(Buffer.concat(raw).toString()).toBe(text);
  });

  it("carry the process id, unless the record has a field of that name", () => {
    const render = (fields) => frameRenderer(MARK, Kind.record).render(new LogRecord("INFO", "a", { fields }));
    expect(JSON.parse(render({ n: 1 }).slice(8))).toMatchObject({ msg: "a", n: 1, pid: process.pid });
    expect(render({ pid: 7 })).toMatch(/"msg":"a","pid":7}$/);
  });
});
