import { divertOutput } from "../delivery/intercept-output.ts";
import { patch } from "../process/patch.ts";
import { marksIn } from "./conformance.ts";

/** Catches the kit's own messages on their way to stdout or stderr, by stream or by descriptor. All else passes. */
export function watchPrinted(): { readonly labels: string[]; stop(): void } {
  const labels: string[] = [];
  const caught = (chunk: unknown): boolean => {
    const found = marksIn(typeof chunk === "string" ? chunk : Buffer.from(chunk as Uint8Array).toString());
    labels.push(...found);
    return found.length > 0;
  };
  const succeed = (callback: unknown, ...results: unknown[]): void => {
    if (typeof callback === "function") process.nextTick(callback, null, ...results);
  };
  const undos = [divertOutput(caught)];
  const fs = process.getBuiltinModule("node:fs");
  for (const name of ["write", "writeSync"] as const) {
    undos.push(
      patch(fs, name, (write) => (fd: number, chunk: string, ...rest: unknown[]) => {
        if ((fd !== 1 && fd !== 2) || !caught(chunk)) return write.call(fs, fd, chunk, ...rest);
        succeed(rest.at(-1), Buffer.byteLength(chunk), chunk);
        return Buffer.byteLength(chunk);
      }),
    );
  }
  return {
    labels,
    stop() {
      for (const undo of undos) undo();
    },
  };
}
