import { debugBinder } from "@logweave/bridge-debug";
import { httpBinder } from "@logweave/bridge-http";
import { log4jsBinder } from "@logweave/bridge-log4js";
import { pinoBinder } from "@logweave/bridge-pino";
import { consoleBinder, stdioBinder } from "@logweave/bridge-stdio";
import { winstonBinder } from "@logweave/bridge-winston";
import type { Binder } from "@logweave/core";
import { warn, watchCopies } from "@logweave/core/bridge";
import type { Settings } from "../options/settings.ts";

/** Binds each library's bridge as the library is loaded. Most processes use one or none. */
export function bindLibraries({ exclusive, whole, loggerField }: Settings): void {
  const options = { exclusive, whole, loggerField };
  whenLoaded(["lib/proto.js", "pino-pretty/lib/pretty.js"], () => pinoBinder(null, null, options));
  whenLoaded(["lib/winston/logger.js", "logform/format.js"], () => winstonBinder(null, null, options));
  whenLoaded(["lib/log4js.js"], () => log4jsBinder(null, null, options));
  whenLoaded(["src/node.js"], () => debugBinder(null, null, { exclusive, whole }));
}

/** The bridge finds the files that are loaded already. Another package's file of the same name only costs time. */
function whenLoaded(files: string[], binder: () => Binder): void {
  let bound = false;
  for (const file of files) {
    watchCopies(file, () => {
      if (bound) return;
      bound = true;
      binder().bind();
    });
  }
}

export function bindRequests(): void {
  httpBinder().bind();
}

/**
 * Captures what is written to stdout and stderr. Under --stderr, stdout carries a protocol, and is left alone.
 * Text that is relayed from a pipe arrives in arbitrary pieces, so there an event waits briefly for its further lines.
 */
export function bindStreams({ parse, stderr }: Settings, { relayed = false }: { relayed?: boolean } = {}): void {
  stdioBinder(null, null, {
    parse,
    prompts: true,
    wait: relayed,
    standby: !relayed,
    streams: stderr ? ["stderr"] : ["stdout", "stderr"],
  }).bind();
}

export function bindConsole({ parse, whole }: Settings): void {
  if (Object.isFrozen(console)) {
    warn("console is frozen, as by --frozen-intrinsics, so its calls get the level of stdout or stderr");
    return;
  }
  consoleBinder(null, null, { parse, fields: parse !== false, whole }).bind();
}
