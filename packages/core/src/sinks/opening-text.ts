import type { FileOutput } from "../output/file-output.ts";
import type { Renderer } from "../render/renderer.ts";

/**
 * What a renderer writes first: its head in an empty file, and in one that ends in the middle of a record, its repair
 * or a line break. A Formatter decides on its own line ends, so nothing can be told from them.
 */
export function openingText(renderer: Renderer<string>, file: FileOutput): string {
  const size = file.size();
  if (size === 0) return renderer.getHead?.() ?? "";
  if (renderer.getRepair === undefined && "format" in renderer) return "";
  return file.endsInHalfALine() ? (renderer.getRepair?.() ?? "\n") : "";
}
