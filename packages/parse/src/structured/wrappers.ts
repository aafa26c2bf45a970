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
  // Roarr keeps the level, the name and the fields in `context`.
  if (isObject(json.context) && typeof json.context.logLevel === "number" && json.level === undefined) {
    const { context, ...rest } = json;
    const { logLevel, namespace, ...fields } = context;
    return joined(
      { level: logLevel, ...(namespace === undefined ? {} : { logger: namespace }), ...rest },
      fields,
      "context",
    );
  }
  // Logstash's first format keeps the level among the fields.
  if (isObject(json["@fields"]) && json.level === undefined) {
    const { "@fields": fields, ...rest } = json;
    return joined(rest, fields, "@fields");
  }
  // tslog describes the call in one key. Without a `message`, it numbers the arguments.
  const metaKey = "_meta" in json ? "_meta" : "_logMeta";
  const meta = json[metaKey];
  if (isObject(meta) && typeof meta.logLevelName === "string") {
    const rest: Json = { level: meta.logLevelName, time: meta.date, ...json };
    if (typeof meta.name === "string") rest.logger ??= meta.name;
    const list: unknown[] = [];
    for (; json.message === undefined && list.length in rest; delete rest[list.length - 1])
      list.push(rest[list.length]);
    return list.length === 0 ? rest : withArguments(list, "arguments", rest);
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

/** The fields beside the other keys, or else under `key` if one of them would take another's place. */
function joined(rest: Json, fields: Json, key: string): Json {
  return Object.keys(fields).some((name) => Object.hasOwn(rest, name))
    ? { ...rest, [key]: fields }
    : { ...rest, ...fields };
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
