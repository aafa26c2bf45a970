import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { project } from "../../../../test/support/process.ts";
import * as pipes from "../index.ts";

interface Kind {
  make(capacity: number, directory: string): pipes.Pipe;
  /** An elastic pipe frees a stage only when all of it has been read, so its room at a given moment is not fixed. */
  room?: "unlimited" | "at most";
}

const kinds: Record<string, Kind> = {
  "byte array": { make: (n) => pipes.byteArrayRingBuffer(n) },
  ArrayBuffer: { make: (n) => pipes.byteBufferRingBuffer(new ArrayBuffer(n)) },
  view: { make: (n) => pipes.byteBufferRingBuffer(new DataView(new ArrayBuffer(n + 10), 3, n)) },
  SharedArrayBuffer: { make: (n) => pipes.byteBufferRingBuffer(new SharedArrayBuffer(n + 8)) },
  "mapped file": { make: (n, directory) => pipes.mappedFileRingBuffer(join(directory, "ring"), n) },
  "mapped temporary file": { make: (n, directory) => pipes.mappedTempFileRingBuffer(n, { directory }) },
  "random-access file": { make: (n, directory) => pipes.randomAccessFileRingBuffer(join(directory, "ring"), n) },
  "random-access temporary file": { make: (n, directory) => pipes.randomAccessTempFileRingBuffer(n, { directory }) },
  elastic: {
    make: (n, directory) => pipes.elasticPipe({ memoryBytes: n, mappedBytes: n, directory }),
    room: "unlimited",
  },
  "elastic with a producer": { make: (n) => pipes.elasticPipe(() => pipes.byteArrayRingBuffer(n)), room: "unlimited" },
  "elastic with a cap": {
    make: (n, directory) => pipes.elasticPipe({ memoryBytes: 1, mappedBytes: 5, maxDiskBytes: n - 1, directory }),
    room: "at most",
  },
};

const step = fc.record({ write: fc.boolean(), offset: fc.nat(3), length: fc.nat(60) });

describe.each(Object.entries(kinds))("%s", (_name, { make, room }) => {
  test("behaves like a queue of bytes", () => {
    const directory = project();
    const property = fc.property(fc.integer({ min: 1, max: 48 }), fc.array(step, { size: "medium" }), (size, steps) => {
      const pipe = make(size, directory);
      const capacity = room === "unlimited" ? Infinity : size;
      const model: number[] = [];
      let next = 0;
      for (const { write, offset, length } of steps) {
        const buffer = new Uint8Array(offset + length + 2).fill(255);
        if (write) {
          for (let i = 0; i < length; i++) buffer[offset + i] = next++ % 251;
          const wasFull = pipe.isFull();
          const count = pipe.write(buffer, offset, length);
          const fits = Math.min(length, capacity - model.length);
          if (room === "at most") expect(count).toBeLessThanOrEqual(fits);
          else expect([count, wasFull]).toEqual([fits, model.length === capacity]);
          if (length > 0) expect(count === 0).toBe(wasFull);
          if (model.length === 0) expect(count).toBe(fits);
          model.push(...buffer.subarray(offset, offset + count));
        } else {
          const expected = buffer.slice();
          const bytes = model.splice(0, length);
          expected.set(bytes, offset);
          expect([pipe.read(buffer, offset, length), buffer.join()]).toEqual([bytes.length, expected.join()]);
        }
        expect([pipe.size, pipe.isEmpty()]).toEqual([model.length, model.length === 0]);
      }
      pipe.close();
    });
    fc.assert(property, { seed: 3, numRuns: 40 });
  });

  test("gives an error after close, and closes twice", () => {
    const pipe = make(8, project());
    pipe.write(new Uint8Array(4));
    pipe.close();
    pipe[Symbol.dispose]();
    const buffer = new Uint8Array(1);
    for (const use of [() => pipe.read(buffer), () => pipe.write(buffer), pipe.isEmpty, pipe.isFull]) {
      expect(use).toThrow("The pipe is closed");
    }
  });

  test("refuses a range outside the buffer, and what is not bytes", () => {
    const pipe = make(8, project());
    const buffer = new Uint8Array(4);
    expect(() => pipe.write(buffer, 5)).toThrow("offset must be a whole number from 0 to 4, not 5");
    expect(() => pipe.read(buffer, 1, 4)).toThrow("length must be a whole number from 0 to 3, not 4");
    expect(() => pipe.read(buffer, -1)).toThrow(RangeError);
    expect(() => pipe.write("text" as never)).toThrow("buffer must be a Buffer or a Uint8Array");
    expect(() => pipe.write(new Uint16Array(2) as never)).toThrow(TypeError);
    expect(pipe.size).toBe(0);
    pipe.close();
  });

  test.each([0, -1, Number.NaN, 2 ** 54])("refuses the capacity %d", (capacity) => {
    const use = () => make(capacity, project()).write(new Uint8Array(1));
    expect(use).toThrow(RangeError);
  });
});
