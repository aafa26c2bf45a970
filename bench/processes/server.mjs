// fastify with request logging. It sends its address, and stops at the first message.
import Fastify from "fastify";

const server = Fastify({ logger: true }).get("/", async () => ({ hello: "world" }));
process.send?.(await server.listen({ host: "127.0.0.1", port: 0 }));
process.once("message", async () => {
  await server.close();
  process.disconnect();
});
