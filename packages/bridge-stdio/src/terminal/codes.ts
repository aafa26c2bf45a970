// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these are what a terminal acts on

/** A control sequence, a command such as a title or a link, another escape, or a control character but tab and LF. */
const CODE = /(\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)|\x1b[ -/]*[0-~]|\r(?!\n)|[\x07\x08])/;
/** Colours and links belong to the text. */
const STYLE = /^\x1b(?:\[[\d;:]*m|\]8;)/;
const STYLES = /\x1b\[[\d;:]*m|\x1b\]8;[^\x07\x1b\n]*(?:\x07|\x1b\\)/g;
const CUT_CODE = /\x1b(?:\[[0-?]{0,32})?$/;
const REDRAWS = /\x1b(?:\[[\d;]*[AFHf]|[78M]|\[[su]|\[\?(?:25l|1049h|2026h))/;

export const ERASE_LINE = "\x1b[K";
export const HIDE_CURSOR = "\x1b[?25l";
export const SHOW_CURSOR = "\x1b[?25h";
export const ENTER_FULL_SCREEN = "\x1b[?1049h";
export const LEAVE_FULL_SCREEN = "\x1b[?1049l";

/** Splits at the codes that act on the terminal. Even items are text, which may be empty, and odd items are codes. */
export function splitAtCodes(text: string): string[] {
  const items = [""];
  for (const [index, item] of text.split(CODE).entries()) {
    if (index % 2 === 0 || STYLE.test(item)) items[items.length - 1] += item;
    else items.push(item, "");
  }
  return items;
}

export const withoutStyles = (text: string): string => text.replace(STYLES, "");

/** The start of a code whose rest is yet to be written, or "". */
export const cutCodeOf = (text: string): string => CUT_CODE.exec(text.slice(-34))?.[0] ?? "";

/** Whether the text hides the cursor, moves it up or to a fixed place, saves that place, or announces a frame. */
export const redraws = (text: string): boolean => REDRAWS.test(text);

/** The last character of a code, which names it, and its first two numbers. Those that are left out are 0. */
export function readCode(code: string): [name: string, first: number, second: number] {
  const [, first, second, name] = /^\x1b\[(\d*);?(\d*)([@-~])$/.exec(code) ?? [];
  return name === undefined ? [code, 0, 0] : [name, Number(first), Number(second)];
}
