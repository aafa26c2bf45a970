// The main entry in a browser.
import { completeBrowserLoggers } from "./logger/main-entry-features.ts";

export * from "./browser.ts";

completeBrowserLoggers();
