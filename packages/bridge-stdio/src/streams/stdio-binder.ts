import { type Binder, Level, type LevelLike, type Sink } from "@logweave/core";
import { atExit, type Bridge, binder, checkOptions, type Hooks, type Inlet, levelMap } from "@logweave/core/bridge";
import type { ParseOptions } from "@logweave/parse";
import { boundTerminal } from "../terminal/bound-terminal.ts";
import { watchRawMode } from "../terminal/raw-mode.ts";
import { Terminal } from "../terminal/terminal.ts";
import { parseOptionsOf } from "../text/parse-option.ts";
import { pendingText, type StreamName } from "../text/pending-text.ts";
import { divert } from "./divert.ts";
import { type Settings, StreamReader } from "./stream-reader.ts";

/** Options of {@link stdioBinder}. */
export interface StdioOptions {
  /** Lines below this level are left out. */
  readonly level?: LevelLike;
  /** The streams' levels: INFO for stdout and WARNING for stderr by default. */
  readonly levels?: { readonly stdout?: LevelLike; readonly stderr?: LevelLike };
  /** Read each event's level, logger, fields and stack trace from its text. By default each line is one plain record. */
  readonly parse?: boolean | ParseOptions;
  /**
   * With `parse`, let every event wait up to 50 ms for further lines, as text that is relayed from another program
   * needs. By default an event is complete when its write returns, so that a hang cannot hold it back.
   */
  readonly wait?: boolean;
  /**
   * Have a small thread write a line without its end, or an error that waits for its stack trace, if this thread hangs
   * meanwhile. That covers `consoleSink` and `fileSink`, whose renderers then see such a record twice.
   */
  readonly standby?: boolean;
  /** On a terminal, show prompts, menus and spinners as they are, and record the lines that they leave behind. */
  readonly prompts?: boolean;
  /** The streams to capture; both by default. */
  readonly streams?: readonly ("stdout" | "stderr")[];
}

const STREAMS: readonly StreamName[] = ["stdout", "stderr"];

/** The reader that was written to last. */
let latest: StreamReader | undefined;

const bridge: Bridge<Settings> = {
  source: "stdio",
  install(hooks) {
    const readers = new Map<StreamName, StreamReader>();
    const hooked = new Set<StreamName>();
    const terminal = terminalOf(hooks, readers);
    const hookStreams = (): void => {
      const names = streamsOf(hooks.current()).filter((name) => !hooked.has(name));
      // Both are made first: they may share one pipe, whose mode changes as each is made.
      for (const name of names) void process[name];
      for (const name of names) {
        hooked.add(name);
        capture(name, hooks, readers, terminal);
      }
    };
    hookStreams();
    if ([...hooked].some((name) => process[name].isTTY)) {
      const onChange = (isRaw: boolean): void => {
        terminal.isRaw = isRaw;
      };
      hooks.onUnbind(watchRawMode(onChange));
    }
    hooks.onChange(hookStreams);
  },
};

/** A binding that an older copy of this package made has no such option, and takes both. */
function streamsOf(inlet: Inlet<Settings> | undefined): readonly StreamName[] {
  return inlet === undefined ? [] : (inlet.options.streams ?? STREAMS);
}

function terminalOf(hooks: Hooks<Settings>, readers: Map<StreamName, StreamReader>): Terminal {
  const terminal = new Terminal((source, lines) => {
    for (const reader of readers.values()) reader.flushEvent();
    readers.get(source)?.recordDrawn(lines);
  });
  boundTerminal().current = terminal;
  hooks.onUnbind(() => delete boundTerminal().current);
  return terminal;
}

function capture(
  name: StreamName,
  hooks: Hooks<Settings>,
  readers: Map<StreamName, StreamReader>,
  terminal: Terminal,
): void {
  const capturing = (): boolean => streamsOf(hooks.inlet()).includes(name);
  const otherName = name === "stdout" ? "stderr" : "stdout";
  /** Passes on the events that wait for further lines, the older one first. */
  const flushEvents = (): void => {
    const [own, other] = [readers.get(name), readers.get(otherName)];
    for (const reader of latest === own ? [other, own] : [own, other]) reader?.flushEvent();
  };
  /** A record from elsewhere must not overtake the waiting events. The readers' own are in order already. */
  const flushBeforeRecord = (): void => {
    if (readers.get(name)?.emitting || readers.get(otherName)?.emitting) hooks.beforeNextRecord(flushBeforeRecord);
    else flushEvents();
  };
  let exiting = false;
  const undos = divert(process[name], capturing, (chunk, print) => {
    const inlet = hooks.inlet() as Inlet<Settings>;
    let reader = readers.get(name);
    if (reader?.inlet !== inlet) {
      // What is held belongs to the binding that saw it.
      if (reader) terminal.flush();
      reader?.end();
      reader = new StreamReader(name, inlet, terminal);
      readers.set(name, reader);
    }
    // Relayed streams arrive in no certain order, so one must not cut the other's stack trace in two.
    if (inlet.options.wait) readers.get(otherName)?.flushFinished();
    else readers.get(otherName)?.flushEvent();
    latest = reader;
    reader.write(chunk, print, exiting);
    if (exiting) terminal.flush();
    if (reader.waiting) hooks.beforeNextRecord(flushBeforeRecord);
  });
  const end = (): void => {
    flushEvents();
    readers.get(name)?.end();
    terminal.flush();
  };
  const cancelAtExit = atExit(() => {
    exiting = true;
    end();
  });
  pendingText()[name] = () => {
    flushEvents();
    readers.get(name)?.flush();
  };
  for (const undo of [...undos, cancelAtExit, end, () => delete pendingText()[name]]) hooks.onUnbind(undo);
}

/**
 * Turns what is written to process.stdout or process.stderr into records, in place of printing it.
 * `encoding` is that of the bytes written, "utf8" by default. Without a sink, records go to the Logger tree.
 */
export function stdioBinder(encoding?: BufferEncoding | null, sink?: Sink | null, options: StdioOptions = {}): Binder {
  const name = encoding ?? "utf8";
  if (typeof name !== "string" || !Buffer.isEncoding(name)) {
    const given = typeof name === "string" ? `, not ${name}` : ", and then the sink";
    throw new TypeError(`stdioBinder takes an encoding first, such as "utf8" or "latin1"${given}`);
  }
  checkOptions("stdioBinder", options, ["level", "levels", "parse", "wait", "standby", "prompts", "streams"]);
  const { wait = false, standby = false, prompts = false, streams = STREAMS } = options;
  for (const [key, value] of Object.entries({ wait, standby, prompts })) {
    if (typeof value !== "boolean") throw new TypeError(`stdioBinder: ${key} must be true or false`);
  }
  if (!Array.isArray(streams) || !streams.every((stream) => STREAMS.includes(stream))) {
    throw new TypeError('stdioBinder: streams must be a list of "stdout" and "stderr"');
  }
  const levels = levelMap("stdioBinder", { stdout: Level.INFO, stderr: Level.WARNING }, options.levels);
  const parse = parseOptionsOf("stdioBinder", options.parse);
  return binder(bridge, options.level, sink, {
    encoding: name,
    levels,
    parse,
    wait,
    standby,
    prompts,
    streams: [...streams],
  });
}
