import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { command, finished, jsonLines, project, start } from "../support/process.ts";

/** Node cannot open a pseudo-terminal. */
const ON_TERMINAL = ["-c", "import pty, sys; pty.spawn(sys.argv[1:])"];
const hasTerminal = spawnSync("python3", ["-c", "import pty"]).status === 0;

const PRELUDE = `const out = (text) => process.stdout.write(text), err = (text) => process.stderr.write(text);
  const wait = () => new Promise((resolve) => setImmediate(resolve));`;

/** Runs `node ...args` on a terminal, and presses a key each time that the program has drawn "Pick". */
async function onTerminal(args: string[], cwd: string, keys: string[]): Promise<string> {
  const child = start([...ON_TERMINAL, process.execPath, ...args], { program: "python3", cwd });
  let [shown, pressed] = ["", 0];
  const result = finished(child);
  child.stdout.on("data", (text) => {
    shown += text;
    if (pressed < keys.length && shown.split("Pick").length - 1 > pressed) child.stdin.write(keys[pressed++]);
  });
  return (await result).stdout.replaceAll("\r\n", "\n");
}

describe.skipIf(!hasTerminal).each([
  ["a script", ["app.mjs"]],
  ["a command", [process.execPath, "app.mjs"]],
])("%s on a terminal", (_, subject) => {
  /** What the terminal gets plain, with records on it as `<message>`, and with `--out`; and the file's records. */
  async function compare(source: string, { keys = [] as string[], flags = [] as string[] } = {}) {
    const cwd = project({ "app.mjs": PRELUDE + source });
    const [plain, withRecords, withOut] = await Promise.all([
      onTerminal(["app.mjs"], cwd, keys),
      onTerminal([command, "run", ...flags, "--format", "json", ...subject], cwd, keys),
      onTerminal([command, "run", ...flags, "--out", "app.log", ...subject], cwd, keys),
    ]);
    const file = jsonLines(readFileSync(join(cwd, "app.log"), "utf8")).map(({ level, msg }) => `${level} ${msg}`);
    const shown = withRecords.replace(/\{"time".*\}\n/g, (line) => `<${JSON.parse(line).msg}>`);
    return { plain, shown, withOut, file };
  }

  it("makes a record of a line that follows an erase code", async () => {
    const { shown, file } = await compare(String.raw`
      err("working"); err("\r\x1b[K"); err("ERROR a\n");
      err("working"); err("\r\x1b[KERROR b\n");
      err("\x1b[2K\x1b[1G"); console.error("c");
      err("\x1b[?25h"); err("ERROR d\n");`);
    expect(shown).toBe("working\r\x1b[K<a>working\r\x1b[K<b>\x1b[2K\x1b[1G<c>\x1b[?25h<d>");
    expect(file).toEqual(["SEVERE a", "SEVERE b", "SEVERE c", "SEVERE d"]);
  });

  it("shows a menu in raw mode just as the plain run does", async () => {
    const source = String.raw`
      process.stdin.setRawMode(true);
      out("Pick\n> red\n  blue\n");
      process.stdin.on("data", (key) => {
        out("\x1b[3A\x1b[J");
        if (key.includes("j")) return out("Pick\n  red\n> blue\n");
        out("Chose blue\n");
        process.exit();
      });`;
    const { plain, shown, withOut, file } = await compare(source, { keys: ["j", "\r"] });
    expect([shown, withOut]).toEqual([plain, plain]);
    expect(file.slice(-1)).toEqual(["INFO Chose blue"]);
    expect(file.join()).not.toContain("> blue");
  });

  it("shows the lines above a status once, and writes them to the file without its frames", async () => {
    const { plain, shown, withOut, file } = await compare(String.raw`
      err("\x1b[?25lrunning\n0 s\n");
      for (let second = 1; second <= 100; second++) {
        await wait();
        err("\r\x1b[K\r\x1b[1A".repeat(2));
        if (second === 50) err("ERROR b.test.js\n");
        err("running\n" + second + " s\n");
      }
      err("\x1b[2A\x1b[J"); out("1 failed\n");`);
    expect([shown, withOut]).toEqual([plain, plain]);
    expect(file).toEqual(["SEVERE b.test.js", "INFO 1 failed"]);
  });

  it("keeps a spinner that hooks the stream out of a console call's record", async () => {
    const { shown, file } = await compare(String.raw`
      const write = process.stderr.write.bind(process.stderr);
      write("busy");
      process.stderr.write = (text) => write("\r\x1b[K") && write(text) && write("\rbusy");
      console.error("lost");
      write("\r\x1b[K");`);
    expect(shown).toBe("busy\r\x1b[K<lost>\rbusy\r\x1b[K");
    expect(file).toEqual(["SEVERE lost"]);
  });

  it("redacts what is drawn, and leaves its codes whole", async () => {
    const source = String.raw`out("\x1b[?25l"); out("token: \x1b[32mhunter2\x1b[39m\n"); out("password=hunter2\x1b[K\n");
      out('{"msg":"paid","user":{"ssn":"hunter2"}}\n');`;
    const { shown, withOut, file } = await compare(source, { flags: ["--redact-common", "--redact", "user.ssn"] });
    expect(shown).toContain("password=[redacted]\x1b[K\n");
    expect(shown + withOut).not.toContain("hunter2");
    expect(file).toEqual(["INFO token: [redacted]", "INFO password=[redacted]", "INFO paid"]);
  });
});

it.skipIf(!hasTerminal)("records the lines of another program's progress, and not its frames", async () => {
  const cwd = project({ "job.sh": String.raw`printf '1%%\r2%%\r\033[KERROR a\n3%%\r4%%\n'` });
  await onTerminal([command, "run", "--out", "app.log", "sh", "job.sh"], cwd, []);
  expect(jsonLines(readFileSync(join(cwd, "app.log"), "utf8")).map(({ msg }) => msg)).toEqual(["a", "4%"]);
});
