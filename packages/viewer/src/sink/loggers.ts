import { Level, Logger } from "@logweave/core";
import { reasonOf, redactText, tree } from "@logweave/core/internal";
import type { LevelChange, Loggers } from "../protocol/feed.ts";
import type { Refusal } from "../protocol/thread.ts";

const MAX_LISTED = 2000;

/** The loggers that exist now, with their levels. When there are too many, those with settings come first. */
export function listLoggers(): Loggers {
  const configured = tree()
    .kept()
    .map(({ name }) => name ?? "");
  // A name with a secret in it is left out. Its records arrive under the masked name.
  const names = [...new Set(["", ...configured, ...tree().names()])].filter((name) => redactText(name) === name);
  const loggers = names.slice(0, MAX_LISTED).map((name) => {
    const logger = Logger.getLogger(name);
    // The root's default is no choice: unlike a chosen INFO, it does not hold back bridged libraries.
    const own = name === "" && !tree().rootLevelChosen ? null : logger.getLevel();
    return { name, own: own?.name ?? null, effective: logger.getEffectiveLevel().name };
  });
  return { type: "loggers", loggers, unlisted: names.length - loggers.length };
}

/** Switches a level as the application itself would, so a locked configuration refuses. */
export function switchLevel({ name, level }: LevelChange): Refusal | undefined {
  let status = 400;
  try {
    const parsed = level === null ? null : Level.parse(level);
    status = 403;
    Logger.getLogger(name).setLevel(parsed);
    return undefined;
  } catch (error) {
    return { status, reason: reasonOf(error) };
  }
}
