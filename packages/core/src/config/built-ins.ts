import { SimpleFormatter } from "../formatters/simple-formatter.ts";
import { XMLFormatter } from "../formatters/xml-formatter.ts";
import { ConsoleHandler } from "../handlers/console-handler.ts";
import { FileHandler } from "../handlers/file-handler.ts";
import { MemoryHandler } from "../handlers/memory-handler.ts";
import { SocketHandler } from "../handlers/socket-handler.ts";
import { StreamHandler } from "../handlers/stream-handler.ts";
import { JsonRenderer } from "../json/json-renderer.ts";
import { LogfmtRenderer } from "../json/logfmt-renderer.ts";
import { DatadogRenderer, EcsRenderer, GcpRenderer, PinoRenderer } from "../json/service-renderers.ts";
import { HtmlRenderer } from "../render/html-renderer.ts";
import { PrettyRenderer } from "../render/pretty-renderer.ts";
import { TextRenderer } from "../render/text-renderer.ts";
import type { Kind } from "./values.ts";

export const JAVA = "java.util.logging.";

export type Role = "handler" | "formatter" | "filter";
export type Kinds = Readonly<Record<string, Kind | Role>>;

/** A class of this package that a configuration can name. */
export interface BuiltIn {
  readonly name: string;
  /** Its name in Java's format. */
  readonly fullName: string;
  readonly role: Role;
  readonly type: new (...args: never[]) => unknown;
  readonly kinds: Kinds;
  /** Its constructor's arguments, where these are not just the options. */
  readonly argumentsOf?: (options: Record<string, unknown>) => unknown[];
}

/** The options of every handler. */
export const HANDLER_KINDS: Kinds = { level: "level", filter: "filter", formatter: "formatter", encoding: "encoding" };

/** A subclass comes before its base. */
export function builtIns(): BuiltIn[] {
  const handler = (name: string, type: BuiltIn["type"], kinds: Kinds, argumentsOf?: BuiltIn["argumentsOf"]) =>
    ({
      name,
      fullName: JAVA + name,
      role: "handler",
      type,
      kinds: { ...HANDLER_KINDS, ...kinds },
      argumentsOf,
    }) as const;
  const formatter = (fullName: string, type: BuiltIn["type"], kinds: Kinds, argumentsOf?: BuiltIn["argumentsOf"]) =>
    ({ name: fullName.replace(JAVA, ""), fullName, role: "formatter", type, kinds, argumentsOf }) as const;
  const file = {
    pattern: "path",
    limit: "size",
    count: "count",
    append: "flag",
    daily: "flag",
    maxLocks: "count",
  } as const;
  const socket = { host: "text", port: "count", bufferSize: "count" } as const;
  const memory = { target: "handler", size: "count", pushLevel: "level" } as const;
  const line = { caller: "flag", hide: "texts", keys: "names", levels: "labels" } as const;
  return [
    handler("ConsoleHandler", ConsoleHandler, {}),
    handler("FileHandler", FileHandler, file, ({ pattern, ...options }) => [pattern, options]),
    handler("SocketHandler", SocketHandler, socket, ({ host, port, ...options }) => [host, port, options]),
    handler("StreamHandler", StreamHandler, {}, (options) => [undefined, options]),
    handler("MemoryHandler", MemoryHandler, memory, ({ target, ...options }) => [target, options]),
    formatter(`${JAVA}SimpleFormatter`, SimpleFormatter, { format: "format" }, (options) => [options.format]),
    formatter(`${JAVA}XMLFormatter`, XMLFormatter, { useInstant: "flag" }),
    formatter("JsonRenderer", JsonRenderer, line),
    formatter("LogfmtRenderer", LogfmtRenderer, line),
    formatter("EcsRenderer", EcsRenderer, line),
    formatter("GcpRenderer", GcpRenderer, { ...line, projectId: "text" }),
    formatter("DatadogRenderer", DatadogRenderer, line),
    formatter("PinoRenderer", PinoRenderer, line),
    formatter("PrettyRenderer", PrettyRenderer, {
      color: "flag",
      nameWidth: "size",
      width: "count",
      expand: "flag",
      caller: "flag",
      hide: "texts",
    }),
    formatter("TextRenderer", TextRenderer, { inert: "flag", hide: "texts" }),
    formatter("HtmlRenderer", HtmlRenderer, { page: "flag", inert: "flag", hide: "texts" }),
  ];
}

/** The built-in class that this one is or extends. */
export function baseOf(type: unknown): BuiltIn | undefined {
  return builtIns().find(
    (base) => base.type === type || Object.prototype.isPrototypeOf.call(base.type, type as object),
  );
}
