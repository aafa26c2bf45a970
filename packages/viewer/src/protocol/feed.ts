// What the server sends the page: one JSON object a line, each an Entry or a Notice.

/** The most history that is kept: in bytes by the server, and in characters by each page. */
export const MAX_HISTORY_SIZE: number = 64 * 1024 * 1024;

/** A record as JsonRenderer writes it. */
export interface JsonRecord {
  readonly time?: string;
  readonly level?: string;
  readonly logger?: string;
  readonly source?: string;
  readonly msg: string;
  readonly err?: unknown;
  readonly [field: string]: unknown;
}

/** A record, with what the page needs to know beside its JSON. */
export interface Entry {
  readonly type?: undefined;
  readonly record: JsonRecord;
  /** The value of the record's level. */
  readonly severity?: number;
  readonly attributes?: readonly string[];
  /** The content, when it is data to be unfolded. */
  readonly content?: unknown;
  /** The part that the record plays in a traced call. */
  readonly kind?: "invocation" | "returned" | "thrown";
  /** How many traced calls are around the record; for a call's own records, around that call. */
  readonly depth?: number;
  /** The call that the record begins or ends. Unique in one run. */
  readonly callId?: number;
  /** The innermost of the calls that `depth` counts. */
  readonly parentId?: number;
  /** What the application's own renderer made of the record. */
  readonly text?: string;
  readonly html?: string;
}

/** The first line of every feed. */
export interface Hello {
  readonly type: "hello";
  /** Differs between two runs of a program at one address. */
  readonly run: string;
  readonly program: string;
  readonly pid: number;
  /** The working directory, as a file URL and as a path, each with a final separator. Stack frames are shown without. */
  readonly folders: readonly string[];
  readonly history: number;
  /** Whether a later run can appear at this address. */
  readonly lasting: boolean;
  /** What precedes each entry's `html` to make it a document. */
  readonly head?: string;
}

export interface LoggerState {
  readonly name: string;
  /** The level set on this logger; null when it inherits. */
  readonly own: string | null;
  readonly effective: string;
}

export interface Loggers {
  readonly type: "loggers";
  readonly loggers: readonly LoggerState[];
  /** How many more there are than can be listed. */
  readonly unlisted: number;
}

/** The next entry has this number. It is sent when older entries have left the history unread. */
export interface Skip {
  readonly type: "skip";
  readonly next: number;
}

/** The process is exiting with this code, or without one, the sink was closed. Records may still follow. */
export interface End {
  readonly type: "end";
  readonly code?: number;
}

export type Notice = Hello | Loggers | Skip | End;

/** What the page posts to switch a level. Null makes the logger inherit. */
export interface LevelChange {
  readonly name: string;
  readonly level: string | null;
}
