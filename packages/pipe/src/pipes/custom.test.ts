import { expect, it } from "vitest";
import { customPipe, ringBuffer } from "../index.ts";

it("wraps around the end of a storage of the user's", () => {
  const cells = Buffer.alloc(4);
  const pipe = ringBuffer({
    backing: "memory",
    capacity: cells.length,
    get: (position, target) => void cells.copy(target, 0, position),
    put: (position, source) => cells.set(source, position),
    close() {},
  });
  const target = Buffer.alloc(4);
  expect([pipe.write(Buffer.from("abc")), pipe.read(target, 0, 2), pipe.write(Buffer.from("defg"))]).toEqual([3, 2, 3]);
  expect([pipe.read(target), String(target), String(cells)]).toEqual([4, "cdef", "efcd"]);
});

it("gives a custom pipe checked arguments, and closes it once", () => {
  const calls: string[] = [];
  const pipe = customPipe({
    backing: () => "memory",
    size: () => 0,
    read: () => 0,
    write: (source) => calls.push(String(source)),
    isFull: () => false,
    close: () => void calls.push("close"),
  });
  pipe.write(Buffer.from("teapot"), 3, 2);
  expect(() => pipe.write(Buffer.from("tea"), 4)).toThrow("offset must be");
  pipe.close();
  pipe.close();
  expect(() => pipe.write(Buffer.from("late"))).toThrow("The pipe is closed");
  expect(calls).toEqual(["po", "close"]);
});

it("names a method that is missing", () => {
  expect(() => customPipe({} as never)).toThrow("customPipe needs an object with the method backing()");
  expect(() => ringBuffer(undefined as never)).toThrow("ringBuffer needs an object with the method get()");
});
