import type { Sink } from "../delivery/sink.ts";
import { Logger } from "../logger/logger.ts";
import type { LoggerNode, Settings } from "../logger/logger-node.ts";
import { Level } from "../record/level.ts";
import { privileged } from "../tree/lock.ts";
import { type Named, tree } from "../tree/tree.ts";
import { inForce, type LoggerConfig } from "./in-force.ts";

/**
 * Takes back what the last configuration gave the loggers, and gives them these. As in Java, a configured logger is
 * not made until it or a descendant is asked for, which leaves its name free for `LogManager.addLogger`.
 */
export function replaceGrants(grants: ReadonlyMap<string, LoggerConfig>): void {
  const state = inForce();
  const loggers = tree();
  for (const [node, grant] of state.granted) takeBack(node, grant);
  state.granted.clear();
  state.grants = grants;
  loggers.onAdd = grants.size > 0 ? welcome : undefined;
  for (const [name, grant] of grants) {
    const node = loggers.find(name) as LoggerNode | undefined;
    if (node !== undefined) give(node, grant, grant.level);
  }
  for (const name of loggers.names()) for (const ancestor of missingAncestors(name)) make(ancestor);
}

/** Takes every level and handler from every named logger. Gives the handlers, once for each place they had. */
export function clearLoggers(): Sink[] {
  return (tree().kept() as LoggerNode[]).flatMap((node) => {
    const { handlers } = node.settings;
    node.configure({ handlers: [] });
    clearLevel(node);
    return handlers;
  });
}

function welcome(added: Named): void {
  const node = added as LoggerNode;
  const grant = inForce().grants.get(node.name as string);
  const ancestors = missingAncestors(node.name as string);
  if (grant === undefined && ancestors.length === 0) return;
  node.tree.batch(() => {
    if (grant !== undefined) give(node, grant, node.settings.level ?? grant.level);
    for (const ancestor of ancestors) make(ancestor);
  });
}

function missingAncestors(name: string): string[] {
  const { grants } = inForce();
  const missing: string[] = [];
  for (let dot = name.indexOf(".", 1); dot >= 0; dot = name.indexOf(".", dot + 1)) {
    const prefix = name.slice(0, dot);
    if (grants.get(prefix)?.ancestor && tree().find(prefix) === undefined) missing.push(prefix);
  }
  return missing;
}

const make = (name: string): Logger => privileged(() => Logger.getLogger(name));

function give(node: LoggerNode, grant: LoggerConfig, level: Level | undefined): void {
  const changes: Partial<Settings> = { handlers: [...grant.handlers, ...node.settings.handlers] };
  if (level !== undefined) changes.level = level;
  if (grant.useParentHandlers !== undefined) changes.useParentHandlers = grant.useParentHandlers;
  inForce().granted.set(node, grant);
  node.configure(changes);
}

/** What code has changed since then stays. */
function takeBack(node: LoggerNode, grant: LoggerConfig): void {
  const handlers = [...node.settings.handlers];
  for (const handler of grant.handlers) if (handlers.includes(handler)) handlers.splice(handlers.indexOf(handler), 1);
  node.configure(grant.useParentHandlers === undefined ? { handlers } : { handlers, useParentHandlers: true });
  if (node.settings.level === grant.level) clearLevel(node);
}

function clearLevel(node: LoggerNode): void {
  node.configure({ level: node.name === "" ? Level.INFO : null });
  if (node.name === "") node.tree.rootLevelChosen = false;
}
