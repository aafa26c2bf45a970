// The preload for Yarn's Plug'n'Play, for descendants of `logweave run`.
import { loadBundle } from "./bundle/load-bundle.ts";
import { importForPnp } from "./bundle/pnp.ts";

await importForPnp();
loadBundle("register").register(import.meta.url);
