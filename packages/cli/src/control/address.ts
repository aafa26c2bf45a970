import { join } from "node:path";
import { makePrivate, privateFolders } from "./private-folder.ts";

export const socketIn = (folder: string, pid: number): string => join(folder, `${pid}.sock`);

/** On Windows, where only a pipe's owner and the administrators may write to it. */
export const pipeOf = (pid: number): string => `\\\\.\\pipe\\logweave-${pid}`;

/** The address at which this process is to listen. Throws rather than use a folder that others can enter. */
export function ownAddress(): string {
  if (process.platform === "win32") return pipeOf(process.pid);
  const folder = privateFolders()[0] as string;
  makePrivate(folder);
  return socketIn(folder, process.pid);
}
