export type { KnownParts, ParsedEvent } from "./event/event.ts";
export type { ParseOptions } from "./event/options.ts";
export { LineParser, type LineParserOptions } from "./lines/line-parser.ts";
export { parseLine } from "./lines/parse-line.ts";
