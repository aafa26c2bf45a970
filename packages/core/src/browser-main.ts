// The main entry in a browser.
import { completeLoggers } from "./logger/complete.ts";

export * from "./browser.ts";

completeLoggers();
