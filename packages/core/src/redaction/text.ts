// Finds a key and its value in text, as a query string, JSON, a header or console.log puts them.

const QUOTED = ['"', "'", "`"]
  .map((quote) => {
    const run = String.raw`[^${quote}\\\n]*`;
    return String.raw`${quote}${run}(?:\\.${run})*${quote}?`;
  })
  .concat(String.raw`\\".*?(?:\\"|$)`)
  .join("|");
/** An HTTP credential is the word after this one. */
const SCHEME = "(?:Bearer|Basic) +";
/** How console.log opens an object or an array, with its class if it has one. `{0}` is a pattern's parameter. */
const OPENING = String.raw`(?:\w+(?:\(\d+\))? (?=\{)|\w+\(\d+\) )?(?:\[|\{(?!\d+[,}]))`;
const REST_OF_WORD = /[^\s&,;"'\\{}\])]*/y;
const BRACKETS = new RegExp(String.raw`${QUOTED}|[[\]{}]`, "gm");

/**
 * A function that puts the censor in place of the value of each of these keys.
 * After a bare key and a colon, the value must look like data: "bad password: too short" is prose.
 */
export function assignmentMask(names: Iterable<string>, censor: string): (text: string) => string {
  const name = `(?:${[...names].map((key) => key.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|")})`;
  const data = String.raw`(?=\\?["'\x60]|${OPENING}|${SCHEME})`;
  const label = String.raw`(?<![\w-])${name}(?:=| = |\\?["'] *(?::|=>)\s*| *[:=] *${data})`;
  const value = String.raw`(${OPENING})|${QUOTED}|(?:${SCHEME})?[^\s&,;"'{}]+`;
  const assignment = new RegExp(`(${label})(${value})`, "gim");
  return (text) => {
    let masked = "";
    let done = 0;
    assignment.lastIndex = 0;
    for (let match = assignment.exec(text); match !== null; match = assignment.exec(text)) {
      const [, key = "", found = "", opening] = match;
      const quote = /^\\?["'`]/.exec(found)?.[0] ?? "";
      masked += text.slice(done, match.index) + key + quote + censor + quote;
      done = assignment.lastIndex;
      if (opening !== undefined) {
        // A bracket may also be the mere start of a word, as in password=[a]b.
        REST_OF_WORD.lastIndex = endOfBrackets(text, done);
        REST_OF_WORD.test(text);
        done = REST_OF_WORD.lastIndex;
      }
      assignment.lastIndex = done;
    }
    return masked + text.slice(done);
  };
}

/** Where the bracket just before `from` is closed; the text's end if it never is. */
function endOfBrackets(text: string, from: number): number {
  BRACKETS.lastIndex = from;
  for (let depth = 1; depth > 0; ) {
    const [token] = BRACKETS.exec(text) ?? [];
    if (token === undefined) return text.length;
    if (token === "[" || token === "{") depth++;
    else if (token === "]" || token === "}") depth--;
  }
  return BRACKETS.lastIndex;
}
