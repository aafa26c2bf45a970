import { patch } from "@logweave/core/bridge";
import { standardOutput } from "@logweave/core/internal";
import type { Settings } from "../options/settings.ts";
import { redactedError } from "./uncaught.ts";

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
 * own `write`, so that their text is captured, and pm2's functions get what logweave prints. A stream that is not
 * captured gets pm2's function as usual.
 */
export function writeIntoPm2Log({ stdio, stderr }: Settings): void {
  for (const name of ["stdout", "stderr"] as const) {
    const stream = process[name];
    const captured = stdio && !(stderr && name === "stdout");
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
        standardOutput(name).redirect?.(write.bind(stream));
        Object.defineProperty(stream, "write", { value: captured ? original : write, writable: true });
        if (name === "stdout") redactCrashes();
      },
    });
  }
}

/**
 * pm2's listeners write an uncaught error straight into the error log, so they get a redacted copy. pm2 adds the two
 * right after it has hooked stdout, and before it loads the application.
 */
function redactCrashes(): void {
  const awaited = new Set(["uncaughtException", "unhandledRejection"]);
  const undo = patch(process, "on", (on) => (event: string, listener: (...args: unknown[]) => void) => {
    if (!awaited.delete(event)) return on.call(process, event, listener);
    if (awaited.size === 0) undo();
    const redacting = (thrown: unknown, ...rest: unknown[]): void => listener(redactedError(thrown), ...rest);
    // pm2 looks for its own function in `listeners()`, which goes by this property.
    return on.call(process, event, Object.assign(redacting, { listener }));
  });
}
