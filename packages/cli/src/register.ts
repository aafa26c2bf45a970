// The preload: node --import logweave/register app.js
import { restoreVariables } from "./preload/descendants.ts";
import { preload } from "./preload/preload.ts";
import { roleOfThread } from "./preload/role.ts";

restoreVariables(import.meta.url);
preload(roleOfThread());
