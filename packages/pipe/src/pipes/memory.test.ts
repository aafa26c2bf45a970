import { expect, test } from "vitest";
import { runModule } from "../../../../test/support/process.ts";
import { byteBufferRingBuffer } from "./memory.ts";

test("a SharedArrayBuffer carries bytes from one thread to another", async () => {
  const { stdout, stderr } = await runModule(`
    import { isMainThread, Worker, workerData } from "node:worker_threads";
    import { byteBufferRingBuffer } from "@logweave/pipe";
    const total = 4_000_000;
    const shared = isMainThread ? new SharedArrayBuffer(8 + 40_009) : workerData;
    const pipe = byteBufferRingBuffer(shared);
    const pause = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.05);
    if (isMainThread) {
      new Worker(new URL(import.meta.url), { workerData: shared }).on("online", () => {
        const buffer = new Uint8Array(777);
        let seen = 0, wrong = 0;
        while (seen < total) {
          const count = pipe.read(buffer);
          if (count === 0) pause();
          for (let i = 0; i < count; i++) if (buffer[i] !== seen++ % 251) wrong++;
        }
        console.log(seen, wrong, pipe.isEmpty());
      });
    } else {
      const bytes = new Uint8Array(total).map((_, i) => i % 251);
      for (let sent = 0; sent < total; ) {
        const count = pipe.write(bytes, sent, Math.min(1013, total - sent));
        if (count === 0) pause();
        sent += count;
      }
    }`);
  expect({ stdout, stderr }).toEqual({ stdout: "4000000 0 true\n", stderr: "" });
});

test("a view is used in place, and nothing around it", () => {
  const bytes = new Uint8Array(6);
  byteBufferRingBuffer(bytes.subarray(2, 5)).write(Uint8Array.of(1, 2, 3, 4));
  expect([...bytes]).toEqual([0, 0, 1, 2, 3, 0]);
});

test("unusable buffers are refused", () => {
  expect(() => byteBufferRingBuffer(16 as never)).toThrow("buffer must be an ArrayBuffer");
  expect(() => byteBufferRingBuffer(new Uint8Array(new SharedArrayBuffer(32), 1))).toThrow("multiple of 4");
});
