// The preload for Yarn's Plug'n'Play, for descendants of `logweave run`.
import { loadBundle } from "./bundle/load-bundle.ts";
import { importForPnp } from "./bundle/pnp.ts";

// A launcher may pass on NODE_OPTIONS alone. Its children must not begin streams of their own.
if (process.env.LOGWEAVE_PARENT_STDOUT !== undefined || import.meta.url.includes("?")) {
  await importForPnp();
  loadBundle("register").register(import.meta.url);
}
