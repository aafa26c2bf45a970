export { registerLoggifier } from "./loader/register.ts";
export { type Loggified, loggify, type SourceOptions } from "./project/loggify.ts";
export type { Action, LevelCalculator, Point } from "./rules/point.ts";
export type { LoggifyOptions } from "./rules/settings.ts";
