const DEPENDENCIES = /[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/g;
const BUILT_IN = /[ (]node:[\w/]+:\d/;
/** The packages that one line names. */
const MAX_NAMES = 3;

/** Whether a line is a frame of a stack trace. */
export function isFrame(line: string): boolean {
  return line.startsWith("    at ");
}

/** Whether a line is a frame, or stands for several. */
export function isFrameOrFold(line: string): boolean {
  return isFrame(line) || line.startsWith("    ... ");
}

/**
 * The lines, with each run of frames in dependencies or in Node itself as one line that counts them and names the packages.
 * The first frame of a stack stays, since it tells where the error was made.
 */
export function foldFrames(lines: readonly string[]): string[] {
  const folded: string[] = [];
  for (let start = 0; start < lines.length; ) {
    const names = new Set<string>();
    let end = start;
    if (isFrame(lines[start - 1] ?? "")) {
      for (let name = packageOf(lines[end]); name !== undefined; name = packageOf(lines[++end])) names.add(name);
    }
    if (end - start < 2) folded.push(lines[start++] as string);
    else {
      const named = [...names].slice(0, MAX_NAMES).join(", ") + (names.size > MAX_NAMES ? " and others" : "");
      folded.push(`    ... ${end - start} frames in ${named}`);
      start = end;
    }
  }
  return folded;
}

/** The package in which a frame lies, or "node"; undefined for the application's own frame, or any other line. */
function packageOf(line: string | undefined): string | undefined {
  // util.inspect begins an error's properties at the end of its last frame.
  if (line === undefined || !isFrame(line) || line.endsWith("{")) return undefined;
  if (!line.includes("node_modules")) return BUILT_IN.test(line) ? "node" : undefined;
  return Array.from(line.matchAll(DEPENDENCIES)).at(-1)?.[1];
}
