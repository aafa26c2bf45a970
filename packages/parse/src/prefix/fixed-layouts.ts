// The few layouts that the general rules cannot read, because their parts run together or the level is no word.
import { Level } from "@logweave/core";
import { addField, type Draft, draftOf } from "../event/event.ts";
import { LETTERS, levelWord, syslogLevel } from "../event/levels.ts";
import { timeOf } from "../event/time-values.ts";
import { timeAt } from "../event/times.ts";
import { stringEnd, unquote } from "../structured/literal.ts";

type Groups = Record<string, string | undefined>;

interface Layout {
  /** Matches the prefix. The groups `time` and `name` give those parts, and any other but `level` gives a field. */
  readonly pattern: RegExp;
  readonly level: (text: string) => Level | undefined;
  /** Rewrites the time in a form that the general rules read. */
  readonly time?: (text: string) => string;
  readonly finish?: (event: Draft) => void;
}

const REDIS: Readonly<Record<string, Level>> = {
  ".": Level.FINE,
  "-": Level.FINE,
  "*": Level.INFO,
  "#": Level.WARNING,
};
const byWord = (word: string): Level | undefined => (word === "fail" ? Level.SEVERE : levelWord(word)?.level);
const byPriority = (text: string): Level | undefined => (text === "" ? undefined : syslogLevel(Number(text) % 8));
const byLetter = (letter: string): Level | undefined => LETTERS[letter];

const LAYOUTS: readonly Layout[] = [
  // Python's basicConfig
  { pattern: /^(?<level>DEBUG|INFO|WARNING|ERROR|CRITICAL):(?<name>[\w.-]{1,200}):/, level: byWord },
  // klog and glog
  {
    pattern: /^(?<level>[IWEF])(?<time>\d{4}(?:\d{4})? \d\d:\d\d:\d\d\.\d+) +(?<pid>\d+) (?<caller>[^\s\]]+)\] ?/,
    level: byLetter,
    finish: unquoteMessage,
  },
  // Android's logcat
  {
    pattern:
      /^(?:(?<time>\d\d-\d\d [\d:.]{12}) )?(?<level>[VDIWEF])\/(?<name>[A-Za-z][\w.$-]{1,100}) {0,20}(?:\( {0,6}(?<pid>\d+)\))?: /,
    level: byLetter,
  },
  // ESP-IDF, with the milliseconds since the start
  { pattern: /^(?<level>[VDIWE]) \((?<uptime>\d+)\) (?<name>[\w.-]{1,100}): /, level: byLetter },
  // Chromium and Electron
  {
    pattern:
      /^\[(?:(?<pid>\d+):(?:(?<thread>\d+):)?)?(?<time>\d{4}\/\d{6}\.\d+):(?<level>[A-Z]+)\d?:(?<caller>[^\s\]]{1,200})\] /,
    level: byWord,
    time: (text) => text.replace(/\/(\d\d)(\d\d)/, " $1:$2:"),
  },
  // GLib, where CRITICAL is a failed check that the program survives
  {
    pattern:
      /^(?:\*\* )?\((?<program>[^\s:]{1,100}):(?<pid>\d+)\): (?:(?<name>[\w-]{1,100})-)?(?<level>ERROR|CRITICAL|WARNING|DEBUG)(?: \*\*)?: (?:(?<time>[\d:.]{12}): )?/,
    level: (word) => (word === "CRITICAL" ? Level.SEVERE : byWord(word)),
  },
  // apt
  { pattern: /^(?<level>[EW]): (?=[A-Z][a-z]* [a-z])/, level: byLetter },
  // Ruby's Logger
  {
    pattern:
      /^(?<level>[DIWEFA]), \[(?<time>[\dT:.-]{19,29}) ?#(?<pid>\d+)\] +[A-Z]+ -- (?<name>[^\s:]{0,99}(?:::\w+){0,9}): ?/,
    level: byLetter,
  },
  // .NET, whose message is on the next line
  {
    pattern:
      /^(?:(?<time>[\d:./TZ -]{8,30}) )?(?<level>trce|dbug|info|warn|fail|crit): (?<name>[\w.+`<>]{1,200})\[(?<eventId>\d+)\](?: |$)/,
    level: byWord,
  },
  // Redis
  {
    pattern: /^(?<pid>\d+):(?<role>[MSCX]) (?<time>\d\d \w{3} (?:\d{4} )?[\d:.]{8,12}) (?<level>[.*#-]) /,
    level: (mark) => REDIS[mark],
  },
  // Syslog as RFC 5424 has it, and in the older form of files and of journalctl
  {
    pattern:
      /^<(?<level>\d{1,3})>1 (?<time>\S+) (?<hostname>\S+) (?<name>\S+) (?<pid>\S+) (?<msgid>\S+) (?:-(?: \ufeff?|$))?/,
    level: byPriority,
  },
  {
    pattern:
      /^(?:<(?<level>\d{1,3})>)?(?<time>[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d|\d{4}-\d\d-\d\dT[\d:.]{8,15}[+-]\d\d:?\d\d) (?<hostname>(?![A-Z]+ )[\w.-]{1,100}) (?<name>[\w./@()-]{1,100})(?: ?\[(?<pid>\d+)\])?: /,
    level: byPriority,
  },
  // Erlang's reports, whose message is on the next line
  {
    pattern: /^=(?<level>[A-Z]{4,10}) REPORT==== (?<time>\d\d?-\w{3}-\d{4}::[\d:.]{8,15}(?: UTC)?) ===$/,
    level: (word) => (word === "CRASH" || word === "SUPERVISOR" ? Level.SEVERE : (byWord(word) ?? Level.INFO)),
    time: (text) => text.replace("::", " "),
  },
  // A test runner's heading over what a test has logged
  {
    pattern: /^ {2,4}(?<name>console)\.(?<level>log|info|debug|warn|error)$/,
    level: byWord,
  },
  // systemd's prefix for a service's lines
  { pattern: /^<(?<level>[0-7])>/, level: byPriority },
  // Node's warnings
  {
    pattern: /^\((?<name>node):(?<pid>\d+)\) (?:\[(?<code>[\w-]{1,80})\] )?(?=\w*(?:Warning|Error)\b)/,
    level: () => Level.WARNING,
  },
  // The last words of V8 and other runtimes
  { pattern: /^(?:FATAL ERROR|Fatal error): +/, level: () => Level.FATAL },
  // PHP's errors
  {
    pattern: /^(?:\[(?<time>[^\]]{20,40})\] )?PHP (?<level>Fatal|Parse|Deprecated)(?: error)?: +/,
    level: (word) => (word === "Deprecated" ? Level.WARNING : Level.FATAL),
  },
];

/** True of every line that one of the layouts matches, and of few others. */
const MAY_MATCH =
  /^(?:[<(\d]|=[A-Z]|\[\d+[-:/]\d{0,9}[A-Z:/.]|\*\* \(|[A-Z](?:[A-Z\d,/:]| \()|[A-Z][a-z]{2} [ \d]\d|[a-z]{4}: |Fatal e| {2,4}console)/;

/** The event of a line in one of these layouts. */
export function fixedLayoutEvent(line: string): Draft | undefined {
  if (!MAY_MATCH.test(line)) return undefined;
  for (const layout of LAYOUTS) {
    const match = layout.pattern.exec(line);
    if (match === null) continue;
    const { level = "", time = "-", name, ...fields }: Groups = match.groups ?? {};
    const millis = time === "-" ? undefined : timeOf(layout.time?.(time) ?? time);
    if ((time !== "-" && millis === undefined) || levelWord(fields.hostname ?? "") !== undefined) continue;
    const event = draftOf(
      line.slice(match[0].length),
      layout.level(level),
      name === "-" ? undefined : name || undefined,
      millis,
    );
    for (const [key, text] of Object.entries(fields)) {
      if (text !== undefined && text !== "-") addField(event, key, /^\d{1,15}$/.test(text) ? Number(text) : text);
    }
    layout.finish?.(event);
    return event;
  }
  return undefined;
}

/** klog quotes the message of a structured call. */
function unquoteMessage(event: Draft): void {
  const { message } = event;
  const end = message.startsWith('"') ? stringEnd(message, 0) : -1;
  if (end > 0 && /^(?: \S+=|$)/.test(message.substr(end, 200)))
    event.message = unquote(message, 0, end) + message.slice(end);
}

/** The first of the two lines of java.util.logging: the time, the class and the method. */
export function julHeading(line: string): Draft | undefined {
  const time = /^[A-Z][a-z]{2} \d\d?, \d{4} /.test(line) ? timeAt(line, 0) : undefined;
  const source = time === undefined ? null : /^ ([\w.$]+)(?: ([\w$<>]+))?$/.exec(line.slice(time.end));
  if (source === null) return undefined;
  const event = draftOf("", undefined, source[1], time?.millis);
  if (source[2] !== undefined) addField(event, "method", source[2]);
  return event;
}

/** The second line of java.util.logging. */
export const JUL_LEVEL: RegExp = /^(SEVERE|WARNING|INFO|CONFIG|FINE|FINER|FINEST): ?/;
