import type { Readable, Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { elasticPipe } from "../pipes/elastic.ts";
import type { TempFileOptions } from "../pipes/files.ts";
import { checkOptions } from "../pipes/options.ts";
import { asInputOutputStreams } from "./input-output.ts";

/** Fills something by writing to a stream. The stream is ended for it when it returns or its promise resolves. */
export type Filler = (output: Writable) => unknown;

/** Drains something by reading from a stream. */
export type Drainer<T> = (input: Readable) => T | Promise<T>;

/** Both steps in one object. */
export interface FillerAndDrainer<T> {
  fill: Filler;
  drain: Drainer<T>;
}

/**
 * Lets `fill` write any amount into an elastic pipe, then lets `drain` read it back, and gives the drainer's result.
 * The pipe is closed afterwards, whether or not either fails.
 */
export async function temporaryStorage<T>(steps: FillerAndDrainer<T>, options: TempFileOptions = {}): Promise<T> {
  if (typeof steps?.fill !== "function" || typeof steps.drain !== "function") {
    throw new TypeError("temporaryStorage needs an object with two functions: { fill, drain }");
  }
  const { input, output } = asInputOutputStreams(elasticPipe(checkOptions(options, ["directory"])));
  const fill = async () => {
    await steps.fill(output);
    if (!output.writableEnded) output.end();
  };
  try {
    await Promise.all([finished(output), fill()]);
    return await steps.drain(input);
  } finally {
    input.destroy();
    output.destroy();
  }
}
