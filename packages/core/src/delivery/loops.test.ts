import { expect, it } from "vitest";
import { jsonLines, lines, runModule } from "../../../../test/support/process.ts";

it("drops no record for repeating its words", async () => {
  const texts = ["true true a", "true true true b", "true true true true paid"];
  const { stdout, stderr } = await runModule(`
    import { pinoSink } from "@logweave/bridge-pino";
    import { consoleBinder } from "@logweave/bridge-stdio";
    import pino from "pino";
    consoleBinder(null, pinoSink(pino(pino.destination({ fd: 1, sync: true })))).bind();
    for (const text of ${JSON.stringify(texts)}) console.log(text);`);
  expect([jsonLines(stdout).map(({ msg }) => msg), stderr]).toEqual([texts, ""]);
});

it("ends a loop through an earlier timer by its size, and prints the last line", async () => {
  const { stdout, stderr, status } = await runModule(`
    import { outwardSink } from "@logweave/core/bridge";
    import { consoleBinder } from "@logweave/bridge-stdio";
    const queue = ["ab"];
    const timer = setInterval(() => (queue.length > 0 ? console.log(queue.pop()) : clearInterval(timer)));
    consoleBinder(null, outwardSink("toy", ({ text }) => queue.push(text + text))).bind();`);
  expect([status, stdout.length]).toEqual([0, 2 ** 20 + 1]);
  expect(stderr).toMatch(/toySink: cut a loop.*dropped 1 record/s);
});

it("intercepts output below other hooks, and prints what is spared or was cut short by an error", async () => {
  const { stdout, stderr } = await runModule(`
    import { interceptOutput, isOutputHooked } from "@logweave/core/bridge";
    const results = [isOutputHooked()];
    results.push(interceptOutput(() => {}));
    results.push(interceptOutput(() => [console.error("own: note"), console.log("a"), console.error("b")], /^own:/));
    process.stdout.cork();
    results.push(interceptOutput(() => process.stdout.write(Buffer.from("corked"))));
    process.stdout.uncork();
    try {
      interceptOutput(() => [console.error("last words"), JSON.parse("{")]);
    } catch {}
    const { write } = process.stdout;
    process.stdout.write = (text) => text === "swallowed" || write.call(process.stdout, text.toUpperCase());
    results.push(isOutputHooked(), ...["changed", "swallowed"].map((text) => interceptOutput(() => process.stdout.write(text))));
    write.call(process.stdout, JSON.stringify(results));`);
  expect(JSON.parse(stdout)).toEqual([
    false,
    null,
    { text: "a\nb\n", stream: "stdout" },
    { text: "corked", stream: "stdout" },
    true,
    { text: "CHANGED", stream: "stdout" },
    { text: "swallowed", stream: "stdout", swallowed: true },
  ]);
  expect(lines(stderr)).toEqual(["own: note", "last words"]);
});
