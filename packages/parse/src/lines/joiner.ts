import { withoutEscapes } from "../event/escapes.ts";
import { addField, copyOf, type ParsedEvent } from "../event/event.ts";
import type { Settings } from "../event/options.ts";
import { colouredDebugName } from "../prefix/debug-lines.ts";
import { isSentence } from "../prefix/find-level.ts";
import { launcherTag } from "../prefix/launcher-tag.ts";
import * as shapes from "../stacks/shapes.ts";
import { jsonObject } from "../structured/json.ts";
import {
  type Block,
  expectsMore,
  hasAlignedLevel,
  isOpen,
  isReport,
  looksContinued,
  mayStartTrace,
  stateAfter,
  stateAtStart,
  surelyContinues,
} from "./continuation.ts";
import { jsonHead, readHead } from "./first-line.ts";
import { eventStart } from "./look-back.ts";
import { readEvent } from "./parse-line.ts";
import { prefixedDetail, prefixedFrame } from "./repeated-prefix.ts";

/** An event ends after this many lines or characters, and the next line starts another. */
const MAX_LINES = 10_000;
const MAX_CHARACTERS = 1_000_000;
/** Lines at the margin that an error's message may have before its first frame. */
const MAX_HELD = 50;
const SENTENCE_IN_TRACE = /^(?:Unhandled exception|Stack trace:|Require stack:)/;

/**
 * Joins lines into events. Most lines show at once whether they continue the one before. An error's first line does
 * not: only a frame shows that it starts a trace. So the blocks around it are held, and merged when a frame arrives.
 */
export class Joiner {
  readonly #onEvent: (event: ParsedEvent) => void;
  readonly #settings: Settings;
  #held: Block[] = [];
  #gap = 0;

  constructor(onEvent: (event: ParsedEvent) => void, settings: Settings) {
    this.#onEvent = onEvent;
    this.#settings = settings;
  }

  /** The oldest block that waits for further lines. */
  get waiting(): object | undefined {
    return this.#held[0];
  }

  /** Takes one line, without its line break. */
  add(raw: string): void {
    if (raw.charCodeAt(0) === 123 && this.#settings.patterns.length === 0 && this.#addJson(raw)) return;
    // Files that were joined by `cat` may each start with a byte order mark.
    const line = withoutEscapes(raw.charCodeAt(0) === 0xfeff ? raw.slice(1) : raw).trimEnd();
    if (raw === line && this.#addSentence(line)) return;
    const first = line.charCodeAt(0);
    const debugName = raw.length === line.length ? undefined : colouredDebugName(raw);
    const launcher = first === 123 || first === 32 ? undefined : launcherTag(line);
    const tag = debugName ?? launcher?.name;
    const text = debugName === undefined ? (launcher?.rest ?? line) : line.slice(debugName.length + 3);
    const block = this.#held.at(-1);
    const sameWriter = block !== undefined && (tag === undefined || tag === block.tag);
    // A launcher puts its tag, with the space after it, before blank lines too.
    if (line === "" || (text === "" && (launcher?.certain || (sameWriter && raw.endsWith(" "))))) {
      this.#gap++;
      return;
    }
    const gap = this.#gap;
    this.#gap = 0;
    const fits =
      sameWriter && block.state !== "ended" && block.lines.length < MAX_LINES && block.characters < MAX_CHARACTERS;
    if (fits && (first !== 123 || isReport(block)) && this.#continues(block, text, gap, debugName !== undefined))
      return;
    const head = readHead(line, raw, this.#settings);
    const frame = fits && gap === 0 ? prefixedFrame(block, head, text) : undefined;
    if (frame !== undefined && this.#continues(block as Block, frame, gap, false)) return;
    const detail = fits && gap === 0 ? prefixedDetail(block, head, text) : undefined;
    if (detail !== undefined) {
      if (detail === "") this.#gap++;
      else append(block as Block, detail, 0);
      return;
    }
    const isPlain = head === undefined || (tag !== undefined && head.event.level === undefined && !head.structured);
    if (fits && isPlain && looksContinued(block, text, gap)) {
      append(block, text, gap);
      return;
    }
    const state = stateAtStart(text, head);
    this.#start({ head, lines: [line], tag, first: text, gap, state, characters: line.length }, isPlain);
  }

  /** Passes on all that is held. */
  flush(): void {
    this.#release(this.#held.length);
  }

  /** Passes on all that is held, unless a trace is likely to follow or is visibly unfinished. Gives whether it waits. */
  flushFinished(): boolean {
    const last = this.#held.at(-1);
    if (last !== undefined && expectsMore(last)) return true;
    this.flush();
    return false;
  }

  /** The events that `flush` would pass on. */
  peek(): ParsedEvent[] {
    // Reading an event completes its head, which has to stay as it is for further lines.
    return this.#held.map(({ head, ...block }) =>
      this.#read({ ...block, head: head && { ...head, event: copyOf(head.event) } }),
    );
  }

  /** The short way for a line that is JSON from end to end, and so has no colours and continues nothing. */
  #addJson(line: string): boolean {
    const json = jsonObject(line);
    if (json === undefined) return false;
    this.#gap = 0;
    this.flush();
    this.#onEvent(readEvent(jsonHead(json, this.#settings), [line], this.#settings));
    return true;
  }

  /** The short way for the usual plain line: a sentence after a line that nothing is expected to follow. */
  #addSentence(line: string): boolean {
    const block = this.#held[0];
    const isSettled = block === undefined || (this.#held.length === 1 && isFinished(block));
    if (!isSettled || this.#settings.patterns.length > 0 || !isSentence(line) || SENTENCE_IN_TRACE.test(line))
      return false;
    this.#held.push({
      head: undefined,
      lines: [line],
      tag: undefined,
      first: line,
      gap: this.#gap,
      state: "text",
      characters: line.length,
    });
    this.#gap = 0;
    this.#release(this.#held.length - 1);
    return true;
  }

  /** Adds the line to the last block if it is surely part of it. */
  #continues(block: Block, text: string, gap: number, isDebug: boolean): boolean {
    if (isDebug) {
      // debug ends a message with the time since its last.
      if (/ \+\d+\w{1,2}$/.test((block.lines.at(-1) as string).slice(-20))) return false;
    } else if (this.#mergeBack(text)) {
      append(this.#held.at(-1) as Block, text, gap);
      if (shapes.CARET.test(text)) (this.#held.at(-1) as Block).state = "crash";
      return true;
    } else if (!surelyContinues(block, text, gap)) {
      // Members of a dump may look like log lines, as `  error: 'x',` does.
      const isMember = isOpen(block) || (/^ {4}/.test(text) && block.head !== undefined) || /^\s+[a-z]\w*: /.test(text);
      if (!(isMember && looksContinued(block, text, gap)) || hasAlignedLevel(block, text)) return false;
    }
    append(block, text, gap);
    return true;
  }

  /** If this line shows that held blocks are one event, merges them. */
  #mergeBack(text: string): boolean {
    const held = this.#held;
    const start = eventStart(held, text);
    if (start < 0) return false;
    const [target, ...others] = held.splice(start) as [Block, ...Block[]];
    for (const other of others) {
      other.lines.forEach((line, index) => {
        // Only the target's own tag is kept elsewhere, so another stays in its line.
        if (index === 0) append(target, other.tag === target.tag ? other.first : line, other.gap);
        else append(target, line, 0);
      });
    }
    held.push(target);
    this.#release(held.length - 1);
    return true;
  }

  #start(block: Block, isPlain: boolean): void {
    const held = this.#held;
    const previous = held.at(-1);
    if (block.head?.structured && block.first.charCodeAt(0) === 123) {
      // A line of JSON is complete.
      this.flush();
      this.#emit(block);
      return;
    }
    const afterPlace = previous !== undefined && shapes.CRASH_PLACE.test(previous.first);
    const inMessage =
      isPlain &&
      held.length < MAX_HELD &&
      held.some((each) => each.state === "header" || each.state === "raised" || expectsMore(each));
    const keep = inMessage ? held.length : previous !== undefined && (afterPlace || mayStartTrace(block)) ? 1 : 0;
    held.push(block);
    this.#release(held.length - 1 - keep);
  }

  /** One at a time, so that a listener that throws, or that writes again, finds the rest still held. */
  #release(count: number): void {
    for (let left = count; left > 0; left--) {
      const block = this.#held.shift();
      if (block !== undefined) this.#emit(block);
    }
  }

  #emit(block: Block): void {
    this.#onEvent(this.#read(block));
  }

  #read({ head, lines, tag, first }: Block): ParsedEvent {
    // The lines of a trace or dump under one tag show that the tag is a launcher's.
    const isRelayed = head === undefined && tag !== undefined && lines.length > 1;
    const event = readEvent(head, isRelayed ? lines.with(0, first) : lines, this.#settings);
    if (isRelayed) addField(event, "tag", tag);
    return event;
  }
}

function isFinished(block: Block): boolean {
  return block.state === "text" && !expectsMore(block) && !isReport(block) && !shapes.CRASH_PLACE.test(block.first);
}

function append(block: Block, line: string, gap: number): void {
  block.state = stateAfter(block, line);
  for (let blank = Math.min(gap, 2); blank > 0; blank--) block.lines.push("");
  block.lines.push(line);
  block.characters += line.length;
}
