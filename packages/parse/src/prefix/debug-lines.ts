// biome-ignore-all lint/suspicious/noControlCharactersInRegex: the colours are what tells these lines from others

// The lines of the `debug` package and of `util.debuglog` have no level, only a name.
import { Level } from "@logweave/core";
import { addField, type Draft, draftOf } from "../event/event.ts";
import { levelWord } from "../event/levels.ts";

const COLOURED_DEBUG = /^ {2}\x1b\[3(?:\d|8;5;\d{1,3});1m([^\s\x1b]{1,200}) \x1b\[0m/;
const PLAIN_DEBUG =
  /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z|[A-Z][a-z]{2}, \d\d \w{3} \d{4} [\d:]{8} GMT) ([A-Za-z@][\w@./:*-]{0,200}[\w*]) /;
const DEBUGLOG = /^([A-Z][A-Z\d_.-]{0,60}) (\d{1,7}): /;
const NODE_SECTIONS = /^(?:NET|HTTP2?|TLS|STREAM|MODULE|ESM|TIMER|WORKER|CHILD_PROCESS|CLUSTER|FS|DGRAM|SOURCE_MAP)$/;

/** The name in a coloured line of `debug`, which repeats it on every line of a message. */
export function colouredDebugName(raw: string): string | undefined {
  return COLOURED_DEBUG.exec(raw)?.[1];
}

/** The event of such a line. `raw` is the line with its colours. */
export function debugEvent(line: string, raw: string): Draft | undefined {
  const coloured = raw === line ? undefined : colouredDebugName(raw);
  if (coloured !== undefined) return requested(line.slice(coloured.length + 3), coloured);
  const plain = PLAIN_DEBUG.exec(line);
  if (plain !== null) {
    const [prefix, time = "", name = ""] = plain;
    const rest = line.slice(prefix.length);
    // Other loggers start with such a time too, so the word must have a namespace's colon or be named in DEBUG.
    const isNamespace = /^[^:]+(?::[A-Za-z_][^:]*)+$/.test(name) && !name.includes("/", name.indexOf(":"));
    const isOther =
      levelWord(name.split(":", 1)[0] as string) !== undefined ||
      (/^(?:- |\| |\[)?[A-Z]{4,8}\b[\s\]:]/.test(rest) && levelWord(/[A-Z]+/.exec(rest)?.[0] ?? "") !== undefined);
    if (isOther || !(isNamespace || (!/^[A-Z]|^std(?:out|err)$/.test(name) && isSwitchedOn("DEBUG", name))))
      return undefined;
    return requested(rest, name, Date.parse(time));
  }
  const debuglog = DEBUGLOG.exec(line);
  if (debuglog === null) return undefined;
  const [prefix, section = "", digits] = debuglog;
  const pid = Number(digits);
  // "HTTP 404: Not Found" and "ERROR 1045: Access denied" have the same shape.
  if (levelWord(section) !== undefined && pid !== globalThis.process?.pid) return undefined;
  const isStatus = section === "HTTP" && pid >= 100 && pid < 600 && pid !== globalThis.process?.pid;
  if (
    isStatus ||
    !(NODE_SECTIONS.test(section) || isSwitchedOn("NODE_DEBUG", section) || raw.includes(`\x1b[33m${pid}\x1b`))
  )
    return undefined;
  const event = requested(line.slice(prefix.length), section.toLowerCase());
  addField(event, "pid", pid);
  return event;
}

function requested(message: string, name: string, millis?: number): Draft {
  return { ...draftOf(message, Level.FINE, name, millis), requested: true };
}

/** Whether the variable lists the name, perhaps with wildcards. */
function isSwitchedOn(variable: string, name: string): boolean {
  const wanted = name.toLowerCase();
  return (globalThis.process?.env[variable] ?? "")
    .toLowerCase()
    .split(/[\s,]+/)
    .some((pattern) => {
      const [start = "", ...rest] = pattern.split("*");
      return rest.length === 0 ? wanted === start : wanted.startsWith(start) && wanted.endsWith(rest.at(-1) as string);
    });
}
