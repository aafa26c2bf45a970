import { shared } from "@logweave/core/internal";
import { type Destination, METADATA } from "./insides.ts";
import { NUMBERS } from "./levels.ts";
import { isStandard, type Metadata, type Outlet, writeAll } from "./outlet.ts";

/** The stream that leads to a transport's worker thread. */
export interface ThreadStream extends Destination {
  // biome-ignore lint/suspicious/noExplicitAny: methods are forwarded by name
  [member: string | symbol]: any;
}

interface Target {
  readonly target: string;
  readonly level?: string | number;
  readonly options?: Readonly<Record<string, unknown>>;
}

/** What pino gives a transport's worker: one target's options, or several targets and pipelines. */
export interface TransportData extends Record<string, unknown> {
  targets?: Target[];
  pipelines?: Target[][];
  readonly levels?: Readonly<Record<string, number>>;
  readonly dedupe?: boolean;
}

interface Plan {
  readonly routes: readonly { readonly level: number; readonly outlet: Outlet }[];
  readonly dedupe: boolean;
}

const USES_MULTISTREAM = Symbol.for("pino.transport.usesMultistream");
const PRETTY = /[\\/]pino-pretty[\\/]index\.js$/;
const FILE = /[\\/]pino[^\\/]*[\\/]file\.js$/;

const plans = (): WeakMap<object, Plan> => shared("pino.transports", () => new WeakMap());
const load = (from: string, id: string) => process.getBuiltinModule("node:module").createRequire(from)(id);

/** Where a line of this level goes in a transport. Undefined if it was started while no binder could watch. */
export function transportOutlets(stream: ThreadStream, level: number): Outlet[] | undefined {
  const plan = plans().get(stream);
  if (plan === undefined) return undefined;
  // Older versions of pino ignore the level of a lone target.
  const unfiltered = plan.routes.length === 1 && stream[USES_MULTISTREAM] !== true;
  const open = plan.routes.filter((route) => unfiltered || route.level <= level);
  const highest = Math.max(...open.map((route) => route.level));
  return open.filter((route) => !plan.dedupe || route.level === highest).map(({ outlet }) => outlet);
}

/** Notes what a transport that is starting will do. `data` is still to be sent to its worker, and may be changed. */
export function planTransport(stream: ThreadStream, url: string, data: TransportData): void {
  const file = process.getBuiltinModule("node:url").fileURLToPath(url);
  if (!/[\\/]lib[\\/]worker(-pipeline)?\.js$/.test(file)) {
    const outlet = outletOf(stream, { target: file, options: data });
    plans().set(stream, { routes: [{ level: Number.NEGATIVE_INFINITY, outlet }], dedupe: false });
    return;
  }
  const chains = file.endsWith("pipeline.js")
    ? [data.targets ?? []]
    : [...(data.targets ?? []).map((target) => [target]), ...(data.pipelines ?? [])];
  const printing = chains.filter((chain) => chain.length === 1 && prints(chain[0] as Target)).flat();
  const mixed = printing.length > 0 && printing.length < chains.length;
  const [printer, keeper] = mixed ? split(stream, file, data, printing) : [stream, stream];
  const routes = chains.map((chain) => {
    const last = chain.at(-1) as Target;
    const { level = "info" } = last;
    const outlet: Outlet =
      chain.length > 1 ? { stream: keeper, kind: "rewrites" } : outletOf(prints(last) ? printer : keeper, last);
    return { level: typeof level === "number" ? level : (data.levels?.[level] ?? NUMBERS[level] ?? Infinity), outlet };
  });
  plans().set(stream, { routes, dedupe: data.dedupe === true });
}

function prints({ target, options }: Target): boolean {
  return (PRETTY.test(target) || FILE.test(target)) && isStandard(options?.destination || 1);
}

function outletOf(stream: Destination, target: Target): Outlet {
  if (!prints(target)) return { stream, kind: "keeps" };
  const { ignore, include, hideObject, minimumLevel } = target.options ?? {};
  // Making the text costs far more than a record, so it is done only if it can lack something that a record has.
  const hides =
    include ??
    minimumLevel ??
    (hideObject || /[^, ]/.test(String(ignore ?? "").replace(/\b(pid|hostname|time)\b/g, "")));
  if (!PRETTY.test(target.target) || hides === false) return { stream, kind: "prints" };
  let pretty: ((line: string) => string | undefined) | undefined;
  const prettify = (line: string): string | undefined => {
    pretty ??= load(target.target, target.target).prettyFactory({ ...target.options, colorize: false });
    return pretty?.(line);
  };
  return { stream, kind: "prints", prettify };
}

/**
 * A worker cannot be told to skip a target, so the printing ones move to a second transport, which starts only when
 * a line is for it. The stream feeds both, and so behaves as before once unbound. Returns the two halves.
 */
function split(
  stream: ThreadStream,
  file: string,
  data: TransportData,
  printing: Target[],
): [Destination, Destination] {
  const { levels, dedupe } = data;
  data.targets = data.targets?.filter((target) => !printing.includes(target));
  data.pipelines = data.pipelines?.filter((chain) => !printing.includes(chain[0] as Target));
  let second: ThreadStream | undefined;
  let config: unknown;
  stream.on("message", (message: { code?: unknown } | undefined) => {
    if (message?.code === "PINO_CONFIG") config = message;
  });
  const printer = {
    write(line: string): void {
      if (second === undefined) {
        second = load(file, "./transport.js")({ targets: printing, levels, dedupe }) as ThreadStream;
        second.on("error", (error: unknown) => stream.emit("error", error));
        if (config !== undefined) second.emit("message", config);
      }
      second.write(line);
    },
  };
  const keeper = { write: stream.write.bind(stream) };
  stream[METADATA] = true;
  stream.write = (line) => {
    const metadata: Metadata = { lastLevel: stream.lastLevel ?? Number.POSITIVE_INFINITY };
    writeAll(transportOutlets(stream, metadata.lastLevel) ?? [], line, metadata);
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
  return [printer, keeper];
}
