import { type Binder, Level, type LevelLike, type Sink } from "@logweave/core";
import { type Bridge, binder, type Inlet, type LevelMap, levelMap } from "@logweave/core/bridge";
import { atExit, requireOptions } from "@logweave/core/internal";
import { divert } from "./divert.ts";
import { LineSplitter } from "./line-splitter.ts";
import { unfinishedLines } from "./unfinished-lines.ts";

/** Options of {@link stdioBinder}. */
export interface StdioOptions {
  /** Lines below this level are left out. */
  readonly level?: LevelLike;
  /** The streams' levels: INFO for stdout and WARNING for stderr by default. */
  readonly levels?: { readonly stdout?: LevelLike; readonly stderr?: LevelLike };
}

interface Settings {
  readonly encoding: BufferEncoding;
  readonly levels: LevelMap;
}

const bridge: Bridge<Settings> = {
  source: "stdio",
  install(hooks) {
    for (const source of ["stdout", "stderr"] as const) {
      // An unfinished line goes to the binding that saw it, even after that has ended.
      let inlet: Inlet<Settings> | undefined;
      const lines = new LineSplitter((line) =>
        inlet?.emit(inlet.options.levels.get(source) as Level, line, { source }),
      );
      const undos = divert(process[source], (chunk) => {
        const taker = hooks.inlet();
        if (taker === undefined) return false;
        inlet = taker;
        lines.write(chunk, taker.options.encoding);
        return true;
      });
      unfinishedLines()[source] = () => lines.release();
      undos.push(() => delete unfinishedLines()[source]);
      for (const undo of [...undos, atExit(() => lines.end()), () => lines.end()]) hooks.onUnbind(undo);
    }
  },
};

/**
 * Turns each line written to process.stdout or process.stderr into a record, in place of printing it.
 * `encoding` is that of the bytes written, "utf8" by default. Without a sink, records go to the Logger tree.
 */
export function stdioBinder(encoding?: BufferEncoding | null, sink?: Sink | null, options: StdioOptions = {}): Binder {
  const name = encoding ?? "utf8";
  if (typeof name !== "string" || !Buffer.isEncoding(name)) {
    const given = typeof name === "string" ? `, not ${name}` : ", and then the sink";
    throw new TypeError(`stdioBinder takes an encoding first, such as "utf8" or "latin1"${given}`);
  }
  requireOptions(options, "stdioBinder", ["level", "levels"]);
  const levels = levelMap("stdioBinder", { stdout: Level.INFO, stderr: Level.WARNING }, options.levels);
  return binder(bridge, options.level, sink, { encoding: name, levels });
}
