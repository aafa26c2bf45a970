/** Whether a process exists. Signal 0 is not sent: it only asks. */
export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/**
 * A Linux thread's id, and the clock tick at which it started, which tells it from a later one with the same id.
 * `entry` is its folder under /proc, such as "thread-self". Undefined once it has ended, and on other systems.
 */
export function threadIdentity(entry: string): { id: number; started: string } | undefined {
  if (process.platform !== "linux") return undefined;
  try {
    const stat = process.getBuiltinModule("node:fs").readFileSync(`/proc/${entry}/stat`, "latin1");
    // The name in brackets may hold anything. The state comes after it, and the start time as the twentieth field.
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    const ended = fields[0] === "Z" || fields[0] === "X";
    return ended ? undefined : { id: Number.parseInt(stat, 10), started: `${fields[19]}` };
  } catch {
    return undefined;
  }
}
