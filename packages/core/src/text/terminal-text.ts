// biome-ignore-all lint/suspicious/noControlCharactersInRegex: finding control characters is this file's job

const COLOUR = /\x1b\[[\d;:]*m/g;
/** All that can move the cursor, start an escape sequence, break a line or reorder text. Tabs are harmless. */
const CONTROL = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/;

/** The text without its colour codes. */
export function withoutColour(text: string): string {
  return text.includes("\x1b") ? text.replace(COLOUR, "") : text;
}

function escapeControl(control: string): string {
  if (control === "\n") return "\\n";
  if (control === "\r") return "\\r";
  const code = control.charCodeAt(0);
  return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
}

/** Whether the text has a line break, or anything else that {@link singleLine} would change. */
export function hasControls(text: string): boolean {
  return CONTROL.test(text);
}

/** The text on one line: colour codes are removed, and other control characters are spelled out. */
export function singleLine(text: string): string {
  // Nearly all text has nothing to change, and testing is several times cheaper than replacing.
  return CONTROL.test(text) ? withoutColour(text).replace(new RegExp(CONTROL, "g"), escapeControl) : text;
}

/** Like {@link singleLine}, but line breaks stay, and each further line is indented so that it cannot pass for a record. */
export function continued(text: string): string {
  if (!text.includes("\n")) return singleLine(text);
  return text
    .split(/\r?\n/)
    .map(singleLine)
    .map((line, index) => (index === 0 || line.startsWith("    at ") ? line : `    ${line}`))
    .join("\n");
}
