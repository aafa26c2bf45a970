// What build.mjs puts into the bundle.
export { runCommand } from "../commands/run.ts";
export { register } from "../preload/register.ts";
