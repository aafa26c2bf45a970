import { readdirSync } from "node:fs";
import { connect } from "node:net";
import { pipeOf, socketIn } from "./address.ts";
import { isPrivate, privateFolders } from "./private-folder.ts";
import { type Reply, type Request, TIMEOUT_MILLIS } from "./protocol.ts";

/** Puts a request to a process that was started with --control. Rejects with a reason that a user can act on. */
export async function ask(pid: number, request: Request): Promise<Reply> {
  // A socket in a folder that others can write to could be anyone's.
  const folders = process.platform === "win32" ? [] : privateFolders().filter(isPrivate);
  const addresses = process.platform === "win32" ? [pipeOf(pid)] : folders.map((folder) => socketIn(folder, pid));
  for (const address of addresses) {
    try {
      return await exchange(address, pid, request);
    } catch (error) {
      if (!/^(ENOENT|ECONNREFUSED)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
  }
  const others = folders
    .flatMap((folder) => readdirSync(folder).map((name) => Number(/^(\d+)\.sock$/.exec(name)?.[1])))
    .filter((other) => other > 0 && other !== pid && stateOf(other) === "ours");
  const reason = {
    ours: `process ${pid} does not take commands: start it with --control, and with the same TMPDIR as here`,
    foreign: `process ${pid} belongs to another user`,
    gone: `there is no process ${pid}`,
  }[stateOf(pid)];
  throw new Error(others.length > 0 ? `${reason} (started with --control: ${others.join(", ")})` : reason);
}

function exchange(address: string, pid: number, request: Request): Promise<Reply> {
  return new Promise((resolve, reject) => {
    let text = "";
    const socket = connect(address).setEncoding("utf8").on("error", reject);
    socket.setTimeout(TIMEOUT_MILLIS, () => {
      const late = request.set.length > 0 ? ", and may still make the change" : "";
      socket.destroy(
        new Error(`process ${pid} did not answer in ${TIMEOUT_MILLIS / 1000} s: it is busy or stopped${late}`),
      );
    });
    socket.on("data", (part) => {
      text += part;
    });
    socket.on("close", () => {
      try {
        resolve(JSON.parse(text));
      } catch {
        reject(new Error(`process ${pid} closed the connection without an answer`));
      }
    });
    socket.write(`${JSON.stringify(request)}\n`);
  });
}

function stateOf(pid: number): "ours" | "foreign" | "gone" {
  try {
    // Signal 0 only asks.
    process.kill(pid, 0);
    return "ours";
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM" ? "foreign" : "gone";
  }
}
