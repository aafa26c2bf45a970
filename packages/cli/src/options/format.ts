import { HtmlRenderer, JsonRenderer, PrettyRenderer, type Renderer, TextRenderer } from "@logweave/core";

const FORMATS: Record<string, () => Renderer<string>> = {
  pretty: () => new PrettyRenderer(),
  text: () => new TextRenderer(),
  json: () => new JsonRenderer(),
  html: () => new HtmlRenderer({ page: true }),
};

/** The renderer that `--format` names. Throws for an unknown name. */
export function rendererFor(format: string): Renderer<string> {
  const name = format.trim().toLowerCase();
  const create = Object.hasOwn(FORMATS, name) ? FORMATS[name] : undefined;
  if (create === undefined) throw new Error(`Unknown format "${format}": expected ${Object.keys(FORMATS).join(", ")}`);
  return create();
}
