/**
 * NODE_OPTIONS for a worker of logweave's own, which takes none of the application's preloads. Under Yarn's
 * Plug'n'Play it still needs Yarn's, since without them it could load no file of any package.
 */
export function resolverOptions(): string {
  const yarns = /--(?:require|experimental-loader)[ =](?:"[^"]*\.pnp\.[\w.]+"|\S*\.pnp\.[\w.]+)/g;
  return process.versions.pnp ? (process.env.NODE_OPTIONS?.match(yarns)?.join(" ") ?? "") : "";
}
