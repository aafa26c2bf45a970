// Usage: lines.mjs KIND COUNT CONTENDER. Reports the time for one line of that kind.
import { LineParser } from "@logweave/parse";
import { LINE_KINDS } from "./log-lines.mjs";
import { report } from "./timing.mjs";

const [kind, count, contender] = [process.argv[2], Number(process.argv[3]), process.argv[4]];
const PER_CHUNK = 200;
// Text arrives in chunks, so both contenders have to split it into lines.
const chunks = Array.from({ length: 20 }, (_, chunk) => {
  const lines = Array.from({ length: PER_CHUNK }, (_, index) => `${LINE_KINDS[kind](chunk * PER_CHUNK + index)}\n`);
  return Buffer.from(lines.join("")).toString();
});

let events = 0;
const parser = new LineParser(() => events++, { wait: Infinity });
/** @param {string} chunk */
function parseJson(chunk) {
  for (let start = 0, end = chunk.indexOf("\n"); end >= 0; start = end + 1, end = chunk.indexOf("\n", start)) {
    if (JSON.parse(chunk.slice(start, end))) events++;
  }
}

/** @param {number} lines */
function read(lines) {
  const rounds = Math.ceil(lines / PER_CHUNK);
  events = 0;
  for (let round = 0; round < rounds; round++) {
    if (contender === "JSON.parse") parseJson(chunks[round % chunks.length]);
    else parser.write(chunks[round % chunks.length]);
  }
  parser.end();
  if (events !== rounds * PER_CHUNK) throw new Error(`${kind}: ${events} events from ${rounds * PER_CHUNK} lines`);
}

read(count / 4);
const [usage, begun] = [process.cpuUsage(), performance.now()];
read(count);
const { user, system } = process.cpuUsage(usage);
report({ value: ((performance.now() - begun) * 1e6) / events, cpu: ((user + system) * 1e3) / events });
