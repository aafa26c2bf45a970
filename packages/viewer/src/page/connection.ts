import type { Entry, Hello, LevelChange, Loggers, Notice } from "../protocol/feed.ts";

const RETRY_MILLIS = 1000;

export interface Listener {
  /** A run of the program has begun to report. */
  started(hello: Hello): void;
  entry(entry: Entry, size: number): void;
  /** Records left the process's history before this page could read them. */
  missed(count: number): void;
  loggers(loggers: Loggers): void;
  /** Nothing more is expected of this run. */
  ended(how: string): void;
  refused(reason: string): void;
  /** A batch of the above is complete. */
  changed(): void;
}

/** Follows the feed. A broken one is taken up where it broke, and a lasting address is watched for the next run. */
export async function follow(listener: Listener): Promise<void> {
  let hello: Hello | undefined;
  let next = 0;
  let ended = false;

  function end(how: string): void {
    if (!ended) listener.ended(how);
    ended = true;
  }

  function take(line: string): void {
    const item: Entry | Notice = JSON.parse(line);
    if (item.type === undefined) {
      next++;
      listener.entry(item, line.length);
    } else if (item.type === "loggers") listener.loggers(item);
    else if (item.type === "skip") {
      listener.missed(item.next - next);
      next = item.next;
    } else if (item.type === "end") {
      end(item.code === undefined ? "The viewer was closed" : `The process ended with exit code ${item.code}`);
    } else if (item.run !== hello?.run) {
      [hello, next, ended] = [item, 0, false];
      listener.started(item);
    }
  }

  do {
    const response = await fetch(`feed?run=${hello?.run ?? ""}&from=${next}`).catch(() => undefined);
    if (response?.ok && response.body) {
      await readLines(response.body, (lines) => {
        lines.forEach(take);
        listener.changed();
      });
    } else if (response && !ended) listener.refused(await response.text().catch(() => response.statusText));
    else end("The process ended, or can no longer be reached");
    listener.changed();
    await new Promise((resolve) => setTimeout(resolve, response?.ok ? RETRY_MILLIS / 10 : RETRY_MILLIS));
  } while (!ended || hello?.lasting);
}

/** Reads until the stream ends or breaks. */
async function readLines(body: NonNullable<Response["body"]>, take: (lines: string[]) => void): Promise<void> {
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let rest = "";
  for (;;) {
    const chunk = await reader.read().catch(() => undefined);
    if (chunk === undefined || chunk.done) return;
    const lines = (rest + decoder.decode(chunk.value, { stream: true })).split("\n");
    rest = lines.pop() ?? "";
    take(lines);
  }
}

/** Asks the process to switch a level. Gives the reason if it did not. */
export async function switchLevel(change: LevelChange): Promise<string | undefined> {
  try {
    const response = await fetch("level", { method: "POST", body: JSON.stringify(change) });
    return response.ok ? undefined : await response.text();
  } catch {
    return "The process cannot be reached";
  }
}
