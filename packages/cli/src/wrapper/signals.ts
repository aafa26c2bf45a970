import { type ChildProcess, spawn } from "node:child_process";

const SIGNALS: readonly NodeJS.Signals[] =
  process.platform === "win32"
    ? ["SIGINT", "SIGBREAK", "SIGHUP"]
    : ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR1", "SIGUSR2", "SIGALRM", "SIGABRT"];

/** Signals that arrive this close together count as one, as when a supervisor signals each process in turn. */
const TOGETHER_MILLIS = 30;

/**
 * Keeps signals from ending the wrapper, and calls back for those that only the wrapper got. Returns the undo.
 *
 * The command shares the wrapper's process group, so Ctrl-C reaches it directly, and must not be passed on as well.
 * Node does not say who sent a signal. So an idle `cat` in the same group serves as a probe: if it has died of the
 * signal, the whole group got it, and if it still echoes, it did not.
 */
export function onOwnSignal(forward: (signal: NodeJS.Signals) => void): () => void {
  let pending: NodeJS.Signals[] = [];
  let probe: ChildProcess | undefined;
  let lastOfGroup: { signal: NodeJS.Signals; at: number } | undefined;
  let stopped = false;

  const forwardPending = (): void => {
    const signals = pending;
    pending = [];
    signals.forEach(forward);
  };
  const ask = (): void => {
    if (probe !== undefined) probe.stdin?.write("?");
    else {
      // Without a probe, the signals that a terminal sends are taken to come from it.
      if (process.getBuiltinModule("node:tty").isatty(0))
        pending = pending.filter((signal) => signal !== "SIGINT" && signal !== "SIGQUIT");
      forwardPending();
    }
  };
  const startProbe = (): void => {
    const started = spawn("/bin/sh", ["-c", "ulimit -c 0; exec cat"], { stdio: ["pipe", "pipe", "ignore"] });
    probe = started;
    started.stdin?.on("error", () => {});
    started.stdout?.on("data", forwardPending);
    started.on("error", () => {});
    started.on("close", (_, signal) => {
      probe = undefined;
      if (stopped) return;
      if (signal !== null) {
        lastOfGroup = { signal, at: performance.now() };
        pending = pending.filter((other) => other !== signal);
        startProbe();
      }
      if (pending.length > 0) ask();
    });
  };
  const listener = (signal: NodeJS.Signals): void => {
    // A Windows console sends its signals to every process that is attached to it.
    if (process.platform === "win32") return;
    if (lastOfGroup?.signal === signal && performance.now() - lastOfGroup.at < TOGETHER_MILLIS) return;
    pending.push(signal);
    setTimeout(ask, TOGETHER_MILLIS);
  };

  for (const signal of SIGNALS) process.on(signal, listener);
  // The probe cannot tell who got SIGWINCH, since it survives it. So with a terminal, it is taken to come from that.
  const resized = (): void => {
    if (![0, 1, 2].some(process.getBuiltinModule("node:tty").isatty)) forward("SIGWINCH");
  };
  process.on("SIGWINCH", resized);
  if (process.platform !== "win32") startProbe();
  return () => {
    stopped = true;
    for (const signal of SIGNALS) process.off(signal, listener);
    process.off("SIGWINCH", resized);
    probe?.stdin?.end();
  };
}

/** Ends this process as the command ended: with its status, or by its signal. */
export function endLike(status: number | null, signal: NodeJS.Signals | null): never {
  if (signal === null) process.exit(status ?? 1);
  // The last listener, so that every output has been closed.
  process.on("exit", () => {
    // Removing a listener restores the default action, also of SIGPIPE, which Node ignores.
    if (signal !== "SIGKILL") process.on(signal, () => {}).removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
  // A container's first process cannot be killed from inside. It gives the status that a shell would.
  process.exit(128 + process.getBuiltinModule("node:os").constants.signals[signal]);
}
