// The process that begins a stream shares its levels and configuration with the others through a private folder.
import { Logger } from "@logweave/core";
import { atExit, warn } from "@logweave/core/bridge";
import { exportConfiguration, onConfigurationApplied, reasonOf, tree } from "@logweave/core/internal";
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

/** The folder of the process that begins a stream. It is announced at once, and made when a descendant needs it. */
export class SharedFolder {
  readonly path: string;
  #state: "announced" | "open" | "closed" = "announced";
  #written = "";

  constructor() {
    const name = `logweave-${process.getBuiltinModule("node:crypto").randomUUID()}`;
    this.path = join(process.getBuiltinModule("node:os").tmpdir(), name);
    process.env[Inherited.folder] = this.path;
  }

  /** Makes the folder, and keeps it up to date until the process ends. True only from the call that has made it. */
  open(): boolean {
    if (this.#state !== "announced") return false;
    try {
      fs.mkdirSync(this.path, { mode: 0o700 });
    } catch (error) {
      this.#state = "closed";
      warn(`changes of level will not reach other processes: ${reasonOf(error)} (set TMPDIR to a writable folder)`);
      return false;
    }
    this.#state = "open";
    this.#update();
    tree().listeners.add(() => this.#update());
    onConfigurationApplied(() => this.#update());
    atExit(() => {
      this.#state = "closed";
      fs.rmSync(this.path, { recursive: true, force: true });
    });
    return true;
  }

  #update(): void {
    const text = JSON.stringify({ levels: levelsSet(), configuration: exportConfiguration() } satisfies SharedState);
    if (this.#state !== "open" || text === this.#written) return;
    this.#written = text;
    try {
      fs.writeFileSync(join(this.path, "next"), text);
      fs.renameSync(join(this.path, "next"), stateFile(this.path));
    } catch (error) {
      warn(`a change of levels did not reach other processes: ${reasonOf(error)}`);
    }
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

/** Whether this process has started others that follow its levels. */
export function hasFollowers(): boolean {
  const folder = process.env[Inherited.folder];
  return folder !== undefined && fs.existsSync(folder);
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
export function followLevels(folder: string): void {
  let levels = new Map<string, string>();
  const follow = (): void => {
    const state = readState(folder);
    if (state === undefined) return;
    const before = levels;
    levels = new Map(Object.entries(state.levels));
    try {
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
