import { put } from "../event/event.ts";
import { jsonValue } from "./json.ts";

const ENTRY = /^ {4}([^\s:"]+): (.*)$/;

/** The fields that pino-pretty lists under a message, one `key: JSON` at a time. Undefined if the lines are anything else. */
export function listedFields(lines: readonly string[]): Record<string, unknown> | undefined {
  const entries: [key: string, lines: string[]][] = [];
  for (const line of lines) {
    const entry = ENTRY.exec(line);
    if (entry !== null) entries.push([entry[1] as string, [entry[2] as string]]);
    else if (entries.length > 0 && line.startsWith("    ")) entries.at(-1)?.[1].push(line);
    else return undefined;
  }
  const fields: Record<string, unknown> = {};
  for (const [key, valueLines] of entries) {
    const value = jsonValue(withQuotedStacks(valueLines));
    if (value === undefined || Object.hasOwn(fields, key)) return undefined;
    put(fields, key, value);
  }
  return fields;
}

/** pino-pretty breaks the JSON to print a stack as indented lines. This mends it. */
function withQuotedStacks(lines: readonly string[]): string {
  let json = "";
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as string;
    json += line;
    if (line.trim() !== '"stack":') continue;
    const margin = " ".repeat(line.indexOf('"') + 4);
    const stack: string[] = [];
    while (lines[index + 1]?.startsWith(margin)) stack.push((lines[++index] as string).slice(margin.length));
    json += JSON.stringify(stack.join("\n")) + (lines[index + 1]?.trim().startsWith('"') ? "," : "");
  }
  return json;
}
