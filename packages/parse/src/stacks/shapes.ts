// What the lines of stack traces look like. Every expression is anchored, and none has two ways to match the same text.

/** A call in a trace of JavaScript, Java, .NET, Rust, Ruby or PHP, or in a native one. */
const FRAME =
  /^(?:\s+at (?:.*(?::\d+\)?|:line \d+|[)\]>])(?: ?[{,]| \{.*\})?|\S*[^\s.])$|\t+\.\.\. \d+ (?:more|common frames omitted)$|\s+from \S.*:\d+:in |#\d+ (?:\/|\{main\}|\[internal|[A-Z]:\\)| {0,4}\d{1,3}: 0x[\da-f]+ )/;
const GO_FRAME = /^\t\S.*\.(?:go|s):\d+(?: \+0x[\da-f]+)?(?: fp=.*)?$/;
const PYTHON_FRAME = /^[\s|>]+File ".*", line \d+/;

/** A sentence that wraps before "at", and ends in a bracket with no line number. */
const WRAPPED_SENTENCE = /^\s+at (?:[a-z\d]{1,30} ){2}[a-z\d].*[^\d][)\]>]$/;

/** Longer lines are no frames, which bounds the cost of asking. */
const MAX_FRAME = 4000;

/** Whether the line is one call of a stack trace, in any language but Python. */
export function isFrame(line: string): boolean {
  if (line.length > MAX_FRAME) return false;
  return FRAME.test(line) ? !WRAPPED_SENTENCE.test(line) : GO_FRAME.test(line) || /^\s+at \S.*:\d+\)? \S+=/.test(line);
}

/** Whether the line is a call in a trace that Ruby's Logger prints, which is not indented. */
export const isRubyFrame = (line: string): boolean =>
  line.endsWith("'") && line.length <= MAX_FRAME && /^\S+:\d+:in [`'][^']+'$/.test(line);

/** Whether the line is the place of a call in Go, which follows a line with the function's name. */
export const isGoPlace = (line: string): boolean => line.length <= MAX_FRAME && GO_FRAME.test(line);

/** Whether the line is the place of a call in Python. */
export const isPythonFrame = (line: string): boolean => line.length <= MAX_FRAME && PYTHON_FRAME.test(line);

/** A line of quoted source, or the marks under one, behind a gutter such as `> 12 |`. */
export const QUOTED_SOURCE: RegExp = /^(?:[ >]{0,12}\d{1,7} [|│](?: |$)| {2,20}[|│╵] {1,2000}[~^])/;

/** The name of an error's class, perhaps with its package. */
export const ERROR_NAME: string = String.raw`(?:[\w$]{1,60}(?:\.|\\|::)){0,12}(?:[A-Z][\w$]{0,80})?(?:Error|Exception|Throwable)(?:\$\w{1,60})?`;

/** The first line of an error: what a runtime says before it, its name, Node's code, and its message. */
export const HEADER: RegExp = new RegExp(
  String.raw`^\s{0,40}(Exception in thread "[^"]{0,200}" |Unhandled [Ee]xception[.:] |Uncaught |PHP Fatal error: {1,2}Uncaught )?` +
    String.raw`(${ERROR_NAME})(?: \[([\w.-]{1,80})\]| \([\w-]{1,20}\))?(?::(?: |$)|$)`,
);
/** An error's first line that follows other text. */
export const INLINE_HEADER: RegExp = new RegExp(String.raw`(?<=\s)${ERROR_NAME}(?: \[[\w.-]{1,80}\])?(?:: |$)`);
/** A first line that only the frames after it show to be an error's, as that of a class named `NotFound`. */
export const LOOSE_HEADER: RegExp =
  /^\s{0,40}((?:[a-z_$][\w$]{0,60}\.){0,12}[A-Z][\w$]{0,80})(?: \[([\w.-]{1,80})\])?: /;

/** The first line of Python's trace, or of the box that rich draws around one. */
export const TRACEBACK: RegExp =
  /^(?:(?: {2}\+ Exception Group )?Traceback \(most recent call last\):|╭─+ Traceback \(most recent call last\) ─+╮)$/;
/** What Python prints between an exception and the next that it led to. */
export const PYTHON_CHAIN: RegExp =
  /^(?:During handling of the above exception|The above exception was the direct cause)/;
/** Python's last line: the class of the exception, and its message. */
export const PYTHON_EXCEPTION: RegExp = /^(?: {2}\| )?([A-Za-z_][\w.<>]{0,200})(?:: |:?$)/;

/** tslog's first line of an error, above the line "error stack:". */
export const TSLOG_HEADER: RegExp = /^ (\w{0,80}Error) {2}(?! )/;
export const GO_PANIC: RegExp = /^(panic|fatal error): /;
export const GOROUTINE: RegExp = /^goroutine \d+ (?:gp=.{0,80})?\[.{1,200}\]:$/;
export const RUST_PANIC: RegExp = /^thread '.{1,200}' (?:\(\d+\) )?panicked at /;
/** Ruby's first line: the place, the message, and the class in parentheses. */
export const RUBY_HEADER: RegExp = /^(?:\S{1,400}:\d+:in [`'][^']{1,200}': )?(.*) \(([A-Z][\w:]{0,200})\)$/;
export const RUBY_CRASH: RegExp = /^\S{1,400}:\d+:in [`'][^']{1,200}': /;
/** Python reports a syntax error in the main script by this line, with no "Traceback" above it. */
export const PYTHON_SOURCE: RegExp = /^ {2}File ".{1,1000}", line \d+$/;

/** Node begins its report of a crash with the place, the source line and a caret, and ends it with its version. */
export const CRASH_PLACE: RegExp =
  /^(?:file:\/\/|\/|[A-Za-z]:\\|node:|\[eval\d*\]|\[stdin\]|<anonymous_script>|evalmachine).{0,1000}:\d+$/;
export const CARET: RegExp = /^\s*\^+$/;
export const NODE_VERSION: RegExp = /^Node\.js (v\d+\.\d+\.\d+\S*)$/;
