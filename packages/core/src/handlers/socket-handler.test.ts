import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { lines, runModule } from "../../../../test/support/process.ts";
import { SimpleFormatter } from "../formatters/simple-formatter.ts";
import { reportDropped } from "../process/faults.ts";
import { LogRecord } from "../record/log-record.ts";
import { ErrorManager } from "./error-manager.ts";
import { SocketHandler, type SocketHandlerOptions } from "./socket-handler.ts";

vi.mock("../process/faults.ts", async (original) => ({ ...(await original<object>()), reportDropped: vi.fn() }));

const HOST = "127.0.0.1";
const until = (check: () => void) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

/** A server that notes what each connection brings. */
async function collector(reading = true) {
  const state = { received: [] as string[], sockets: [] as Socket[], ended: 0, port: 0 };
  const server = createServer({ pauseOnConnect: !reading }, (socket) => {
    const index = state.received.push("") - 1;
    state.sockets.push(socket);
    socket.on("error", () => {}).on("close", () => state.ended++);
    if (reading) socket.setEncoding("utf8").on("data", (text) => (state.received[index] += String(text)));
  });
  const up = () => once(server.listen(state.port, HOST), "listening");
  const down = () => {
    for (const socket of state.sockets) socket.destroy();
    return new Promise((done) => server.close(done));
  };
  onTestFinished(async () => void (await down()));
  await up();
  state.port = (server.address() as AddressInfo).port;
  return Object.assign(state, { up, down });
}

class Framed extends SimpleFormatter {
  override getHead = () => "head\n";
  override getTail = () => "tail\n";
}

function open(port: number, options?: SocketHandlerOptions) {
  const handler = new SocketHandler(HOST, port, { formatter: new Framed("%5$s%n"), ...options });
  const error = vi.fn();
  handler.setErrorManager({ error });
  const log = (...texts: string[]) => {
    for (const text of texts) handler.log(new LogRecord("FINE", text));
  };
  return { handler, error, log };
}

const child = (port: number, body: string) =>
  runModule(`
    import { LogRecord, SimpleFormatter, SocketHandler } from "@logweave/core";
    const handler = new SocketHandler("${HOST}", ${port}, { formatter: new SimpleFormatter("%5$s%n"), bufferSize: 1e8 });
    const log = (text) => handler.log(new LogRecord("INFO", text));
    ${body}`);

test("sends XML by default, and ends the connection on closing", async () => {
  const server = await collector();
  const handler = new SocketHandler(HOST, server.port);
  handler.log(new LogRecord("FINEST", "hi"));
  await handler.close();
  await until(() => expect(server.ended).toBe(1));
  expect(server.received).toEqual([expect.stringMatching(/^<\?xml.*<message>hi<.*<\/log>\n$/s)]);
});

test("holds records while the server is away, and sends them by itself behind a new head", async () => {
  const server = await collector();
  const { handler, error, log } = open(server.port);
  log("one");
  await until(() => expect(server.received).toEqual(["head\none\n"]));
  await server.down();
  // What is written before the handler has seen the hang-up is lost, so it is probed with empty records.
  await until(() => {
    log("");
    expect(error).toHaveBeenCalledWith(`${HOST}:${server.port}`, expect.any(Error), ErrorManager.OPEN_FAILURE);
  });
  log("two", "three");
  await server.up();
  await until(() => expect(server.received[1]).toContain("three"));
  await handler.close();
  await until(() => expect(server.received[1]).toMatch(/^head\n+two\nthree\ntail\n$/));
});

test("drops and counts what its buffer cannot hold", async () => {
  const server = await collector();
  const { handler, log } = open(server.port, { bufferSize: 8 });
  log("one", "two", "six", "ten");
  expect(vi.mocked(reportDropped).mock.calls).toEqual(Array(2).fill([`${HOST}:${server.port}`, "the buffer is full"]));
  await handler.close();
  await until(() => expect(server.received).toEqual(["head\none\ntwo\ntail\n"]));
});

test("a process ends by itself once everything is sent, in order", async () => {
  const server = await collector();
  const result = await child(server.port, `for (let n = 0; n < 20000; n++) log(String(n).padEnd(500));`);
  expect(result).toMatchObject({ stderr: "", status: 0 });
  await until(() => expect(server.ended).toBe(1));
  expect(lines(server.received.join("")).map(Number)).toEqual(Array.from({ length: 20_000 }, (_, n) => n));
});

test("process.exit() loses nothing on an open connection", async () => {
  const server = await collector();
  const body = `log("a"); await handler.flush(); process.on("exit", () => log("c")); log("b"); process.exit();`;
  expect(await child(server.port, body)).toMatchObject({ stderr: "", status: 0 });
  await until(() => expect(server.received).toEqual(["a\nb\nc\n"]));
});

test("process.exit() loses nothing before the connection is made", async () => {
  const server = await collector();
  const body = `process.on("exit", () => log("c")); log("a"); log("b"); process.exit();`;
  expect(await child(server.port, body)).toMatchObject({ stderr: "", status: 0 });
  await until(() => expect(server.received.join("")).toBe("a\nb\nc\n"));
});

test("a record on an open connection does not wait for the event loop", async () => {
  const server = await collector();
  await child(
    server.port,
    `log("a"); await handler.flush(); log("b"); log("c"); process.kill(process.pid, "SIGKILL");`,
  );
  await until(() => expect(server.received).toEqual(["a\nb\nc\n"]));
});

test.each(["", "await handler.close();", "process.exit();"])(
  "an absent server costs only the records, counted: %s",
  async (ending) => {
    const server = await collector();
    await server.down();
    const result = await child(server.port, `log("a"); log("b"); ${ending}`);
    expect(result).toMatchObject({
      stderr: expect.stringMatching(/(ECONNREFUSED|process ended).*dropped 2 records/s),
      status: 0,
    });
  },
);

test("a server that never reads does not keep a process alive", async () => {
  const server = await collector(false);
  const result = await child(server.port, `for (let n = 0; n < 500; n++) log("x".repeat(100_000));`);
  expect(result).toMatchObject({ stderr: expect.stringMatching(/stopped reading.*dropped \d+ records/s), status: 0 });
});

test("refuses a missing host or a wrong port", () => {
  expect(() => new SocketHandler()).toThrow("needs a host and a port");
  expect(() => new SocketHandler(HOST, 70_000)).toThrow("port must be an integer from 1 to 65535, not 70000");
});
