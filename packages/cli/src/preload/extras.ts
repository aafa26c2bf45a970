import { Level, tap } from "@logweave/core";
import { readText } from "@logweave/core/internal";
import type { Settings } from "../options/settings.ts";

/** Loads a package synchronously, and only when its option is given. */
function load<T>(specifier: string): T {
  return process.getBuiltinModule("node:module").createRequire(import.meta.url)(specifier);
}

/** Only a configuration that speaks of the Loggifier has it loaded. */
function hasRules(config: string | undefined): boolean {
  return config !== undefined && /"loggify"\s*:/.test(readText(config));
}

/** Starts what the options ask for beside the merged stream. Servers run on a process's main thread only. */
export function startExtras(settings: Settings, mainThread: boolean): void {
  const { rules, selectors, config, record, otlp } = settings;
  if (rules.length > 0 || selectors.length > 0 || hasRules(config)) {
    load<typeof import("@logweave/loggify")>("@logweave/loggify").registerLoggifier({ rules, selectors, config });
  }
  if (otlp !== undefined) tap(load<typeof import("@logweave/otel")>("@logweave/otel").otelSink({ url: otlp }));
  if (record !== undefined) {
    tap(load<typeof import("@logweave/spool")>("@logweave/spool").flightRecorder(record), Level.FINEST);
  }
  if (!mainThread) return;
  if (settings.view) tap(load<typeof import("@logweave/viewer")>("@logweave/viewer").browserSink());
  if (settings.control) load<typeof import("../control.ts")>("./control.js").startControl();
}
