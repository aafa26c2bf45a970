import { XMLFormatter } from "../formatters/xml-formatter.ts";
import { requireBoolean, requireInteger } from "../options/options.ts";
import { tryLock } from "../output/file-lock.ts";
import { cannotWrite, makeFolder } from "../output/file-output.ts";
import { Level } from "../record/level.ts";
import { configured } from "./configured.ts";
import { patternPath } from "./file-pattern.ts";
import type { HandlerOptions } from "./handler.ts";
import { refuseUnknown, withDefaults } from "./options.ts";
import { RotatingOutput } from "./rotating-output.ts";
import { connect, StreamHandler } from "./stream-handler.ts";

const MAX_COUNT = 100_000;

/** A FileHandler's settings. */
export interface FileHandlerOptions extends HandlerOptions {
  /** Bytes after which the files rotate; 0, the default, for no limit. */
  readonly limit?: number;
  /** How many files are kept, the present one included; 1 by default, and 7 with `daily`. */
  readonly count?: number;
  /** Go on in the present file, which is the default; otherwise rotate on opening. */
  readonly append?: boolean;
  /** Rotate also before the first record of each local day. */
  readonly daily?: boolean;
  /** How many unique numbers are tried before giving up; 100 by default. */
  readonly maxLocks?: number;
}

/**
 * Writes to a file or a rotating set of files, which a `.lck` file keeps to itself. ALL and an XMLFormatter by default.
 * In the pattern, `%g` is the generation, `%u` the first number that no other handler has locked, `%t` the temporary
 * folder, `%h` the home folder and `%%` a percent sign.
 */
export class FileHandler extends StreamHandler {
  readonly #unlock: () => void;

  /** Throws if the file cannot be opened. Without a pattern, the configuration gives it, and the rotation too. */
  constructor(pattern?: string, options?: FileHandlerOptions);
  constructor(pattern: string, append: boolean);
  constructor(pattern: string, limit: number, count: number, append?: boolean);
  constructor(pattern?: string, second: FileHandlerOptions | boolean | number = {}, count?: number, append?: boolean) {
    let options = second as FileHandlerOptions;
    if (typeof second === "boolean") options = { append: second };
    else if (typeof second === "number") options = { limit: second, count, append };
    super(undefined, withDefaults("FileHandler", options, Level.ALL, XMLFormatter));
    if (new.target === FileHandler)
      refuseUnknown("FileHandler", options, "limit", "count", "append", "daily", "maxLocks");
    const settings = settingsOf(pattern, options);
    const pathOf = patternPath(settings.pattern, settings.count);
    const { unique, unlock } = lock((number) => pathOf(0, number), settings.maxLocks);
    this.#unlock = unlock;
    try {
      connect(this, (framing) => {
        return new RotatingOutput({ ...settings, pathOf: (generation) => pathOf(generation, unique) }, framing);
      });
    } catch (error) {
      unlock();
      throw error;
    }
  }

  /** Writes the tail, closes the file and removes the lock, all before it returns. */
  override close(): void | Promise<void> {
    try {
      return super.close();
    } finally {
      this.#unlock();
    }
  }
}

function settingsOf(given: string | undefined, options: FileHandlerOptions) {
  const pattern = given === undefined ? (configured("FileHandler", "pattern") ?? "%h/java%u.log") : given;
  if (typeof pattern !== "string" || pattern === "") {
    throw new TypeError('FileHandler needs a pattern, such as "logs/app%g.log"');
  }
  // As in Java, the configured rotation goes with the configured pattern.
  const rotation: typeof configured = (name, key) => (given === undefined ? configured(name, key) : undefined);
  const daily = requireBoolean(options.daily ?? rotation("FileHandler", "daily") ?? false, "FileHandler's daily");
  const count = options.count ?? rotation("FileHandler", "count") ?? (daily ? 7 : 1);
  const maxLocks = options.maxLocks ?? configured("FileHandler", "maxLocks") ?? 100;
  return {
    pattern,
    daily,
    limit: requireInteger(options.limit ?? rotation("FileHandler", "limit") ?? 0, "FileHandler's limit", 0),
    count: requireInteger(count, "FileHandler's count", 1, MAX_COUNT),
    append: requireBoolean(options.append ?? configured("FileHandler", "append") ?? true, "FileHandler's append"),
    maxLocks: requireInteger(maxLocks, "FileHandler's maxLocks", 1),
  };
}

/** Locks the file of the first unique number that is free. */
function lock(pathOf: (unique: number) => string, maxLocks: number): { unique: number; unlock: () => void } {
  for (let unique = 0; unique < maxLocks; unique++) {
    const path = pathOf(unique);
    try {
      const existing = process.getBuiltinModule("node:fs").statSync(path, { throwIfNoEntry: false });
      // A device or pipe is there to be shared, and its folder is no place for a lock.
      if (existing?.isFile() === false || path.startsWith("/dev/std")) return { unique, unlock() {} };
      makeFolder(process.getBuiltinModule("node:path").dirname(path));
      const unlock = tryLock(`${path}.lck`);
      if (unlock !== undefined) return { unique, unlock };
    } catch (cause) {
      throw cannotWrite(path, cause);
    }
  }
  throw new Error(`Cannot write to ${pathOf(0)}: other handlers hold all of its ${maxLocks} locks`);
}
