import { patch } from "@logweave/core/bridge";
import type { Appender, AppenderConfig, Config, Copy, Layout } from "../library/types.ts";
import { isStockDestination, noteFilter, type OwnLayout, wrapDestination } from "./wrappers.ts";

const STOCK_LAYOUTS = new Set<unknown>([undefined, "basic", "colored", "coloured", "messagePassThrough"]);
/** A pattern that ends in the message, and has nothing before it but the time, level, category and punctuation. */
const PLAIN_PATTERN = /^(?:%(?:-?\d+)?(?:\.-?\d+)?[dprc[\]](?:\{[^}]*\})?|[\s[\]():|-])*%m(?:%[n\]])*$/;

/** Whether the layout prints all the arguments, and nothing else that a record lacks. Its line is then not needed. */
const isPlain = (type: unknown, config?: { readonly pattern?: unknown }): boolean =>
  STOCK_LAYOUTS.has(type) || (type === "pattern" && PLAIN_PATTERN.test(String(config?.pattern)));

/** In a cluster worker log4js's appenders do nothing. For each, this is one that has only its filters, layout and console. */
const standIns = new WeakMap<Appender, Appender | undefined>();

/** Undefined if only the primary can tell what becomes of the events of these appenders. */
export function standInsFor(appenders: Appender[]): Appender[] | undefined {
  const found = appenders.map((appender) => standIns.get(appender));
  return found.includes(undefined) ? undefined : (found as Appender[]);
}

/** Wraps the appenders that each `configure()` makes from now on, while `isBound()`. Returns the undo. */
export function watchConfiguration(copy: Copy, isBound: () => boolean): () => void {
  const { configuration, appenders, clustering } = copy;
  return patch(configuration, "configure", (configure) => (config: Config) => {
    if (!isBound()) return configure.call(configuration, config);
    const undos = watchCreation(copy);
    try {
      configure.call(configuration, config);
    } finally {
      for (const undo of undos) undo();
    }
    if (!clustering.isMaster()) for (const [name, idle] of appenders) standIns.set(idle, standIn(copy, config, name));
  });
}

/** What is seen of an appender while log4js makes it. */
interface Creation {
  config?: AppenderConfig;
  own?: OwnLayout;
  /** It has asked for another appender. */
  isFilter?: boolean;
  next?: Appender;
}

function watchCreation(copy: Copy): (() => void)[] {
  const { appenders, adapters, clustering, layouts } = copy;
  let creation: Creation = {};
  const found = (next: Appender): Appender => Object.assign(creation, { isFilter: true, next }).next;
  return [
    // Each appender is made inside one such call, and those that it asks for are made inside that.
    patch(clustering, "onlyOnMaster", (onlyOnMaster) => (create: () => Appender, otherwise: Appender) => {
      const outer = creation;
      const own: Creation = {};
      creation = own;
      let appender: Appender;
      try {
        appender = onlyOnMaster.call(clustering, create, otherwise);
      } finally {
        creation = outer;
      }
      return found(typeof appender === "function" ? wrap(copy, appender, own) : appender);
    }),
    patch(adapters, "modifyConfig", (modify) => (config: AppenderConfig) => {
      creation.config = config;
      return modify.call(adapters, config);
    }),
    patch(appenders, "get", (get) => (name: string) => found(get.call(appenders, name) as Appender)),
    patch(layouts, "layout", (make) => (name: string, config: AppenderConfig["layout"]) => {
      const layout = make.call(layouts, name, config);
      if (typeof layout !== "function" || isPlain(name, config)) return layout;
      const own: OwnLayout = { layout };
      creation.own = own;
      const noting: Layout = (...values) => {
        own.latest = layout(...values);
        return own.latest;
      };
      return Object.setPrototypeOf(noting, layout);
    }),
  ];
}

function wrap(copy: Copy, appender: Appender, { config, own, isFilter, next }: Creation): Appender {
  if (config === undefined) return appender;
  if (!isFilter && config.appender === undefined)
    return wrapDestination(appender, config, own ?? layoutOf(copy, config));
  return noteFilter(appender, copy.modules.has(config.type), config, next);
}

/** For an appender that makes its layout later, or never. */
function layoutOf({ layouts }: Copy, { layout: config }: AppenderConfig): OwnLayout | undefined {
  if (isPlain(config?.type, config)) return undefined;
  let made: Layout | undefined;
  const layout: Layout = (...values) => {
    made ??= layouts.layout(config?.type as string, config);
    return made?.(...values);
  };
  return { layout };
}

function standIn(copy: Copy, all: Config, name: string, depth = 0): Appender | undefined {
  const config = all.appenders?.[name];
  // A worker does not check its filters for a cycle.
  if (config === undefined || depth > Object.keys(all.appenders ?? {}).length) return undefined;
  const make = (next?: Appender) =>
    copy.modules.get(config.type)?.configure(config, copy.layouts, () => next, copy.levels);
  if (isStockDestination(config)) return wrapDestination(make() ?? (() => {}), config, layoutOf(copy, config));
  const next = standIn(copy, all, String(config.appender), depth + 1);
  const filter = next && make(next);
  return filter && noteFilter(filter, true, config, next);
}
