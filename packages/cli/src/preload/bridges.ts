import { consoleBinder, stdioBinder } from "@logweave/bridge-stdio";
import type { Binder } from "@logweave/core";
import { watchCopies } from "@logweave/core/bridge";
import { warn } from "@logweave/core/internal";
import type { Settings } from "../options/settings.ts";
import { load } from "./load.ts";

/** Binds each library's bridge as the library is loaded. Most processes use one or none, and start faster for it. */
export function bindLibraries({ exclusive, whole, loggerField }: Settings): void {
  const options = { exclusive, ...(whole && { whole }), ...(loggerField && { loggerField }) };
  whenLoaded(["lib/proto.js"], () =>
    load<typeof import("@logweave/bridge-pino")>("@logweave/bridge-pino").pinoBinder(null, null, options),
  );
  whenLoaded(["lib/winston/logger.js", "logform/format.js"], () =>
    load<typeof import("@logweave/bridge-winston")>("@logweave/bridge-winston").winstonBinder(null, null, options),
  );
  whenLoaded(["lib/log4js.js"], () =>
    load<typeof import("@logweave/bridge-log4js")>("@logweave/bridge-log4js").log4jsBinder(null, null, options),
  );
  whenLoaded(["src/node.js"], () =>
    load<typeof import("@logweave/bridge-debug")>("@logweave/bridge-debug").debugBinder(null, null, {
      exclusive,
      ...(whole && { whole }),
    }),
  );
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
  load<typeof import("@logweave/bridge-http")>("@logweave/bridge-http").httpBinder().bind();
}

/**
 * Captures what is written to stdout and stderr. Under --stderr, stdout carries a protocol, and is left alone.
 * Text that is relayed from a pipe arrives in arbitrary pieces, so there an event waits briefly for its further lines.
 */
export function bindStreams({ parse, stderr }: Settings, { relayed = false } = {}): void {
  stdioBinder(null, null, {
    parse,
    prompts: true,
    wait: relayed,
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
