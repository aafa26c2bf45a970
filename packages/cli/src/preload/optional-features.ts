import { type Binding, Level, type Sink, tap } from "@logweave/core";
import { readText } from "@logweave/core/internal";
import { startControl } from "../control/server.ts";
import type { Settings } from "../options/settings.ts";
import { load } from "./load.ts";

/** Injects logging into the files that are loaded from now on, if any rule or selector asks for that. */
export function startLoggifier({ rules, selectors, config }: Settings): Binding | undefined {
  const configured = (): boolean => config !== undefined && /"loggify"\s*:/.test(readText(config));
  if (rules.length === 0 && selectors.length === 0 && !configured()) return undefined;
  return load<typeof import("@logweave/loggify")>("@logweave/loggify").registerLoggifier({ rules, selectors, config });
}

/** The ways to start the outputs beside the merged stream. Under a wrapper, only the wrapper has them. */
export function extraOutputs({ record, otlp, syslog }: Settings): (() => unknown)[] {
  const otel = () => load<typeof import("@logweave/otel")>("@logweave/otel");
  const spool = () => load<typeof import("@logweave/spool")>("@logweave/spool");
  return [
    () => otlp && tap(otel().otelSink({ url: otlp })),
    () => syslog && tap(load<typeof import("@logweave/syslog")>("@logweave/syslog").syslogSink(syslog)),
    () => record && tap(spool().flightRecorder(record), Level.FINEST),
  ];
}

/** Starts the viewer and the control socket, of which a stream has one each. Returns the viewer. */
export function startServers({ view, control }: Settings, title?: string): Sink | undefined {
  if (control) startControl();
  const viewer = view ? load<typeof import("@logweave/viewer")>("@logweave/viewer").browserSink({ title }) : undefined;
  if (viewer) tap(viewer);
  return viewer;
}
