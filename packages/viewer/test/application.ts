import { once } from "node:events";
import { createInterface } from "node:readline";
import { finished, type Options, project, start } from "../../../test/support/process.ts";

const SOURCE = `
import { createInterface } from "node:readline";
import * as core from "@logweave/core";
import { browserSink } from "@logweave/viewer";

Object.assign(globalThis, core);
const sink = browserSink(eval(process.argv[2]));
const log = core.Logger.getLogger("app");
core.Logger.getLogger("").addHandler(sink);
console.log(await sink.url);
for await (const line of createInterface(process.stdin)) {
  console.log(JSON.stringify((await eval("(async () => {" + JSON.parse(line) + "})()")) ?? null));
}
`;

/**
 * A real process with a viewer, which runs the code that it is given, with core's exports, `log` and `sink` in scope.
 * `argument` is the source of browserSink's argument.
 */
export async function application(argument = "undefined", options: Options = {}) {
  const child = start(["shop.mjs", `(${argument})`], { cwd: project({ "shop.mjs": SOURCE }), ...options });
  const result = finished(child);
  const lines = createInterface(child.stdout);
  const failure = result.then(({ stderr }) => Promise.reject(new Error(`The application ended: ${stderr}`)));
  failure.catch(() => {});
  const nextLine = async (): Promise<string> => (await Promise.race([once(lines, "line"), failure]))[0];
  const tell = (code: string): void => void child.stdin.write(`${JSON.stringify(code)}\n`);
  return {
    child,
    result,
    url: await nextLine(),
    /** Runs the code, and gives what it returns. */
    async run(code: string) {
      tell(code);
      return JSON.parse(await nextLine());
    },
    /** Runs the code as the application's last. */
    end(code = "") {
      tell(code);
      child.stdin.end();
      return result;
    },
  };
}
