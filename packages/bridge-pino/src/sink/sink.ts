import { JsonRenderer, type Sink } from "@logweave/core";
import { type BinderOptions, checkOptions, isError, levelMap, type Outgoing, outwardSink } from "@logweave/core/bridge";
import { type AlreadyWritten, sinkDestinations } from "../capture/call.ts";
import { targetsOf, writeTo } from "../capture/destinations.ts";
import { levelTranslator } from "../library/levels.ts";
import type { Destination, Metadata, Pino, Slots } from "../library/types.ts";
import { enabledMethods, METADATA, SERIALIZERS, slotsOf } from "../library/types.ts";

/** A logger of any version of pino, such as fastify's `app.log`. */
export interface PinoLogger {
  readonly level: string;
  /** pino's own `child`. */
  child(bindings: Record<string, unknown>): unknown;
}

/** The options of {@link pinoSink}. */
export interface PinoSinkOptions extends Pick<BinderOptions, "levels"> {}

/** Writes records to a pino logger, whose level, serializers and redaction apply. Closing only flushes it. */
export function pinoSink(logger: PinoLogger, options: PinoSinkOptions = {}): Sink {
  const pino = logger as unknown as Pino;
  const slots = slotsOf(pino);
  if (slots === undefined) throw new TypeError("pinoSink needs a pino logger, such as pino()");
  checkOptions("pinoSink", options, ["levels"]);
  const levelOf = levelTranslator("pinoSink", options.levels);
  const labels = Object.keys(pino.levels.values);
  const entries = Object.entries(pino.levels.values).map(([label, number]) => [label, levelOf(pino.levels, number)]);
  const levels = levelMap("pinoSink", Object.fromEntries(entries));
  sinkDestinations().add(pino[slots.stream]);

  const write = (outgoing: Outgoing<AlreadyWritten>): void => {
    const { record, level, text, origin } = outgoing;
    const written = origin?.detail;
    const own = written?.destination === pino[slots.stream];
    if (origin && own) {
      const { content, fields, thrown } = origin.detail.event;
      const same = record.content === content && record.fields === fields && record.thrown === thrown;
      if (same && record.level === origin.record.level && record.attributes.length === 0) {
        writeToRest(pino[slots.stream], origin.detail.text, origin.detail.call, origin.detail);
        return;
      }
    }
    const label = levels.nameFor(level, labels) as string;
    const writer = written === undefined ? pino : standInFor(pino, slots, written, own);
    // A line of this destination's own has passed its logger's threshold, which may be lower than this logger's.
    if (!own && !pino.isLevelEnabled(label)) return;
    const method = own ? enabledMethods(pino, slots)[label] : pino[label];
    try {
      method.call(writer, objectOf(outgoing, writer, slots, false), text);
    } catch {
      // pino throws on a frozen error, a revoked proxy, or a value that a serializer does not expect.
      const plain = Object.create(writer, { [SERIALIZERS]: { value: Object.create(null) } });
      method.call(plain, objectOf(outgoing, writer, slots, true), text);
    }
  };
  return outwardSink("pino", write, () => flush(pino[slots.stream]));
}

/** Writes a line to those of the logger's streams that do not have it yet. */
function writeToRest(stream: Destination, line: string, metadata: Metadata, { reached }: AlreadyWritten): void {
  for (const target of targetsOf(stream, line, metadata)) {
    if (!reached.includes(target.stream)) writeTo(target.stream, target.line ?? line, metadata);
  }
}

/** The logger, leaving out the streams that have the line; for its own line, also what has been applied already. */
function standInFor(logger: Pino, slots: Slots, written: AlreadyWritten, own: boolean): Pino {
  const writer: Pino = Object.create(logger);
  writer[slots.stream] = {
    [METADATA]: true,
    write(this: Metadata, line: string): void {
      writeToRest(logger[slots.stream], line, this, written);
    },
  };
  if (own) {
    writer[slots.msgPrefix] = undefined;
    writer[SERIALIZERS] = Object.assign(Object.create(null), { err: logger[SERIALIZERS].err });
  }
  return writer;
}

const json = new JsonRenderer();
const asJson = (value: unknown): unknown => JSON.parse(json.render([value]))[0];

/** The object for pino to merge. With `plain`, every value is already what JSON can hold. */
function objectOf({ record, fields = {}, thrown }: Outgoing, logger: Pino, slots: Slots, plain: boolean): object {
  const { loggerName, source } = record;
  const serializers = logger[SERIALIZERS];
  const errorKey: string = logger[slots.errorKey] ?? "err";
  const reserved = ["level", "time", "logger", "source", logger[slots.messageKey]];
  if (thrown !== undefined) reserved.push(errorKey);
  const members: [string, unknown][] = [];
  if (loggerName && loggerName !== source) members.push(["logger", loggerName]);
  if (source !== undefined && source !== "pino") members.push(["source", source]);
  for (const [key, value] of Object.entries(fields)) {
    // A repeated key would replace pino's own for whoever parses the line.
    let name = key;
    if (reserved.includes(key))
      do name = `_${name}`;
      while (Object.hasOwn(fields, name));
    const serialized = name === errorKey || Object.hasOwn(serializers, name);
    // What a serializer would have removed cannot be told without it.
    if (plain && serialized) members.push([name, attempt(() => (serializers[name] ?? serializers.err)(value))]);
    else if (plain) members.push([name, asJson(value)]);
    else if (!serialized && isError(value)) members.push([name, serializers.err(value)]);
    else members.push([name, !serialized && (value instanceof Map || value instanceof Set) ? asJson(value) : value]);
  }
  if (thrown !== undefined) {
    const serialize = serializers[errorKey] ?? serializers.err;
    // pino's serializer marks the error that it is working on, which a frozen one does not allow.
    const unfrozen = () => (isError(thrown) ? Object.create(thrown, { stack: { value: thrown.stack } }) : thrown);
    members.push([errorKey, plain ? attempt(() => serialize(unfrozen())) : thrown]);
  }
  return Object.fromEntries(members);
}

function attempt(serialize: () => unknown): unknown {
  try {
    return asJson(serialize());
  } catch {
    return "[unable to serialize]";
  }
}

/** Waits until the destination has written what it holds. A multistream has no `flush`, so its streams are asked. */
async function flush(destination: Destination): Promise<void> {
  if (Array.isArray(destination.streams)) await Promise.all(destination.streams.map(({ stream }) => flush(stream)));
  if (typeof destination.flush !== "function" || destination.destroyed || destination.writableEnded) return;
  await new Promise((done) => destination.flush(done));
  // Without a minLength, pino's own destination calls back at once, though a write may be under way.
  if (destination._writing !== true || !(destination._len > 0)) return;
  await new Promise<void>((resolve) => {
    const events = ["drain", "error", "close"];
    const finish = (): void => {
      for (const event of events) destination.off(event, finish);
      resolve();
    };
    for (const event of events) destination.on(event, finish);
  });
}
