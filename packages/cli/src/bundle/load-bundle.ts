// Every Node process of a command pays for loading the preload, and most of that time goes into compiling it. So the
// compiled code is kept in this user's private folder, as Node's own compile cache would keep it. That one is missing
// from Node 20, and would apply to the application too. This file imports no package, since each costs time.
import { isPrivate, makePrivate, privateFolders } from "../control/private-folder.ts";

type Contents = typeof import("./contents.ts");

const fs = process.getBuiltinModule("node:fs");
const { join } = process.getBuiltinModule("node:path");

/** The bundle begins with its hash, in a comment. */
const HASH_END = 18;
/** Compiled code that has not been rewritten for this long belongs to an older version, most likely. */
const STALE_MILLIS = 24 * 60 * 60 * 1000;
/** The second copy of the code is compared in pieces of this size. */
const PIECE = 64 * 1024;
const LOADED = Symbol.for("logweave.bundle");

/** Loads dist/bundle.cjs, once for each thread. Each use runs other functions, and so has its own compiled code. */
export function loadBundle(use: "run" | "register"): Contents {
  const url = new URL("./bundle.cjs", import.meta.url);
  const realm = globalThis as { [LOADED]?: Map<string, Contents> };
  if (realm[LOADED] === undefined) Object.defineProperty(realm, LOADED, { value: new Map() });
  const contents = realm[LOADED]?.get(url.href) ?? evaluate(url, use);
  realm[LOADED]?.set(url.href, contents);
  return contents;
}

function evaluate(url: URL, use: string): Contents {
  const memory = fs.readFileSync(url);
  const source = memory.toString("latin1");
  const filename = process.getBuiltinModule("node:url").fileURLToPath(url);
  // Compiled code keeps the path that it was made from, and stack traces show it. So each installed copy has its own.
  const name = `${source.slice(2, HASH_END)}-${checksum(filename)}-${use}-${process.version}-${process.arch}.code`;
  // Chosen now, before the application can change the variables.
  const folder = cacheFolder();
  const cachedData = folder === undefined ? undefined : readCompiled(folder, name, memory);
  const script = new (process.getBuiltinModule("node:vm").Script)(source, { filename, cachedData });
  const module = { exports: {} as Contents };
  script.runInThisContext()(module, process.getBuiltinModule, url.href);
  // Later, so that the functions of the set-up have been compiled too. V8 itself refuses code made under other flags.
  if (folder !== undefined && cachedData === undefined) {
    queueMicrotask(() => writeCompiled(folder, name, () => script.createCachedData()));
  }
  return module.exports;
}

/** node:crypto takes too long to load for this. */
function checksum(text: string): string {
  let sum = 0;
  for (let at = 0; at < text.length; at++) sum = (Math.imul(sum, 31) + text.charCodeAt(at)) >>> 0;
  return sum.toString(36);
}

/** As for Node's own cache, NODE_DISABLE_COMPILE_CACHE turns it off. Measuring coverage needs fresh code. */
function cacheFolder(): string | undefined {
  const { NODE_DISABLE_COMPILE_CACHE, NODE_V8_COVERAGE } = process.env;
  return NODE_DISABLE_COMPILE_CACHE || NODE_V8_COVERAGE || process.platform === "win32"
    ? undefined
    : privateFolders()[0];
}

/** Reads the code into `spare` if it fits, since touching new memory takes longer than reading. */
function readCompiled(folder: string, name: string, spare: Buffer): Buffer | undefined {
  const { O_RDONLY, O_NOFOLLOW, O_NONBLOCK } = fs.constants;
  let fd: number | undefined;
  try {
    if (!isPrivate(folder)) return undefined;
    fd = fs.openSync(join(folder, name), O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
    // Code that others can write could be anyone's. The open file is checked, since its folder may have been swapped.
    const stats = fs.fstatSync(fd);
    const isOwn = stats.isFile() && stats.uid === process.geteuid?.() && (stats.mode & 0o077) === 0;
    return isOwn && stats.size > 0 && stats.size % 2 === 0 ? readBothCopies(fd, stats.size / 2, spare) : undefined;
  } catch {
    return undefined;
  } finally {
    if (fd !== undefined) fs.closeSync(fd);
  }
}

/** V8 runs damaged code unchecked. So the file holds the code twice: comparing is quicker than loading a checksum. */
function readBothCopies(fd: number, size: number, spare: Buffer): Buffer | undefined {
  const memory = spare.length >= size + PIECE ? spare : Buffer.allocUnsafe(size + PIECE);
  if (fs.readSync(fd, memory, 0, size, 0) !== size) return undefined;
  for (let at = 0; at < size; at += PIECE) {
    const length = Math.min(PIECE, size - at);
    const isRead = fs.readSync(fd, memory, size, length, size + at) === length;
    if (!isRead || memory.compare(memory, at, at + length, size, size + length) !== 0) return undefined;
  }
  return memory.subarray(0, size);
}

function writeCompiled(folder: string, name: string, compile: () => Buffer): void {
  try {
    // A process that is left alone has compiled next to nothing.
    const setUp = Symbol.for("logweave.tree") in globalThis;
    if (!setUp || !process.getBuiltinModule("node:worker_threads").isMainThread) return;
    makePrivate(folder);
    for (const old of fs.readdirSync(folder).map((entry) => join(folder, entry))) {
      if (old.endsWith(".code") && Date.now() - fs.lstatSync(old).mtimeMs > STALE_MILLIS) fs.rmSync(old);
    }
    const code = compile();
    const draft = join(folder, `draft-${process.pid}.code`);
    try {
      fs.writeFileSync(draft, Buffer.concat([code, code]), { flag: "wx", mode: 0o600 });
      fs.renameSync(draft, join(folder, name));
    } finally {
      fs.rmSync(draft, { force: true });
    }
  } catch {
    // Without the cache, starting is merely slower.
  }
}
