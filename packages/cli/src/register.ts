// The preload: node --import logweave/register app.js
import { isLoaderThread } from "@logweave/core/internal";
import { isDescendant, isReadByParent, restoreVariables } from "./preload/descendants.ts";
import { preload } from "./preload/preload.ts";

// Through NODE_OPTIONS this also reaches the command itself, which has options of its own to read first.
const isCommand = /[\\/](\.?bin[\\/]logweave(\.js)?)$/.test(process.argv[1] ?? "");

restoreVariables(import.meta.url);
if (!isCommand && !isLoaderThread() && !isReadByParent()) preload({ descendant: isDescendant() });
