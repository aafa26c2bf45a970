import type { Level } from "@logweave/core";
import { type BinderOptions, consoleArguments, copyAsPrinted, type Inlet, withoutColour } from "@logweave/core/bridge";
import { parseLine } from "@logweave/parse";
import type { Instance, Log } from "../library/types.ts";

/** A binder's options, checked. */
export interface Settings extends BinderOptions {
  /** The level of every line. */
  readonly level: Level;
}

/** One call of an instance. */
export interface Call {
  readonly instance: Instance;
  /** As `formatArgs` gets them: debug's own placeholders, such as %o, are filled. */
  readonly args: readonly unknown[];
  readonly inspectOptions: object | undefined;
  /** An Error that was the first argument, and that debug has replaced with its stack. */
  readonly leading: Error | undefined;
  /** Texts that %o and %O have made, each with what the record shows in its place. */
  readonly replacements: readonly (readonly [string, string])[];
}

/**
 * Makes the record. `written` is the application's own `log`, if that has stored the line. `text` is the line if the
 * application's code may have masked it: where it differs from debug's own, it is all that the record may show.
 */
export function emit(inlet: Inlet<Settings>, call: Call, written?: Log, text?: string): void {
  const { instance, args, inspectOptions, leading } = call;
  const { level, whole } = inlet.options;
  const name = String(instance.namespace);
  const message = text === undefined || whole ? undefined : withoutPrefix(withoutColour(text), name);
  const origin = written && { log: written };
  if (message !== undefined && message !== withoutColour(textOf(args, inspectOptions))) {
    const {
      message: content,
      fields,
      thrown,
    } = parseLine(replaced(message, call), undefined, { level: "debug", name });
    inlet.emit(level, content, { name, fields, thrown, requested: true, origin });
    return;
  }
  const first = leading?.message.replaceAll("%", args.length > 1 ? "%%" : "%") ?? replaced(args[0] as string, call);
  const { content, thrown } = consoleArguments(args.with(0, first), { whole, inspectOptions, inlet });
  const error = leading === undefined ? thrown : copyAsPrinted(leading, { printer: "none", whole });
  inlet.emit(level, content, { name, thrown: error, requested: true, origin });
}

/** The text without colours, and with what the record shows for %o and %O. */
function replaced(text: string, { replacements }: Call): string {
  let result = withoutColour(text);
  for (const [made, shown] of replacements) result = result.replaceAll(withoutColour(made), () => withoutColour(shown));
  return result;
}

/** The text that debug's own `log` makes. */
export function textOf(args: readonly unknown[], inspectOptions: object = {}): string {
  return process.getBuiltinModule("node:util").formatWithOptions(inspectOptions, ...args);
}

const DATE = /^(?:\d{4}-\d\d-\d\dT[\d:.]+Z|\w{3}, \d\d \w{3} \d{4} [\d:]+ GMT) /;

/** The text without what debug puts around a message. */
function withoutPrefix(text: string, namespace: string): string {
  const line = text.replace(/\r?\n$/, "");
  const indent = `  ${namespace} `;
  if (line.startsWith(indent)) {
    const unindented = line.slice(indent.length).replaceAll(`\n${indent}`, "\n");
    return unindented.replace(/ \+\d+(ms|[smhd])$/, "");
  }
  const undated = line.replace(DATE, "");
  return undated.startsWith(`${namespace} `) ? undated.slice(namespace.length + 1) : line;
}
