import {
  type Configuration,
  DatadogRenderer,
  EcsRenderer,
  GcpRenderer,
  HtmlRenderer,
  JsonRenderer,
  LogfmtRenderer,
  PinoRenderer,
  PrettyRenderer,
  type Renderer,
  TextRenderer,
} from "@logweave/core";

/** What the command line can ask of every format. */
export interface FormatOptions {
  /** Paths of fields to leave out. */
  readonly hide?: readonly string[];
}

/** These have no keys to rename. One configuration serves a terminal and a collector, so they ignore `rename`. */
const FOR_PEOPLE = ["pretty", "text", "html"];

const FORMATS: Record<string, (options: FormatOptions) => Renderer<string>> = {
  pretty: (options) => new PrettyRenderer(options),
  text: (options) => new TextRenderer(options),
  json: (options) => new JsonRenderer(options),
  html: (options) => new HtmlRenderer({ ...options, page: true }),
  logfmt: (options) => new LogfmtRenderer(options),
  ecs: (options) => new EcsRenderer(options),
  gcp: (options) => new GcpRenderer(options),
  datadog: (options) => new DatadogRenderer(options),
  pino: (options) => new PinoRenderer(options),
};

/** The renderer that `--format` names. Throws for an unknown name, a wrong path to hide, or two keys of one name. */
export function rendererFor(
  format: string,
  { hide }: FormatOptions = {},
  rename?: Configuration["rename"],
): Renderer<string> {
  const name = format.trim().toLowerCase();
  const create = Object.hasOwn(FORMATS, name) ? FORMATS[name] : undefined;
  if (create === undefined) throw new Error(`Unknown format "${format}": expected ${Object.keys(FORMATS).join(", ")}`);
  return create({ ...(hide?.length ? { hide } : {}), ...(FOR_PEOPLE.includes(name) ? {} : rename) });
}
