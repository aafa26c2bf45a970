import { isObject } from "../event/event.ts";

type Json = Record<string, unknown>;

/** Rearranges the few layouts that nest an event's own parts, so that the usual keys find them. */
export function unwrap(json: Json): Json {
  if (json.msg !== undefined) return json;
  // ECS with nested keys.
  if (isObject(json.log) && typeof json.log.level === "string") {
    const { log, ...rest } = json;
    return { ...Object.fromEntries(Object.entries(log).map(([key, value]) => [`log.${key}`, value])), ...rest };
  }
  // loguru with serialize=True. Its `text` repeats the record, and has the only copy of a traceback.
  if (isObject(json.record) && isObject(json.record.level) && isObject(json.record.time)) {
    const { level, time, name, exception, ...rest } = json.record as Record<string, Json>;
    const stack = exception ? json.text : undefined;
    return { level: level?.name, time: time?.timestamp, logger: name, ...rest, ...(stack ? { stack } : {}) };
  }
  // log4js's event and consola's log object hold the arguments of the call.
  const key = "categoryName" in json ? "data" : "type" in json && "level" in json ? "args" : undefined;
  if (key !== undefined && Array.isArray(json[key]) && json.message === undefined) {
    const { [key]: list, ...rest } = json;
    return withArguments(list as unknown[], key, key === "args" ? { ...rest, args: [] } : rest);
  }
  // Nest and winston put an object, or an error, in place of the message.
  if (isObject(json.message) && typeof json.level === "string") {
    const { message, ...rest } = json;
    if (typeof message.stack === "string") return { message: message.message, err: message, ...rest };
    if (!Object.keys(message).some((name) => Object.hasOwn(rest, name))) return { ...rest, ...message };
  }
  return json;
}

function withArguments(list: readonly unknown[], key: string, rest: Json): Json {
  const words = list.filter((item) => typeof item !== "object" || item === null);
  const objects = list.filter((item) => typeof item === "object" && item !== null);
  const result: Json = { message: words.map(String).join(" "), ...rest };
  const [only] = objects;
  if (objects.length === 0) return result;
  if (objects.length === 1 && isObject(only)) {
    if (typeof only.stack === "string") return { ...result, err: only };
    if (!Object.keys(only).some((name) => Object.hasOwn(result, name))) return { ...result, ...only };
  }
  return { ...result, [key]: objects };
}
