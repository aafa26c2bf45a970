import { expect, it } from "vitest";
import { runModule } from "../../../../test/support/process.ts";
import { collector, type Reply } from "../../test/collector.ts";

async function exported(reply: Reply | undefined, program: string, env = {}) {
  const receiver = await collector(reply);
  const result = await runModule(
    `import { message } from "@logweave/core";
     import { otelSink } from "@logweave/otel";
     const sink = otelSink({ url: "${receiver.url}", flushMillis: 60_000 });
     ${program}`,
    { env },
  );
  return { ...receiver, ...result };
}

const upTo =
  (bytes: number): Reply =>
  (response) =>
    response.writeHead(Number(response.req.socket.bytesRead) - read(response.req.socket) > bytes ? 413 : 200).end();

/** The bytes that the connection had brought before this request. */
const seen = new WeakMap<object, number>();
function read(socket: { bytesRead: number }): number {
  const before = seen.get(socket) ?? 0;
  seen.set(socket, socket.bytesRead);
  return before;
}

const large = (count: number) => `for (let i = 0; i < ${count}; i++) sink.log(message(i + " " + "x".repeat(45_000)));`;
const numbers = (bodies: string[]) => bodies.map((body) => Number.parseInt(body, 10)).sort((a, b) => a - b);

it("keeps requests below a collector's usual limit", async () => {
  const { bodies, requests, stderr } = await exported(undefined, large(500));
  expect([stderr, numbers(bodies())]).toEqual(["", [...Array(500).keys()]]);
  expect(Math.max(...requests.map(({ body }) => body.length))).toBeLessThan(4 * 2 ** 20);
});

it("halves a request that is too large, and drops only a record that is too large alone", async () => {
  const { bodies, stderr } = await exported(upTo(200_000), `sink.log(message("y".repeat(300_000))); ${large(30)}`);
  expect(numbers(bodies())).toEqual([...Array(30).keys()]);
  expect(stderr).toMatch(/413.*otelSink dropped 1 record\n/s);
});

it.each([
  ["JSON", '{"code":3,"message":"tenant is unknown"}'],
  ["protobuf", "\x08\x03\x12\x11tenant is unknown"],
  ["text", "tenant is unknown\n"],
])("shows the reason that a refusal gives in %s", async (_, body) => {
  const { stderr } = await exported((response) => response.writeHead(400).end(body), 'sink.log(message("a"));');
  expect(stderr).toContain("the collector answered 400 Bad Request: tenant is unknown\n");
});

it.each([
  ["grpc", "application/json", /does not speak grpc, and uses http\/json/],
  ["HTTP/PROTOBUF", "application/x-protobuf", /^$/],
])("goes on with the protocol %s", async (protocol, type, warning) => {
  const env = { OTEL_EXPORTER_OTLP_PROTOCOL: protocol };
  const { requests, stderr, status } = await exported(undefined, 'sink.log(message("a"));', env);
  expect([status, requests[0].headers["content-type"]]).toEqual([0, type]);
  expect(stderr).toMatch(warning);
});
