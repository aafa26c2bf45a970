import { type IncomingMessage, type RequestOptions, request } from "node:http";
import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import type { Entry, Notice } from "../src/protocol/feed.ts";

/** Sends a request as given: unlike fetch, it can set Host and Origin. */
export function send(url: string, options: RequestOptions = {}, body?: string): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const sent = request(url, { agent: false, ...options }, resolve).on("error", reject);
    onTestFinished(() => void sent.destroy());
    sent.end(body);
  });
}

export async function answer(...args: Parameters<typeof send>): Promise<{ status?: number; text: string }> {
  const response = await send(...args);
  return { status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() };
}

export function postLevel(url: string, name: unknown, level: unknown): ReturnType<typeof answer> {
  const headers = { origin: new URL(url).origin };
  return answer(`${url}level`, { method: "POST", headers }, JSON.stringify({ name, level }));
}

/** Reads a feed as a page does. */
export function reading(response: IncomingMessage) {
  const items: (Entry | Notice)[] = [];
  let wake = (): void => {};
  let open = true;
  createInterface(response)
    .on("error", () => {})
    .on("line", (line) => {
      items.push(JSON.parse(line));
      wake();
    });
  const closed = new Promise<void>((resolve) => response.on("close", resolve)).then(() => {
    open = false;
    wake();
  });
  const entries = () => items.filter((item) => item.type === undefined);
  return {
    items,
    closed,
    entries,
    messages: () => entries().map(({ record }) => record.msg),
    /** Waits until an item passes the test. */
    async until(test: (item: Entry | Notice) => boolean): Promise<void> {
      for (let index = 0; ; ) {
        while (index < items.length) if (test(items[index++] as Entry | Notice)) return;
        if (!open) throw new Error("The feed closed first");
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    },
  };
}

export async function follow(url: string, query = ""): Promise<ReturnType<typeof reading>> {
  return reading(await send(`${url}feed${query}`));
}

export const says =
  (text: string) =>
  (item: Entry | Notice): boolean =>
    item.type === undefined && item.record.msg === text;
