import { standardOutput } from "@logweave/core/internal";

/** Whether pm2 has started this process to run an application. */
export function isUnderPm2(): boolean {
  const { pm_id, pm2_env } = process.env;
  return (pm_id ?? pm2_env) !== undefined && /[\\/]ProcessContainer(Fork)?\.js$/.test(process.argv[1] ?? "");
}

/** Whether this is a worker of pm2's cluster mode, which shares its descriptors with pm2 itself. */
export function isInPm2Cluster(): boolean {
  return isUnderPm2() && process.argv[1]?.endsWith("ProcessContainer.js") === true;
}

/** In cluster mode, pm2 sets the application's variables only after the preload has run. This sets logweave's now. */
export function readPm2Variables(): void {
  try {
    for (const [name, value] of Object.entries(JSON.parse(process.env.pm2_env ?? "{}"))) {
      if (/^LOGWEAVE_(?!PARENT_)/.test(name)) process.env[name] = String(value);
    }
  } catch {
    // The variable is not what pm2 writes, so it holds no options.
  }
}

/**
 * In cluster mode, pm2 fills the application's log by replacing `write` on stdout and stderr. The streams keep their
 * own `write`, so that their text is captured, and pm2's function for stdout gets the records.
 * With `capture` false, the streams get pm2's functions as usual.
 */
export function writeIntoPm2Log(capture: boolean): void {
  for (const stream of [process.stdout, process.stderr]) {
    let original = stream.write;
    Object.defineProperty(stream, "write", {
      configurable: true,
      get: () => original,
      set(write) {
        // pm2 unpacks the application's variables before it hooks the streams. An earlier hook is someone else's.
        if (process.env.pm_out_log_path === undefined) {
          original = write;
          return;
        }
        if (stream === process.stdout) standardOutput("stdout").redirect?.(write.bind(stream));
        Object.defineProperty(stream, "write", { value: capture ? original : write, writable: true });
      },
    });
  }
}
