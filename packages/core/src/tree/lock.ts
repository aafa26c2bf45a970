import { shared } from "../process/shared.ts";
import { tree } from "./tree.ts";

/** Proof of having locked the configuration. */
export interface ConfigurationKey {
  /** Runs a synchronous action that may change the configuration. */
  use<T>(action: () => T): T;
  /** Lets anyone change the configuration again. The key is then spent. */
  unlock(): void;
}

/** Runs an action with the rights that some code had when it asked for this. */
export type RunPrivileged = <T>(action: () => T) => T;

interface Lock {
  key: ConfigurationKey | undefined;
  /** How many privileged actions are running. */
  depth: number;
}

const state = (): Lock => shared<Lock>("lock", () => ({ key: undefined, depth: 0 }));

/** Runs an action that the lock does not stop, such as carrying out a configuration that was already accepted. */
export function privileged<T>(action: () => T): T {
  const lock = state();
  lock.depth++;
  try {
    return action();
  } finally {
    lock.depth--;
  }
}

/** For work done later on the caller's behalf: it has the key only if the caller has it now. */
export function presentRights(): RunPrivileged {
  const { key, depth } = state();
  return key !== undefined && depth > 0 ? key.use : (action) => action();
}

export function takeLock(): ConfigurationKey {
  const lock = state();
  if (lock.key !== undefined) throw refusal("it is already locked");
  const key: ConfigurationKey = {
    use: (action) => (lock.key === key ? privileged(action) : action()),
    unlock() {
      if (lock.key === key) lock.key = undefined;
    },
  };
  lock.key = key;
  tree().checkAccess = () => {
    if (lock.key !== undefined && lock.depth === 0) throw refusal("the application has locked it");
  };
  return key;
}

function refusal(reason: string): Error {
  return Object.assign(new Error(`The logging configuration cannot be changed: ${reason}`), { name: "SecurityError" });
}
