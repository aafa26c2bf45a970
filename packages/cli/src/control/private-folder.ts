// This user's folder for control sockets and compiled code.
const { lstatSync, mkdirSync } = process.getBuiltinModule("node:fs");
const { join } = process.getBuiltinModule("node:path");

/** The room for a socket's path is 104 bytes on macOS, and a process id and ".sock" need up to 16 of them. */
const MAX_FOLDER_BYTES = 86;

/** Where the folder may be, best first. A process with another TMPDIR than ours is likely to use the last. */
export function privateFolders(): string[] {
  // As `os.tmpdir()` has it, without the time for loading that module.
  const { TMPDIR, TMP, TEMP } = process.env;
  const bases = [TMPDIR || TMP || TEMP || "/tmp", "/tmp"];
  const folders = bases.map((base) => join(base, `logweave-${process.geteuid?.()}`));
  return [...new Set(folders)].filter((folder) => Buffer.byteLength(folder) <= MAX_FOLDER_BYTES);
}

/** Whether the folder is there, is no link, and is closed to all but this user. Never true on Windows. */
export function isPrivate(folder: string): boolean {
  const stats = lstatSync(folder, { throwIfNoEntry: false });
  return stats?.isDirectory() === true && stats.uid === process.geteuid?.() && (stats.mode & 0o077) === 0;
}

/** Makes the folder if need be. Throws rather than accept one that others can enter. */
export function makePrivate(folder: string): void {
  try {
    mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
  if (!isPrivate(folder)) throw new Error(`${folder} must be a folder of this user's own, with mode 700`);
}
