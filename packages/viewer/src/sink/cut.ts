/** Characters of a record's JSON, and of each thing that is shown beside it. */
const MAX_PART = 256 * 1024;
/** The parts of a record that are served before its fields. */
const FIRST = ["time", "level", "logger", "source", "msg", "err"];

/** The text within the limit, or within its share of it. */
export function cutText(text: string, shares = 1): string {
  return cut(text, Math.floor(MAX_PART / shares));
}

/** The JSON within the limit. Each member of an object may take half of the room that is left, and beyond that is cut. */
export function cutJson(json: string): string {
  if (json.length <= MAX_PART) return json;
  if (!json.startsWith("{")) return JSON.stringify(cut(json, MAX_PART / 2));
  const members = Object.entries(JSON.parse(json));
  members.sort(([a], [b]) => Number(FIRST.includes(b)) - Number(FIRST.includes(a)));
  const kept: string[] = [];
  let room = MAX_PART;
  for (const [key, value] of members) {
    if (room < 1000 && !FIRST.includes(key)) break;
    const share = Math.max(Math.floor(room / 2), 100);
    const text = typeof value === "string" ? value : JSON.stringify(value);
    const member = `${JSON.stringify(cut(key, 200))}:${JSON.stringify(text.length > share ? cut(text, share) : value)}`;
    kept.push(member);
    room -= member.length;
  }
  if (kept.length < members.length) kept.push(`"[cut: ${members.length - kept.length} more items]":null`);
  return `{${kept.join(",")}}`;
}

function cut(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}[cut: ${text.length - length} more characters]` : text;
}
