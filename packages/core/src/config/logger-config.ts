import type { Sink } from "../delivery/sink.ts";
import { Logger } from "../logger/logger.ts";
import type { LoggerNode, Settings } from "../logger/logger-node.ts";
import { Level } from "../record/level.ts";
import { privileged } from "../tree/lock.ts";
import { type Named, tree } from "../tree/tree.ts";
import { activeConfiguration, type LoggerConfig } from "./active-configuration.ts";

/**
 * Removes what the last configuration set on the loggers, and sets these instead. As in Java, a configured logger is
 * not made until it or a descendant is asked for, which leaves its name free for `LogManager.addLogger`.
 */
export function replaceLoggerConfigs(configs: ReadonlyMap<string, LoggerConfig>): void {
  const state = activeConfiguration();
  const loggers = tree();
  for (const [node, config] of state.granted) removeConfig(node, config);
  state.granted.clear();
  state.grants = configs;
  loggers.onAdd = configs.size > 0 ? configureAdded : undefined;
  for (const [name, config] of configs) {
    const node = loggers.find(name) as LoggerNode | undefined;
    if (node !== undefined) applyConfig(node, config, config.level);
  }
  for (const name of loggers.names()) for (const ancestor of missingAncestors(name)) createLogger(ancestor);
}

/** Removes every level and handler from every named logger. Returns the handlers, once for each place they had. */
export function clearLoggers(): Sink[] {
  return (tree().kept() as LoggerNode[]).flatMap((node) => {
    const { handlers } = node.settings;
    node.configure({ handlers: [] });
    clearLevel(node);
    return handlers;
  });
}

function configureAdded(added: Named): void {
  const node = added as LoggerNode;
  const config = activeConfiguration().grants.get(node.name as string);
  const ancestors = missingAncestors(node.name as string);
  if (config === undefined && ancestors.length === 0) return;
  node.tree.batch(() => {
    if (config !== undefined) applyConfig(node, config, node.settings.level ?? config.level);
    for (const ancestor of ancestors) createLogger(ancestor);
  });
}

function missingAncestors(name: string): string[] {
  const configs = activeConfiguration().grants;
  const missing: string[] = [];
  for (let dot = name.indexOf(".", 1); dot >= 0; dot = name.indexOf(".", dot + 1)) {
    const prefix = name.slice(0, dot);
    if (configs.get(prefix)?.ancestor && tree().find(prefix) === undefined) missing.push(prefix);
  }
  return missing;
}

const createLogger = (name: string): Logger => privileged(() => Logger.getLogger(name));

function applyConfig(node: LoggerNode, config: LoggerConfig, level: Level | undefined): void {
  const changes: Partial<Settings> = { handlers: [...config.handlers, ...node.settings.handlers] };
  if (level !== undefined) changes.level = level;
  if (config.useParentHandlers !== undefined) changes.useParentHandlers = config.useParentHandlers;
  activeConfiguration().granted.set(node, config);
  node.configure(changes);
}

/** What code has changed since then stays. */
function removeConfig(node: LoggerNode, config: LoggerConfig): void {
  const handlers = [...node.settings.handlers];
  for (const handler of config.handlers) if (handlers.includes(handler)) handlers.splice(handlers.indexOf(handler), 1);
  node.configure(config.useParentHandlers === undefined ? { handlers } : { handlers, useParentHandlers: true });
  if (node.settings.level === config.level) clearLevel(node);
}

function clearLevel(node: LoggerNode): void {
  node.configure({ level: node.name === "" ? Level.INFO : null });
  if (node.name === "") node.tree.rootLevelChosen = false;
}
