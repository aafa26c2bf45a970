// biome-ignore-all lint/suspicious/noControlCharactersInRegex: finding control characters is this file's job

/** Colours and cursor movements, titles and links, and the short sequences that reset a terminal or save its cursor. */
const ESCAPES = /\x1b(?:\[[0-?]{0,64}[ -/]?[@-~]|\][^\x07\x1b\n]{0,2048}(?:\x07|\x1b\\)|\([B0]|[c78=>])/g;

/** The text without a terminal's escape sequences. */
export function withoutEscapes(text: string): string {
  return text.includes("\x1b") ? text.replace(ESCAPES, "") : text;
}
