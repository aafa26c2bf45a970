import { PrintedLine, type Sight } from "@logweave/core/internal";

const INSPECT = Symbol.for("nodejs.util.inspect.custom");

export function jsonForm(value: object): unknown {
  const { toJSON } = value as { toJSON?: unknown };
  return typeof toJSON === "function" ? toJSON.call(value) : value;
}

/** For a call that no format of the application's has looked at. */
export const PLAIN: Sight = { formOf: jsonForm, screened: false };
/** The same, where the line may be util.inspect's, from which classes hide their secrets in another way. */
export const INSPECTED: Sight = {
  formOf: (value) => (INSPECT in value ? process.getBuiltinModule("node:util").inspect(value) : jsonForm(value)),
  screened: false,
};

/**
 * For a call that formats of the application's may have masked. They cannot be counted on to have seen an Error's
 * message, which is not enumerable, so that is safe only if the line shows it or they have `approved` it.
 */
export function screened(line: unknown, approved: string | undefined): Sight {
  const vouches = (message: string): boolean =>
    message === approved || new PrintedLine(String(line ?? "")).take(message);
  return { formOf: jsonForm, screened: true, vouches };
}
