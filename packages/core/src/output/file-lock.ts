import { atExit } from "../process/exit.ts";
import { isRunning, threadIdentity } from "../process/liveness.ts";

// Node cannot ask the system for a lock that dies with its process. So a lock is a file that names its owner, and
// whoever finds it checks that the owner still lives.

const HEARTBEAT_MILLIS = 10_000;
/** An owner that cannot be looked up is taken for dead when its lock has not been touched for this long. */
const SILENCE_MILLIS = 60_000;

interface Owner {
  host: string;
  pid: number;
  /** On Linux, the thread's id and when it started, which tell it from a later one with the same ids. */
  task?: string;
  started?: string;
}

const fs = (): typeof import("node:fs") => process.getBuiltinModule("node:fs");

/** Takes the lock file, unless a living owner holds it. Returns the release, which also runs at exit. */
export function tryLock(path: string): (() => void) | undefined {
  const mine = `${JSON.stringify(self())}\n`;
  const taken = exclusively(`${path}.claim`, () => {
    if (isHeld(path)) return false;
    fs().rmSync(path, { force: true });
    fs().writeFileSync(path, mine, { flag: "wx" });
    return true;
  });
  if (!taken) return undefined;
  const timers = process.getBuiltinModule("node:timers");
  const touch = (): void => fs().utimesSync(path, new Date(), new Date());
  const heartbeat = timers.setInterval(() => quietly(touch), HEARTBEAT_MILLIS).unref();
  let held = true;
  const release = (): void => {
    timers.clearInterval(heartbeat);
    cancelAtExit();
    if (held) quietly(() => fs().readFileSync(path, "utf8") === mine && fs().unlinkSync(path));
    held = false;
  };
  const cancelAtExit = atExit(release);
  return release;
}

/** Keeps two starting processes from both replacing one dead lock. Whoever comes second can count on finding it held. */
function exclusively(claim: string, action: () => boolean): boolean {
  if (ageOf(claim) > HEARTBEAT_MILLIS) fs().rmSync(claim, { force: true });
  try {
    fs().writeFileSync(claim, "", { flag: "wx" });
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    throw error;
  }
  try {
    return action();
  } finally {
    fs().rmSync(claim, { force: true });
  }
}

function isHeld(path: string): boolean {
  let owner: Partial<Owner> | null;
  try {
    owner = JSON.parse(fs().readFileSync(path, "utf8"));
  } catch (error) {
    // A lock that names nobody is what a killed JVM leaves. One that we may not read is another user's.
    return !(error instanceof SyntaxError) && codeOf(error) !== "ENOENT";
  }
  if (typeof owner?.pid !== "number" || owner.pid <= 0) return false;
  if (owner.host === hostname()) {
    if (!isRunning(owner.pid)) return false;
    if (owner.started !== undefined && fs().existsSync(`/proc/${owner.pid}/stat`)) {
      return startOf(`${owner.pid}/task/${owner.task}`) === owner.started;
    }
  }
  return ageOf(path) < SILENCE_MILLIS;
}

function self(): Owner {
  const [pid, , task] = quietly(() => fs().readlinkSync("/proc/thread-self").split("/")) ?? [];
  const owner = { host: hostname(), pid: process.pid };
  // A /proc that belongs to another namespace of process ids is of no use.
  return Number(pid) === process.pid ? { ...owner, task, started: startOf("thread-self") } : owner;
}

/** The boot and clock tick at which a Linux thread started; undefined once it has ended, even if nobody has reaped it. */
function startOf(entry: string): string | undefined {
  const thread = threadIdentity(entry);
  return (
    thread && `${quietly(() => fs().readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim())}/${thread.started}`
  );
}

/** Milliseconds since a file was touched; NaN if there is none. */
function ageOf(path: string): number {
  return Date.now() - (quietly(() => fs().statSync(path).mtimeMs) ?? Number.NaN);
}

const hostname = (): string => process.getBuiltinModule("node:os").hostname();

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

function quietly<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
