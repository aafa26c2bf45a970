import { spawnSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { createServer as createTlsServer } from "node:tls";
import { Level, LogRecord } from "@logweave/core";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { jsonLines, project, runModule, start } from "../../../../test/support/process.ts";
import { syslogSink } from "./syslog-sink.ts";

const HOST = "127.0.0.1";
const RSYSLOGD = process.env.RSYSLOGD ?? "/usr/sbin/rsyslogd";
const hasOpenssl = spawnSync("openssl", ["version"]).status === 0;
const transports = hasOpenssl ? ["udp", "tcp", "tls"] : ["udp", "tcp"];
const until = (check: () => void) => vi.waitFor(check, { timeout: 30_000, interval: 20 });
const plain = { render: (record: LogRecord) => String(record.content) };

/** A folder with cert.pem, for 127.0.0.1, and key.pem. */
function withCertificate(): string {
  const cwd = project();
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -days 2
    -addext subjectAltName=IP:${HOST} -keyout key.pem -out cert.pem`;
  spawnSync("openssl", request.split(/\s+/), { cwd });
  return cwd;
}

/** A server that collects whole messages. */
async function collector(transport: string, folder = "") {
  const messages: string[] = [];
  const read = (socket: Socket) => {
    let rest = Buffer.alloc(0);
    socket
      .on("error", () => {})
      .on("data", (bytes: Buffer) => {
        for (rest = Buffer.concat([rest, bytes]); rest.includes(" "); ) {
          const from = rest.indexOf(" ") + 1;
          const to = from + Number(rest.toString("latin1", 0, from));
          if (to > rest.length) break;
          messages.push(rest.toString("utf8", from, to));
          rest = rest.subarray(to);
        }
      });
  };
  const pem = (name: string) => readFileSync(join(folder, `${name}.pem`));
  const server =
    transport === "udp"
      ? createSocket("udp4", (bytes) => messages.push(String(bytes))).bind(0, HOST)
      : (transport === "tcp"
          ? createServer(read)
          : createTlsServer({ cert: pem("cert"), key: pem("key") }, read)
        ).listen(0, HOST);
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  return { messages, port, url: `${transport}://${HOST}:${port}` };
}

test("writes the header of RFC 5424, whatever the logger is called", async () => {
  const { url, messages } = await collector("tcp");
  const sink = syslogSink(`${url}?facility=local0&appName=api`, { hostname: "web-1", renderer: plain });
  sink.log(new LogRecord("SEVERE", "two\nlinés", { millis: 0, loggerName: `a b\né${"x".repeat(40)}` }));
  sink.log(new LogRecord("FINE", "x", { millis: -1 }));
  await sink.close?.();
  await until(() =>
    expect(messages).toEqual([
      `<131>1 1970-01-01T00:00:00.000Z web-1 api ${process.pid} a_b__${"x".repeat(27)} - two\nlinés`,
      `<135>1 - web-1 api ${process.pid} - - x`,
    ]),
  );
});

test("cuts a long datagram between characters, and marks it", async () => {
  const { port, messages } = await collector("udp");
  const sink = syslogSink(`udp://localhost:${port}?maxBytes=500`, { renderer: plain });
  sink.log(new LogRecord("INFO", "😀".repeat(500)));
  await sink.close?.();
  await until(() => expect(messages).toEqual([expect.stringMatching(/ - (😀)+…$/u)]));
  expect(Buffer.byteLength(messages[0])).toBeLessThanOrEqual(500);
});

describe.each(transports)("over %s", (transport) => {
  test.each(["", "process.exit()", "await sink.flush(); log(20); throw new Error()"])(
    "a process that ends by %j loses nothing",
    async (ending) => {
      const cwd = withCertificate();
      const { url, messages } = await collector(transport, cwd);
      const { stderr } = await runModule(
        `import { readFileSync } from "node:fs";
        import { LogRecord } from "@logweave/core";
        import { syslogSink } from "@logweave/syslog";
        const sink = syslogSink("${url}", ${transport === "tls"} ? { tls: { ca: readFileSync("cert.pem") } } : {});
        let n = 0;
        const log = (count) => { while (count--) sink.log(new LogRecord("INFO", String(n++))); };
        process.on("exit", () => log(1));
        log(20); ${ending}`,
        { cwd },
      );
      expect(stderr).not.toContain("logweave:");
      const numbers = () => messages.map((text) => Number(JSON.parse(text.slice(text.indexOf("{"))).msg));
      const expected = [...Array(ending.includes("log") ? 41 : 21).keys()];
      // What is sent at exit may come on a second connection, which the server can read first.
      await until(() => expect(numbers().sort((a, b) => a - b)).toEqual(expected));
    },
  );
});

test.runIf(hasOpenssl).each(["", "process.exit()"])(
  "sends nothing to a server that it cannot verify: %j",
  async (ending) => {
    const { url, messages } = await collector("tls", withCertificate());
    const result = await runModule(
      `import { syslogSink } from "@logweave/syslog"; syslogSink("${url}").log("a"); ${ending}`,
    );
    expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining("dropped 1 record") });
    expect(messages).toEqual([]);
  },
);

test("says so when nothing listens on a UDP port", async () => {
  const socket = createSocket("udp4").bind(0, HOST);
  await once(socket, "listening");
  const { port } = socket.address();
  await once(socket.close(), "close");
  const result = await runModule(`import { syslogSink } from "@logweave/syslog";
    const sink = syslogSink("udp://${HOST}:${port}"); sink.log("a"); sink.log("b"); setTimeout(() => {}, 20);`);
  expect(result).toMatchObject({ status: 0, stderr: expect.stringContaining("ECONNREFUSED") });
});

test.each([
  [`${HOST}:514`, {}, "udp://HOST:PORT, tcp://HOST:PORT or tls://HOST:PORT"],
  [`http://${HOST}`, {}, `not "http://${HOST}"`],
  [`tcp://ann:secret@${HOST}`, {}, /^A syslog URL takes no user or password$/],
  [`udp://${HOST}:0`, {}, "port must be an integer from 1 to 65535"],
  [`udp://${HOST}?app=x`, {}, 'has no option "app": it takes appName'],
  [`udp://${HOST}?facility=local9`, {}, "facility must be one of kern, user"],
  [`udp://${HOST}`, { appName: "my app" }, "without spaces"],
  [`udp://${HOST}`, { maxBytes: 70_000 }, "from 480 to 65507"],
  [`tcp://${HOST}`, { tls: {} }, "needs a tls:// URL"],
  [`tls://${HOST}`, { tls: { key: "nonsense" } }, "tls cannot be used"],
])("refuses %s with %j", (url, options, message) => {
  expect(() => syslogSink(url, options)).toThrow(message);
});

test.runIf(existsSync(RSYSLOGD)).each(transports)(
  "rsyslog's stock parser reads every field over %s",
  async (transport) => {
    const folder = withCertificate();
    const probe = transport === "udp" ? createSocket("udp4").bind(0, HOST) : createServer().listen(0, HOST);
    await once(probe, "listening");
    const { port } = probe.address() as AddressInfo;
    await once(probe.close(), "close");
    const secure = transport === "tls";
    const input = transport === "udp" ? "imudp" : "imtcp";
    const certificates = `defaultNetstreamDriverCAFile="${folder}/cert.pem"
    defaultNetstreamDriverCertFile="${folder}/cert.pem" defaultNetstreamDriverKeyFile="${folder}/key.pem"`;
    const properties = ["protocol-version", "pri-text", "hostname", "app-name", "procid", "msgid", "msg"];
    writeFileSync(
      join(folder, "rsyslog.conf"),
      `global(workDirectory="${folder}" ${secure ? certificates : ""})
    module(load="${input}" ${secure ? 'streamDriver.name="gtls" streamDriver.mode="1" streamDriver.authMode="anon"' : ""})
    template(name="fields" type="list" option.jsonf="on") {
      ${properties.map((name) => `property(name="${name}" outname="${name}" format="jsonf")`).join("\n")}
      property(name="timereported" outname="time" dateFormat="rfc3339" format="jsonf")
    }
    ruleset(name="test") { action(type="omfile" file="${folder}/out.log" template="fields") }
    input(type="${input}" address="${HOST}" port="${port}" ruleset="test")
    action(type="omfile" file="${folder}/own.log")\n`,
    );
    start(["-n", "-f", join(folder, "rsyslog.conf"), "-i", join(folder, "pid")], { program: RSYSLOGD });
    const tls = secure ? { ca: readFileSync(join(folder, "cert.pem")) } : undefined;
    const sink = syslogSink(`${transport}://${HOST}:${port}`, {
      appName: "api",
      hostname: "web-1",
      facility: "local3",
      tls,
    });
    onTestFinished(() => sink.close?.());
    await until(() => {
      sink.log(new LogRecord("INFO", "are you up?"));
      expect(existsSync(join(folder, "out.log"))).toBe(true);
    });
    const levels = [Level.FATAL, Level.SEVERE, Level.WARNING, Level.INFO, Level.CONFIG, Level.FINE, Level.FINEST];
    const text = 'żółć "😀"\n<0>1 - - - - - - forged';
    for (const level of levels) sink.log(new LogRecord(level, text, { loggerName: "db", millis: 1_700_000_000_123 }));
    const received = () =>
      jsonLines(readFileSync(join(folder, "out.log"), "utf8")).filter(({ msgid }) => msgid === "db");
    await until(() => expect(received()).toHaveLength(levels.length));
    const severities = ["crit", "err", "warning", "info", "info", "debug", "debug"];
    expect(
      received()
        .map((entry) => entry["pri-text"])
        .sort(),
    ).toEqual(severities.map((name) => `local3.${name}`).sort());
    for (const entry of received()) {
      expect(entry).toMatchObject({
        "protocol-version": "1",
        hostname: "web-1",
        "app-name": "api",
        procid: `${process.pid}`,
      });
      expect([entry.time, JSON.parse(entry.msg).msg]).toEqual(["2023-11-14T22:13:20.123Z", text]);
    }
  },
);
