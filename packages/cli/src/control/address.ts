import { lstatSync, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The room for a socket's path is 104 bytes on macOS, and a process id and ".sock" need up to 16 of them. */
const MAX_FOLDER_BYTES = 86;

/** Where this user's sockets may be, best first. A process with another TMPDIR than ours is likely to use the last. */
export function socketFolders(): string[] {
  const folders = [tmpdir(), "/tmp"].map((base) => join(base, `logweave-${process.geteuid?.()}`));
  return [...new Set(folders)].filter((folder) => Buffer.byteLength(folder) <= MAX_FOLDER_BYTES);
}

export const socketIn = (folder: string, pid: number): string => join(folder, `${pid}.sock`);

/** On Windows, where only a pipe's owner and the administrators may write to it. */
export const pipeOf = (pid: number): string => `\\\\.\\pipe\\logweave-${pid}`;

/** Whether the folder is there, is no link, and is closed to all but this user. */
export function isPrivate(folder: string): boolean {
  const stats = lstatSync(folder, { throwIfNoEntry: false });
  return stats?.isDirectory() === true && stats.uid === process.geteuid?.() && (stats.mode & 0o077) === 0;
}

/** The address at which this process is to listen. Throws rather than use a folder that others can enter. */
export function ownAddress(): string {
  if (process.platform === "win32") return pipeOf(process.pid);
  const folder = socketFolders()[0] as string;
  try {
    mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
  if (!isPrivate(folder)) throw new Error(`${folder} must be a folder of this user's own, with mode 700`);
  return socketIn(folder, process.pid);
}
