import type { ServerResponse } from "node:http";
import type { End, Hello, Loggers, Notice } from "../protocol/feed.ts";
import type { History } from "./history.ts";

/** Characters after which a write takes no further entry. */
const WRITE_SIZE = 64 * 1024;
/** How long a write may take before its page counts as stalled. */
const STALL_MILLIS = 1000;

/** What every page is told. */
export interface FeedState {
  readonly hello: Hello;
  readonly history: History;
  loggers?: Loggers;
  end?: End;
}

const line = (notice: Notice): string => `${JSON.stringify(notice)}\n`;

/**
 * Sends one page the history and what follows. It has no queue, and one write under way at most: a page that stops reading
 * costs that write, and when it reads again it skips what has left the history.
 */
export class Feed {
  readonly #state: FeedState;
  readonly #response: ServerResponse;
  readonly #onIdle: () => void;
  #next: number;
  #loggers: Loggers | undefined;
  #end: End | undefined;
  #writing = false;
  #writeStart = 0;

  constructor(state: FeedState, response: ServerResponse, from: number, onIdle: () => void) {
    this.#state = state;
    this.#response = response;
    this.#onIdle = onIdle;
    this.#next = Math.min(from, state.history.next);
    this.#write(line(state.hello));
  }

  /** Whether the page is worth waiting for: it has not been sent everything, and has not stopped reading. */
  get busy(): boolean {
    return this.#writing && performance.now() - this.#writeStart < STALL_MILLIS;
  }

  /** Sends what the page has not had yet. */
  advance(): void {
    if (this.#writing) return;
    const { history, loggers, end } = this.#state;
    let text = "";
    if (loggers !== undefined && loggers !== this.#loggers) text += line(loggers);
    this.#loggers = loggers;
    if (this.#next < history.first) {
      this.#next = history.first;
      text += line({ type: "skip", next: this.#next });
    }
    while (this.#next < history.next && text.length < WRITE_SIZE) text += `${history.at(this.#next++)}\n`;
    if (this.#next === history.next && end !== undefined && end !== this.#end) {
      this.#end = end;
      text += line(end);
    }
    if (text === "") this.#onIdle();
    else this.#write(text);
  }

  #write(text: string): void {
    this.#writing = true;
    this.#writeStart = performance.now();
    this.#response.write(text, (error) => {
      if (error) return;
      this.#writing = false;
      this.advance();
    });
  }
}
