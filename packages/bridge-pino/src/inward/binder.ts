import type { Binder, LevelLike, Sink } from "@logweave/core";
import { binder, type Hooks, watchCopies } from "@logweave/core/bridge";
import { requireInclude } from "@logweave/core/internal";
import { findSlot, type Pino } from "../library/insides.ts";
import { levelTranslator } from "../library/levels.ts";
import type { Settings } from "./capture.ts";
import { hookCopy } from "./copy.ts";
import { watchTransports } from "./transport-watch.ts";

/** The options of {@link pinoBinder}. */
export interface PinoOptions {
  /** Also stop pino's own files, streams and transports. */
  readonly exclusive?: boolean;
  /** Levels for pino's level names, such as `{ audit: "WARNING" }`. */
  readonly levels?: Readonly<Record<string, LevelLike>>;
  /** pino itself, or its loggers: for a bundled copy, and for loggers made before `bind()` that the tree is to drive. */
  readonly include?: readonly unknown[];
}

/** Captures every copy of pino, from `level` up, into the sink or else the Logger tree. It does not load pino. */
export function pinoBinder(level?: LevelLike | null, sink?: Sink | null, options: PinoOptions = {}): Binder {
  const isPino = (item: unknown): boolean => factoryOf(item) !== undefined || findSlot(item, "write") !== undefined;
  return binder({ source: "pino", install }, level, sink, {
    include: requireInclude("pinoBinder", options, isPino, "pino itself or a pino logger"),
    exclusive: options.exclusive === true,
    levelOf: levelTranslator("pinoBinder", options.levels),
  });
}

type Factory = (options: object, destination: object) => Pino;

/** The function `pino`, from itself or its module. */
function factoryOf(item: unknown): Factory | undefined {
  const factory = typeof item === "function" ? item : (item as { default?: unknown } | undefined)?.default;
  return typeof factory === "function" && "multistream" in factory ? (factory as unknown as Factory) : undefined;
}

function install(hooks: Hooks<Settings>): void {
  const copies = new Map<Pino, (logger: Pino) => void>();
  const hook = (prototype: Pino): ((logger: Pino) => void) => {
    const meet = copies.get(prototype) ?? hookCopy(prototype, hooks);
    copies.set(prototype, meet);
    return meet;
  };
  hooks.onUnbind(
    watchCopies("lib/proto.js", (exports) => {
      // Other packages have a file of this name too, and theirs must not be called.
      if (typeof exports !== "function" || !/^function ?\(\) ?\{\s*return Object\.create\(/.test(String(exports)))
        return;
      const prototype: Pino = Object.getPrototypeOf(exports());
      if (prototype?.constructor?.name === "Pino") hook(prototype);
    }),
  );
  hooks.onUnbind(watchCopies("thread-stream/index.js", (exports) => hooks.onUnbind(watchTransports(exports))));

  const included = new Set<unknown>();
  const include = (): void => {
    for (const item of hooks.current()?.options.include ?? []) {
      if (included.has(item)) continue;
      included.add(item);
      const logger = factoryOf(item)?.({}, { write() {} }) ?? (item as Pino);
      const prototype = findSlot(logger, "setLevel")?.owner ?? findSlot(logger, "write")?.owner;
      if (prototype !== undefined) hook(prototype)(logger);
    }
  };
  include();
  hooks.onChange(include);
}
