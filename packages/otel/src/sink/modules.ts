import { createRequire } from "node:module";
import { join } from "node:path";
import type { ExportSettings } from "../protocol/thread.ts";

/**
 * Finds OpenTelemetry's packages without loading them: beside this package, or else from the working directory,
 * which serves a command that is installed globally.
 */
export function findModules(exporter: string): ExportSettings["modules"] {
  const names = { api: "api", sdk: "sdk-logs", resources: "resources", exporter };
  const wanted = Object.entries(names).map(([role, name]) => ({ role, name: `@opentelemetry/${name}` }));
  let missing = wanted;
  for (const from of [() => import.meta.url, () => join(process.cwd(), "index.js")]) {
    const found = wanted.map((module) => ({ ...module, file: resolve(module.name, from()) }));
    const absent = found.filter(({ file }) => file === undefined);
    if (absent.length === 0) {
      return Object.fromEntries(found.map(({ role, file }) => [role, file])) as ExportSettings["modules"];
    }
    if (absent.length < missing.length) missing = absent;
  }
  const list = (modules: typeof wanted, separator: string): string => modules.map(({ name }) => name).join(separator);
  const lack = missing.length === wanted.length ? "OpenTelemetry's packages" : list(missing, ", ");
  throw new Error(`otelSink cannot find ${lack}. Run: npm install ${list(wanted, " ")}`);
}

function resolve(name: string, from: string): string | undefined {
  try {
    return createRequire(from).resolve(name);
  } catch {
    return undefined;
  }
}
