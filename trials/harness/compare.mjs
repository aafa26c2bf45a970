// Pairs each event of the plain run with a record of the run under logweave.

/** @typedef {import("./events.mjs").Event} Event */
/** @typedef {{ events: number, single: number, alarms: number, trueAlarms: number, clean: number, faults: string[] }} Verdict */

const ALARMS = ["WARNING", "SEVERE", "FATAL"];
/** A time of day, a colour code, JSON, or a level in one of the forms that prefixes have. */
const UNCLEAN =
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code starts with one
  /\d\d?:\d\d:\d\d|\x1b|\{"|^ ?[✓⚠⨯ℹ]|\b(LOG|INFO|DEBUG|WARN|WARNING|ERROR|FATAL|CRITICAL)\b|\[(info|warn|error)\]|^(info|http|warn|error)\b *[-<:]/;

/** Numbers are left out, since durations and process ids differ between the runs. @param {string} text */
const wordsOf = (text) => text.replace(/\d[\d.]*(µs|ms|s)?/g, " ").match(/\p{L}{2,}/gu) ?? [];

/**
 * @param {Event[]} events
 * @param {string[]} lines All that was printed under logweave.
 * @returns {Verdict}
 */
export function compare(events, lines) {
  const faults = lines.filter((line) => !line.startsWith('{"time"')).map((line) => `not a record: ${line}`);
  const unpaired = lines
    .filter((line) => line.startsWith('{"time"'))
    .map((line) => ({ line, .../** @type {{ level: string, msg: string }} */ (JSON.parse(line)) }));
  const verdict = { events: events.length, single: 0, alarms: 0, trueAlarms: 0, clean: 0, faults };
  // The longest go first, so that a short event cannot take the record of one that contains it.
  for (const { text, level } of events.toSorted((a, b) => wordsOf(b.text).length - wordsOf(a.text).length)) {
    const words = wordsOf(text);
    /** @param {{ msg: string }} record */
    const distance = ({ msg }) => words.filter((word) => !msg.includes(word)).length * 1000 + msg.length;
    const [record] = unpaired
      .filter(({ line }) => words.every((word) => line.includes(word)))
      .sort((a, b) => distance(a) - distance(b));
    if (ALARMS.includes(level)) verdict.alarms++;
    if (record === undefined) {
      faults.push(`no record: ${text}`);
      continue;
    }
    unpaired.splice(unpaired.indexOf(record), 1);
    verdict.single++;
    if (record.level === level && ALARMS.includes(level)) verdict.trueAlarms++;
    else if (ALARMS.includes(level) || ALARMS.includes(record.level)) faults.push(`not ${level}: ${record.line}`);
    if (!UNCLEAN.test(record.msg)) verdict.clean++;
  }
  faults.push(...unpaired.map(({ line }) => `a record too many: ${line}`));
  if (verdict.clean < 0.95 * events.length) faults.push(`only ${verdict.clean} of ${events.length} messages are clean`);
  if (verdict.alarms === 0) faults.push("the plain run printed no warning or error");
  return verdict;
}
