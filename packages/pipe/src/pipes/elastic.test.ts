import { readdirSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { project } from "../../../../test/support/process.ts";
import { byteArrayRingBuffer, elasticPipe, onClose } from "../index.ts";

/** The sizes of the open files in a folder. They have no names, so only their descriptors show them. */
function openFiles(directory: string): number[] {
  return readdirSync("/proc/self/fd").flatMap((fd) => {
    try {
      const link = `/proc/self/fd/${fd}`;
      return readlinkSync(link).startsWith(realpathSync(directory)) ? [statSync(link).size] : [];
    } catch {
      return [];
    }
  });
}

test.runIf(process.platform === "linux")("grows from memory to a mapping to a file and back, again and again", () => {
  const directory = project();
  const pipe = elasticPipe({ directory });
  for (let cycle = 0; cycle < 5; cycle++) {
    const backings = [300_000, 10_000_000, 1].map((length) => pipe.write(new Uint8Array(length)) && pipe.backing);
    expect(backings).toEqual(["memory", "mapped", "file"]);
    expect(openFiles(directory).sort()).toEqual([1, 10_000_000]);
    pipe.read(new Uint8Array(10_300_000));
    expect(openFiles(directory)).toEqual([1]);
    pipe.read(new Uint8Array(1));
    expect([openFiles(directory), pipe.backing]).toEqual([[], "memory"]);
  }
  pipe.close();
});

test.runIf(process.platform === "linux")("stays within its disk cap while a backlog passes through", () => {
  const directory = project();
  const pipe = elasticPipe({ directory, memoryBytes: 100, mappedBytes: 1000, maxDiskBytes: 8000 });
  expect([pipe.write(new Uint8Array(9000)), pipe.isFull()]).toEqual([8100, true]);
  for (let i = 0; i < 100; i++) {
    pipe.read(new Uint8Array(700));
    pipe.write(new Uint8Array(9000));
    expect(openFiles(directory).reduce((sum, size) => sum + size)).toBeLessThanOrEqual(8000);
    expect(pipe.size).toBeGreaterThan(7000);
  }
  pipe.close();
  expect(openFiles(directory)).toEqual([]);
});

test("closes each stage once: when it is drained, or with the pipe", () => {
  const closed: number[] = [];
  let made = 0;
  const pipe = elasticPipe(() => {
    const number = made++;
    return onClose(byteArrayRingBuffer(2), () => closed.push(number));
  });
  pipe.write(new Uint8Array(7));
  pipe.read(new Uint8Array(4));
  expect([pipe.isEmpty(), closed]).toEqual([false, [0, 1]]);
  pipe.close();
  pipe.close();
  expect(closed).toEqual([0, 1, 2, 3]);
});

test("a stage that cannot be made fails the write that needs it, and loses nothing", () => {
  const pipe = elasticPipe({ memoryBytes: 2, directory: `${project()}/missing` });
  expect(pipe.write(Buffer.from("abc"))).toBe(2);
  expect(() => pipe.write(Buffer.from("c"))).toThrow("ENOENT");
  const buffer = Buffer.alloc(2);
  expect([pipe.read(buffer), String(buffer), pipe.write(Buffer.from("c"))]).toEqual([2, "ab", 1]);
});
