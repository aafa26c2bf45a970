// Running a Console only to intercept its line costs more than all the rest of a call. While nobody could tell the
// difference, the bridge leaves it out.

import { isOutputHooked } from "@logweave/core/bridge";
import type { Info, Transport } from "../library/types.ts";

/** The `log` of each copy's Console, as it was when the copy was found. */
const stockLogs = new WeakSet<object>();
let unannounced: [Transport, Info][] = [];

export function noteConsoleClass(type: { prototype?: Transport } | undefined): void {
  if (typeof type?.prototype?.log === "function") stockLogs.add(type.prototype.log);
}

/** Whether this is winston's own Console, and it writes straight to a stream that nobody has hooked. */
export const isQuietConsole = (transport: Transport): boolean =>
  stockLogs.has(transport.log as object) && !transport.forceConsole && !isOutputHooked();

/** Does the rest of what a Console's `log` does. Applications wait for this event before they exit. */
export function emitLogged(transport: Transport, info: Info): void {
  if (unannounced.push([transport, info]) > 1) return;
  setImmediate(() => {
    const all = unannounced;
    unannounced = [];
    for (const [one, logged] of all) one.emit("logged", logged);
  });
}
