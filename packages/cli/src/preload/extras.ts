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

/** The ways to start what the options ask for beside the merged stream. Servers run on a process's main thread only. */
export function extrasOf(settings: Settings, mainThread: boolean): (() => unknown)[] {
  const { rules, selectors, config, record, otlp, view, control } = settings;
  const loggify = () => load<typeof import("@logweave/loggify")>("@logweave/loggify");
  const otel = () => load<typeof import("@logweave/otel")>("@logweave/otel");
  const spool = () => load<typeof import("@logweave/spool")>("@logweave/spool");
  const viewer = () => load<typeof import("@logweave/viewer")>("@logweave/viewer");
  const injects = () => rules.length > 0 || selectors.length > 0 || hasRules(config);
  return [
    () => injects() && loggify().registerLoggifier({ rules, selectors, config }),
    () => otlp && tap(otel().otelSink({ url: otlp })),
    () => record && tap(spool().flightRecorder(record), Level.FINEST),
    () => mainThread && view && tap(viewer().browserSink()),
    () => mainThread && control && load<typeof import("../control.ts")>("./control.js").startControl(),
  ];
}
