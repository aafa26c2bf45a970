// One library doing one kind of work, with or without redaction. Usage: redaction.mjs FILE COUNT SET-UP WORK
import { readFileSync } from "node:fs";
import { contenders } from "./contenders.mjs";
import { timeCalls } from "./timing.mjs";
import { addressOf, methodOf, pathOf, uuidOf } from "./values.mjs";
import { LOGGER_NAMES, workloads } from "./workloads.mjs";

const [file = "", countText, setUp = "", work = ""] = process.argv.slice(2);

/** pino has no rule for any depth, any letter case or text. These paths are the nearest that people write. */
const NAMES = ["password", "secret", "token", "apiKey", "authorization", "cookie"];
const HEADERS = ["req.headers.authorization", "req.headers.cookie"];
const PINO_PATHS = {
  "pino, wildcards": [...NAMES, ...NAMES.map((name) => `*.${name}`), ...HEADERS],
  "pino, exact paths": [...NAMES, "user.password", ...HEADERS],
};

async function contenderOf() {
  if (setUp === "logweave, common") (await import("@logweave/core")).configure({ redact: { common: true } });
  if (setUp.startsWith("logweave")) return contenders.logweave(file);
  const { default: pino } = await import("pino");
  const stock = await contenders.pino(file);
  const destination = pino.destination({ dest: file, sync: true, minLength: 4096 });
  const root = pino({ base: null, redact: PINO_PATHS[/** @type {keyof typeof PINO_PATHS} */ (setUp)] }, destination);
  return {
    ...stock,
    logger: (/** @type {string} */ name) => root.child({ name }),
    close: () => destination.flushSync(),
  };
}

/** @type {typeof workloads[string]} */
const credentials =
  ({ fields }, logs) =>
  (index) => {
    const secret = `hunter2-${uuidOf(index)}`;
    if (index % 2 === 0) {
      const headers = { host: "shop.test", accept: "application/json", authorization: secret, cookie: secret };
      const req = { method: methodOf(index), url: pathOf(index), remoteAddress: addressOf(index), headers };
      fields(logs[index & 3], "incoming request", { req });
    } else fields(logs[index & 3], "signed in", { user: { id: uuidOf(index + 1), password: secret }, token: secret });
  };

const contender = await contenderOf();
const call = (work === "credentials" ? credentials : workloads[work])(contender, LOGGER_NAMES.map(contender.logger), 0);
await timeCalls(call, Number(countText), contender.close);
process.once("exit", () => {
  if (setUp !== "logweave" && readFileSync(file).includes("hunter2")) throw new Error(`${setUp} logged a secret`);
});
