// The process that begins a stream shares its levels and configuration with the others through a private folder.
import { Logger } from "@logweave/core";
import { atExit, reasonOf, tree, warn } from "@logweave/core/internal";
import { Inherited } from "../preload/inheritance.ts";

const fs = process.getBuiltinModule("node:fs");
const { join } = process.getBuiltinModule("node:path");

/** How often a descendant looks for changes. */
export const POLL_MILLIS = 100;

/** What the folder's file holds. */
export interface SharedState {
  /** The names of the levels that are set, by logger. */
  readonly levels: Readonly<Record<string, string>>;
  readonly configuration?: string;
}

const stateFile = (folder: string): string => join(folder, "state.json");

/** Makes the folder, announces it, and keeps it up to date until the process ends. Undefined if it cannot be made. */
export function shareState(configuration: () => string | undefined): string | undefined {
  let folder: string;
  try {
    folder = fs.mkdtempSync(join(process.getBuiltinModule("node:os").tmpdir(), "logweave-"));
  } catch (error) {
    warn(`changes of level will not reach other processes: ${reasonOf(error)} (set TMPDIR to a writable folder)`);
    return undefined;
  }
  let written = "";
  const update = (): void => {
    const text = JSON.stringify({ levels: levelsSet(), configuration: configuration() } satisfies SharedState);
    if (text === written) return;
    written = text;
    fs.writeFileSync(join(folder, "next"), text);
    fs.renameSync(join(folder, "next"), stateFile(folder));
  };
  update();
  // A configuration's levels change before the configuration counts as applied.
  const listener = (): void => process.nextTick(() => tree().listeners.has(listener) && attempt(update));
  tree().listeners.add(listener);
  atExit(() => {
    tree().listeners.delete(listener);
    fs.rmSync(folder, { recursive: true, force: true });
  });
  process.env[Inherited.folder] = folder;
  return folder;
}

function attempt(update: () => void): void {
  try {
    update();
  } catch (error) {
    warn(`a change of levels did not reach other processes: ${reasonOf(error)}`);
  }
}

function levelsSet(): Record<string, string> {
  const entries = tree()
    .kept()
    .flatMap(({ name }) => {
      // The root's default is no choice: unlike a chosen INFO, it does not hold back bridged libraries.
      const level =
        name === null || (name === "" && !tree().rootLevelChosen) ? null : Logger.getLogger(name).getLevel();
      return level === null ? [] : [[name, level.name]];
    });
  return Object.fromEntries(entries);
}

/** Undefined once the process that shared it has ended. */
export function readState(folder: string): SharedState | undefined {
  try {
    return JSON.parse(fs.readFileSync(stateFile(folder), "utf8"));
  } catch {
    return undefined;
  }
}

/** Applies the shared levels, now and as they change. A level that this process has set stays until that one changes. */
export function followState(folder: string, onConfiguration: (configuration: string | undefined) => void): void {
  let levels = new Map<string, string>();
  const follow = (): void => {
    const state = readState(folder);
    if (state === undefined) return;
    const before = levels;
    levels = new Map(Object.entries(state.levels));
    try {
      onConfiguration(state.configuration);
      for (const name of new Set([...before.keys(), ...levels.keys()])) {
        if (before.get(name) !== levels.get(name)) Logger.getLogger(name).setLevel(levels.get(name) ?? null);
      }
    } catch (error) {
      warn(`process ${process.pid} did not follow a change of levels: ${reasonOf(error)}`);
    }
  };
  follow();
  // Reading a small file this often costs next to nothing, and works on every system.
  process.getBuiltinModule("node:timers").setInterval(follow, POLL_MILLIS).unref();
}
