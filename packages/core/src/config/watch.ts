import { ConfigurationError } from "../files/configuration-error.ts";
import { readText } from "../files/text-file.ts";
import { type Binding, binding } from "../process/binding.ts";
import { reasonOf, warn } from "../process/faults.ts";
import { presentRights } from "../tree/lock.ts";
import { activeConfiguration } from "./active-configuration.ts";
import { apply, identityOf } from "./apply.ts";
import type { ConfigurationLayers } from "./configuration.ts";
import { configure } from "./configure.ts";
import { fileOf, planOfText } from "./source.ts";

const POLL_MILLIS = 200;

/**
 * Like `configure`, then applies each edit of the file until `unbind()`. A bad edit is reported on stderr and changes
 * nothing. Watching does not keep the process alive.
 */
export function watchConfiguration(path: string | URL, layers: ConfigurationLayers = {}): Binding {
  const file = fileOf(path);
  if (file === undefined) throw new TypeError("watchConfiguration needs the path of a file");
  const version = versionOf(file);
  configure(path, layers);
  return watch(file, version);
}

/**
 * Follows the path by polling. Unlike the system's events, that survives saving by rename, replaced folders and links,
 * and network disks. `version` is from before the file was read, so that no edit falls between the two.
 */
export function watch(file: string, version: string): Binding {
  const { setInterval, clearInterval } = process.getBuiltinModule("node:timers");
  const { watchers } = activeConfiguration();
  const withRights = presentRights();
  let applied = version;
  let seen = version;
  const timer = setInterval(() => {
    const before = seen;
    seen = versionOf(file);
    // A file that changed since the last look may be half written.
    if (seen !== before || seen === applied) return;
    applied = seen;
    try {
      withRights(() => reload(file, seen));
    } catch (error) {
      warn(`${error instanceof ConfigurationError ? "" : `${file}: `}${reasonOf(error)} (the edit was not applied)`);
    }
  }, POLL_MILLIS).unref();
  const watcher = binding(() => {
    clearInterval(timer);
    if (watchers.get(file) === watcher) watchers.delete(file);
  });
  watchers.get(file)?.unbind();
  watchers.set(file, watcher);
  return watcher;
}

export const NO_FILE = "";

/** Changes whenever the file does. A pipe, which can be read only once, has no versions. */
export function versionOf(file: string): string {
  try {
    const stats = process.getBuiltinModule("node:fs").statSync(file, { bigint: true });
    return stats.isFile() ? [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join() : NO_FILE;
  } catch {
    return NO_FILE;
  }
}

function reload(file: string, version: string): void {
  if (version === NO_FILE) throw new ConfigurationError({ file }, "the file has gone");
  const text = readText(file);
  // A shell empties a file as soon as a command starts that will fill it.
  if (text === "") throw new ConfigurationError({ file }, "the file is empty");
  const { tolerated } = activeConfiguration();
  apply(planOfText(text, file), { tolerates: (problem) => tolerated.has(identityOf(problem)) });
}
