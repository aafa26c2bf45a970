import { posix } from "node:path";
import remapping from "@jridgewell/remapping";
import type { Layer } from "../rules/precedence.ts";
import { visitValue } from "./expressions.ts";
import { type Link, LOGGIFIED, visitModule } from "./module.ts";
import { SourceFile } from "./source-file.ts";
import { visitStatements } from "./statements.ts";
import { Weaver } from "./weaver.ts";

export interface Job {
  readonly source: string;
  /** With forward slashes. It names the loggers, and its extension tells the language. */
  readonly path: string;
  readonly layers: Layer;
  readonly link: (file: SourceFile) => Link;
  /** The source's own source map, as JSON, if it was itself generated. */
  readonly map?: string | undefined;
}

export interface Rewritten {
  readonly code: string;
  readonly points: number;
  /** The source map as JSON. It leads to the job's source, called `name`, or through the job's map to the original. */
  map(name?: string): string;
}

/** Injects logging. Undefined if the source is loggified already, or has nothing to change. */
export function rewrite({ source, path, layers, link, map }: Job): Rewritten | undefined {
  if (LOGGIFIED.test(source)) return undefined;
  const file = new SourceFile(source, path, map);
  const weaver = new Weaver(file, layers, { value: visitValue, statements: visitStatements });
  visitModule(weaver, link(file));
  const { text } = weaver.edits;
  if (weaver.points.length === 0 && !weaver.edits.hasBlanks) return undefined;
  const code = text.toString();
  file.check(code);
  return {
    code,
    points: weaver.points.length,
    map(name = posix.basename(path.replaceAll("!", "/"))) {
      const own = text.generateMap({ source: name, includeContent: true, hires: "boundary" }).toString();
      return map === undefined ? own : remapping([own, map], () => null).toString();
    },
  };
}
