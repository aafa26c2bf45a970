import { readText } from "../files/text-file.ts";
import { ConfigValue } from "./config-value.ts";
import { fileOf, jsonOf } from "./source.ts";

/** What a configuration holds for the Loggifier. */
export interface LoggifySection {
  readonly rules: readonly string[];
  readonly selectors: readonly string[];
}

/**
 * Reads the `loggify` key alone, of a file that is named as for `configure`. Undefined for Java properties, which have
 * no place for it. What a check throws for a rule or a selector becomes a ConfigurationError with its line.
 */
export function readLoggifySection(
  source: string | URL,
  checks: Record<keyof LoggifySection, (text: string) => unknown>,
): LoggifySection | undefined {
  const file = fileOf(source);
  const json = jsonOf(file === undefined ? String(source) : readText(file), file);
  if (json === undefined) return undefined;
  const section = new ConfigValue(json.value, "", { file, lines: json.lines }).members().get("loggify");
  const lists = section?.members(["rules", "selectors"]);
  const read = (key: keyof LoggifySection): string[] =>
    (lists?.get(key)?.items() ?? []).map((item) => {
      const text = item.as<string>("text");
      item.checked(() => checks[key](text));
      return text;
    });
  return { rules: read("rules"), selectors: read("selectors") };
}
