import { membersOf, type ProcessTree, signalProcess } from "./process-tree.ts";

/** How long the wrapper waits for processes to end that it has signalled. */
const PATIENCE_MILLIS = 10_000;
const POLL_MILLIS = 50;

/**
 * A shell, such as the one that npm runs a script in, dies of a signal without passing it on. This gives the signal to
 * the processes that were left without a parent, once each, and waits for them to end.
 */
export async function signalOrphans(family: ProcessTree, signal: NodeJS.Signals): Promise<void> {
  const signalled = new Set<number>();
  const deadline = performance.now() + PATIENCE_MILLIS;
  let members = membersOf(family);
  while (members.size > 0 && performance.now() < deadline) {
    for (const [pid, parent] of members) {
      if (members.has(parent) || signalled.has(pid)) continue;
      signalled.add(pid);
      signalProcess(pid, signal);
    }
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLIS));
    members = membersOf({ ...family, pids: [...members.keys()] });
  }
}
