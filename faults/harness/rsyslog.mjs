import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { launch, newFolder } from "./producer.mjs";
import { notInstalled } from "./row.mjs";

/** An rsyslog of its own on loopback, not yet started, which writes each line as it came to app.log in its folder. */
export async function rsyslog() {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  const places = process.env.RSYSLOGD ? [process.env.RSYSLOGD] : folders.map((folder) => join(folder, "rsyslogd"));
  const program = places.find((path) => existsSync(path));
  if (!program) throw notInstalled("rsyslogd");
  const folder = newFolder();
  const port = await freePort();
  const config = join(folder, "rsyslog.conf");
  writeFileSync(
    config,
    `global(workDirectory="${folder}" maxMessageSize="64k" processInternalMessages="on")
    module(load="imtcp")
    template(name="line" type="string" string="%rawmsg%\\n")
    ruleset(name="test") { action(type="omfile" file="${join(folder, "app.log")}" template="line") }
    input(type="imtcp" address="127.0.0.1" port="${port}" ruleset="test")
    action(type="omfile" file="${join(folder, "own.txt")}")\n`,
  );

  return {
    folder,
    port,
    /** Resolves, when the server accepts connections, to the function that stops it. */
    async start() {
      const { child, closed, running } = launch([program, "-n", "-f", config, "-i", join(folder, "rsyslog.pid")]);
      child.stdout.resume();
      while (!(await accepts(port))) {
        if (!running()) throw new Error(`rsyslogd ended: ${(await closed).stderr}`);
        await sleep(20);
      }
      return () => child.kill("SIGTERM") && closed;
    },
  };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/** @param {number} port */
async function accepts(port) {
  const socket = connect(port, "127.0.0.1");
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
