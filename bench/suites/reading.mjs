import { spawnSync } from "node:child_process";
import { closeSync, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/packages.mjs";
import { atLeast, atMost, countLines, interleaved, RUN, ratio, runNode, script, shown, withFile } from "../harness.mjs";
import { LINE_KINDS } from "../processes/log-lines.mjs";

const PARSED_LINES = 100_000;
const SHOWN_LINES = 300_000;

/** The line parser beside JSON.parse. @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function parsing(plan) {
  const table = [["ns a line", "`LineParser`", "`JSON.parse`", "cost against `JSON.parse`"]];
  const verdicts = [];
  for (const [kind, lineOf] of Object.entries(LINE_KINDS)) {
    const contenders = lineOf(0).startsWith("{") ? ["parser", "JSON.parse"] : ["parser"];
    const { parser, "JSON.parse": json } = await interleaved(plan, contenders, (contender) =>
      runNode([script("lines"), kind, String(PARSED_LINES * plan.scale), contender]),
    );
    table.push([kind, shown(parser), json ? shown(json) : "", json ? ratio(parser, json).toFixed(2) : ""]);
    if (json) verdicts.push(atMost(`parsing ${kind}`, "cost against `JSON.parse`", ratio(parser, json), 3));
  }
  return { table, verdicts };
}

const COMMANDS = {
  "`logweave show`": [RUN[0], "show", "--format", "pretty"],
  "pino-pretty": [join(root, "node_modules/pino-pretty/bin.js")],
};

/** Both commands print one pino file from stdin into a file. @param {import("../harness.mjs").Plan} plan @returns {Promise<import("../harness.mjs").Findings>} */
export async function show(plan) {
  const count = Math.ceil(SHOWN_LINES * plan.scale);
  /** @type {Record<string, import("../harness.mjs").Summary>} */
  let times = {};
  await withFile(async (input, fd) => {
    for (let index = 0; index < count; index++) writeSync(fd, `${LINE_KINDS["pino, a server's mix"](index)}\n`);
    times = await interleaved(plan, Object.keys(COMMANDS), (name) => printed(name, input, count));
    return { value: 0 };
  });
  const [ours, theirs] = Object.values(times);
  const rows = Object.entries(times).map(([name, summary]) => [
    name,
    shown(summary),
    ratio(theirs, summary).toFixed(2),
  ]);
  return {
    table: [[`${count.toLocaleString("en")} pino lines`, "ms, with start-up", "rate against pino-pretty"], ...rows],
    verdicts: [atLeast("`logweave show`", "rate against pino-pretty", ratio(theirs, ours), 3)],
  };
}

/** @param {string} name @param {string} input @param {number} count */
function printed(name, input, count) {
  return withFile((output, fd) => {
    const stdin = openSync(input, "r");
    const args = [
      "--import",
      pathToFileURL(script("report-at-exit")).href,
      ...COMMANDS[/** @type {keyof typeof COMMANDS} */ (name)],
    ];
    const result = spawnSync(process.execPath, args, { env: {}, stdio: [stdin, fd, "inherit", "pipe"] });
    closeSync(stdin);
    if (result.status !== 0 || countLines(output) < count) throw new Error(`${name} did not print every record`);
    return JSON.parse(String(result.output[3]));
  });
}
