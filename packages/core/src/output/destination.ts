import type { ByteBuffer } from "./byte-buffer.ts";

/** What a destination tells a renderer about itself. */
export interface RenderTarget {
  readonly terminal: boolean;
}

/** A slot for text that is written after a wait, even if this thread hangs, unless it is withdrawn before. */
export interface TextSlot {
  fill(text: string): void;
  /** Empties the slot. True if its text has been written. */
  withdraw(): boolean;
}

/** Takes finished text. No method throws: what cannot be written is counted and reported. */
export interface Destination extends RenderTarget {
  /** One record's text, with its line break, and its time. Urgent text is written before the call returns, where that is possible. */
  write(text: string, urgent?: boolean, millis?: number): void;
  /** Whether the reader of a pipe has closed it. */
  readonly readerGone?: boolean;
  /** Writes text that is already encoded. Absent where only text can go. */
  writeBytes?(bytes: Uint8Array): void;
  /**
   * Lends the destination's own memory, for one record to be appended as UTF-8. `endLine` must follow.
   * Undefined if the record has to go to `write` instead.
   */
  beginLine?(): ByteBuffer | undefined;
  /** Takes what was appended since `beginLine`, which may be nothing, and returns its size. The arguments are `write`'s. */
  endLine?(urgent: boolean, millis: number): number;
  /** Absent, or undefined, where only this thread can write. */
  standby?(waitMillis: number): TextSlot | undefined;
  flush(): void | Promise<void>;
  close(): void | Promise<void>;
}

/** Bytes that a destination holds for a reader or disk that is not taking them. */
export const MAX_BACKLOG: number = 32 * 1024 * 1024;
/** How long a reader may take nothing before we stop waiting for it. */
export const PATIENCE_MILLIS = 10_000;
