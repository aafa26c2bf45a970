/** What a destination tells a renderer about itself. */
export interface RenderTarget {
  readonly terminal: boolean;
}

/** Takes finished text. No method throws: what cannot be written is counted and reported. */
export interface Destination extends RenderTarget {
  /** One record's text, with its line break, and its time. Urgent text is written before the call returns, where that is possible. */
  write(text: string, urgent?: boolean, millis?: number): void;
  /** Whether the reader of a pipe has closed it. */
  readonly readerGone?: boolean;
  /** Writes text that is already encoded, unbatched. Absent where only text can go. */
  writeBytes?(bytes: Uint8Array): void;
  flush(): void | Promise<void>;
  close(): void | Promise<void>;
}

/** Bytes that a destination holds for a reader or disk that is not taking them. */
export const MAX_BACKLOG: number = 32 * 1024 * 1024;
