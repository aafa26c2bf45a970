import { isStandardStream, patch, shared, warn } from "@logweave/core/bridge";
import { NUMBERS } from "../library/levels.ts";
import { type Destination, METADATA } from "../library/types.ts";
import type { LineTarget } from "./destinations.ts";
import { shownByPretty } from "./pretty.ts";

interface Target {
  readonly target: string;
  readonly level?: string | number;
  readonly options?: Readonly<Record<string, unknown>>;
}

/** What pino gives a transport's worker: one target's options, or several targets and pipelines. */
interface WorkerData extends Record<string, unknown> {
  targets?: Target[];
  pipelines?: Target[][];
  readonly levels?: Readonly<Record<string, number>>;
  readonly dedupe?: boolean;
}

interface Plan {
  readonly routes: readonly { readonly level: number; readonly output: LineTarget }[];
  readonly dedupe: boolean;
}

const USES_MULTISTREAM = Symbol.for("pino.transport.usesMultistream");
const PRETTY = /[\\/]pino-pretty[\\/]index\.js$/;
const FILE = /[\\/]pino[^\\/]*[\\/]file\.js$/;
/** Options by which a transport is told to write somewhere other than stdout. */
const ADDRESSES = ["destination", "file", "host", "address", "url", "uri", "endpoint", "node"];

const plans = (): WeakMap<object, Plan> => shared("pino.targets", () => new WeakMap());
const load = (from: string, id: string) => process.getBuiltinModule("node:module").createRequire(from)(id);

/** Where a line of this level goes in a transport, each stream once. Without a level, undefined if it matters. */
export function transportTargets(stream: Destination, level?: number): LineTarget[] | undefined {
  const plan = plans().get(stream);
  // A transport that started while no binder could watch cannot be looked into.
  if (plan === undefined) return [{ stream, kind: "stores" }];
  const { routes, dedupe } = plan;
  // Older versions of pino ignore the level of a lone target.
  if (routes.length === 1 && !(USES_MULTISTREAM in stream)) return routes.map(({ output }) => output);
  if (level === undefined) return undefined;
  const open = routes.filter((route) => route.level <= level);
  const highest = Math.max(...open.map((route) => route.level));
  const targets = open.filter((route) => !dedupe || route.level === highest).map(({ output }) => output);
  return targets.filter((output) => targets.find((first) => first.stream === output.stream) === output);
}

/**
 * Learns the targets of each transport that this copy of thread-stream starts, and returns the undo. Neither pino nor
 * thread-stream keeps them, so they are read from the message that starts the worker: a base class slipped under
 * ThreadStream announces each construction, and the next message is that one.
 */
export function watchTransports(threadStream: unknown): () => void {
  if (typeof threadStream !== "function" || typeof threadStream.prototype?.flushSync !== "function") return () => {};
  const base: new () => object = Object.getPrototypeOf(threadStream);
  class Announcing extends base {
    constructor() {
      super();
      readNextStart(this as object as Destination);
    }
  }
  Object.setPrototypeOf(threadStream, Announcing);
  return () => void Object.setPrototypeOf(threadStream, base);
}

function readNextStart(stream: Destination): void {
  type Start = { readonly workerData?: { readonly filename?: unknown; readonly workerData?: WorkerData } };
  const { prototype } = process.getBuiltinModule("node:worker_threads").MessagePort;
  const post = prototype.postMessage;
  function listen(this: unknown, ...args: [Start?]): unknown {
    const { filename, workerData } = args[0]?.workerData ?? {};
    try {
      if (typeof filename === "string" && workerData !== undefined) {
        stop();
        const file = process.getBuiltinModule("node:url").fileURLToPath(filename);
        if (!plans().has(stream)) plans().set(stream, planOf(stream, file, workerData));
      }
    } catch (error) {
      warn(`the pino bridge cannot tell where a transport writes: ${error}`);
    }
    return Reflect.apply(post, this, args);
  }
  const stop = patch(prototype, "postMessage", () => listen);
  // For a constructor that throws first.
  queueMicrotask(stop);
}

/** What a transport that is starting will do. `data` is still to be sent to its worker, and may be changed. */
function planOf(stream: Destination, file: string, data: WorkerData): Plan {
  const chains = !/[\\/]lib[\\/]worker(-pipeline)?\.js$/.test(file)
    ? [[{ target: file, options: data }]]
    : file.endsWith("pipeline.js")
      ? [data.targets ?? []]
      : [...(data.targets ?? []).map((target) => [target]), ...(data.pipelines ?? [])];
  const printing = chains.filter((chain) => chain.length === 1 && prints(chain[0] as Target)).flat();
  const mixed = printing.length > 0 && printing.length < chains.length;
  const [printer, others] = mixed ? split(stream, file, data, printing) : [stream, stream];
  const routes = chains.map((chain) => {
    const last = chain.at(-1) as Target;
    const { level = "info" } = last;
    const to = printing.includes(last) ? printer : others;
    const output: LineTarget = chain.length > 1 ? { stream: to, kind: "transforms" } : moduleTarget(to, last);
    return { level: typeof level === "number" ? level : (data.levels?.[level] ?? NUMBERS[level] ?? Infinity), output };
  });
  // Of the targets behind one stream the first speaks for all, so it is one that blocks capture or that hides nothing.
  const rank = ({ output }: Plan["routes"][0]): number => Number(output.kind === "stores" || !!output.shown);
  return { routes: routes.sort((a, b) => rank(a) - rank(b)), dedupe: data.dedupe === true };
}

const isStandard = (destination: unknown): boolean => isStandardStream(Number(destination) || destination);

function prints({ target, options }: Target): boolean {
  return (PRETTY.test(target) || FILE.test(target)) && isStandard(options?.destination || 1);
}

function moduleTarget(stream: Destination, { target, options = {} }: Target): LineTarget {
  if (!prints({ target, options })) {
    const known = isStandard(options.destination);
    const fault = known ? "prints for itself" : "may be printing each line a second time";
    // When `logweave run` starts a command, it makes records of what any thread prints.
    const captured = shared("descriptors", () => ({ captured: false })).captured;
    const harmless = known ? captured : ADDRESSES.some((key) => options[key]);
    const warning = `the pino transport ${target} ${fault}: --exclusive replaces it with records`;
    return { stream, kind: known ? "printsUnseen" : "stores", warning: harmless ? undefined : warning };
  }
  if (!PRETTY.test(target)) return { stream, kind: "prints" };
  let format: ((line: string) => string | undefined) | undefined;
  const [ignoreKeys, includeKeys] = [options.ignore, options.include].map((keys) => keys?.toString().split(","));
  const shown = shownByPretty({ ...options, ignoreKeys, includeKeys }, (line) => {
    format ??= load(target, target).prettyFactory({ ...options, colorize: false });
    return format?.(line);
  });
  return { stream, kind: "prints", shown };
}

/**
 * A worker cannot be told to skip a target, so the printing ones move to a second transport, which starts only when
 * a line is for it. The stream feeds both, and so behaves as before once unbound. Returns the two halves.
 */
function split(stream: Destination, file: string, data: WorkerData, printing: Target[]): [Destination, Destination] {
  const { levels, dedupe } = data;
  data.targets = data.targets?.filter((target) => !printing.includes(target));
  data.pipelines = data.pipelines?.filter((chain) => !printing.includes(chain[0] as Target));
  let second: Destination | undefined;
  let config: unknown;
  stream.on("message", (message: { code?: unknown } | undefined) => {
    if (message?.code === "PINO_CONFIG") config = message;
  });
  const printer = {
    write(line: string): void {
      if (second === undefined) {
        second = load(file, "./transport.js")({ targets: printing, levels, dedupe }) as Destination;
        second.on("error", (error: unknown) => stream.emit("error", error));
        if (config !== undefined) second.emit("message", config);
      }
      second.write(line);
    },
  };
  const others = { write: stream.write.bind(stream) };
  stream[METADATA] = true;
  stream.write = (line) => {
    for (const output of transportTargets(stream, stream.lastLevel ?? Infinity) ?? []) output.stream.write(line);
    return true;
  };
  for (const name of ["flushSync", "end"]) {
    const own = stream[name].bind(stream);
    stream[name] = () => {
      second?.[name]();
      own();
    };
  }
  const flush = stream.flush.bind(stream);
  stream.flush = (done?: () => void) => (second ? second.flush(() => flush(done)) : flush(done));
  return [printer, others];
}
