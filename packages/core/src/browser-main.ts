// The main entry in a browser.
import { completeBrowserLoggers } from "./logger/complete.ts";

export * from "./browser.ts";

completeBrowserLoggers();
