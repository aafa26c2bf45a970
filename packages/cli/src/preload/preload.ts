import { shared, warn } from "@logweave/core/bridge";
import { reasonOf } from "@logweave/core/internal";
import { readState } from "../channel/shared-folder.ts";
import { complain, USAGE } from "../options/complain.ts";
import type { Settings } from "../options/settings.ts";
import { readDescendantSetup, readRootSetup } from "../options/setup.ts";
import { bindConsole, bindLibraries, bindRequests, bindStreams } from "./bridges.ts";
import { announceToChildren, watchChildren, watchWorkers } from "./descendants.ts";
import { flushBeforeKill } from "./flush-points.ts";
import { forgetInherited, Inherited } from "./inheritance.ts";
import { startLoggifier } from "./optional-features.ts";
import { type Attempt, type Route, sendThroughPm2, sendToWrapper, writeDirectly } from "./outputs.ts";
import { isInPm2Cluster, isUnderPm2, readPm2Variables } from "./pm2.ts";
import { captureProcessEvents } from "./process-events.ts";
import { type Role, UNCAPTURED_WORKER } from "./role.ts";

const threads = process.getBuiltinModule("node:worker_threads");

/**
 * Merges all that this thread logs, as the LOGWEAVE_* variables say. What cannot be set up ends the process with status
 * 2, except in a descendant: the application is running by then, so it goes on without that part, after a warning.
 */
export function preload(role: Role): void {
  const state = shared("preload", () => ({ done: false }));
  if (state.done) return;
  threads.setEnvironmentData(UNCAPTURED_WORKER, role === "uncaptured");
  if (role === "uncaptured") return;
  state.done = true;
  const attempt: Attempt = (step) => {
    try {
      step();
    } catch (error) {
      if (role === "root") {
        complain(error);
        process.exit(USAGE);
      }
      warn(`${reasonOf(error)} (a worker or child goes on without it)`);
    }
  };
  if (role === "root") {
    forgetInherited();
    if (isInPm2Cluster()) readPm2Variables();
  }
  if (role === "descendant" && isUnderPm2() && process.env[Inherited.mark]) process.env[Inherited.mark] = "";
  if (threads.isMainThread) announceToChildren();
  attempt(() => {
    const { [Inherited.mark]: mark, [Inherited.folder]: folder } = process.env;
    const setup = role === "root" ? readRootSetup() : readDescendantSetup(folder && readState(folder)?.configuration);
    let route: Route;
    if (mark === undefined) route = writeDirectly(setup, role, attempt);
    else route = mark === "" ? sendThroughPm2(setup) : sendToWrapper(setup, mark);
    attempt(() => startLoggifier(setup.settings));
    capture(setup.settings, route);
  });
}

function capture(settings: Settings, route: Route): void {
  const { stdio, requests } = settings;
  // Tells bridges that what a thread writes straight to descriptor 1 or 2 becomes records too.
  shared("descriptors", () => ({ captured: false })).captured = stdio && route.wrapped;
  bindLibraries(settings);
  if (requests) bindRequests();
  if (stdio) {
    bindStreams(settings);
    bindConsole(settings);
  }
  captureProcessEvents({
    recordIsSeen: route.writesToStdio,
    stderrIsParsed: stdio && route.wrapped,
    report: route.report,
    whole: settings.whole,
  });
  watchWorkers(route.beforeDescendant);
  watchChildren(route.beforeDescendant);
  process.getBuiltinModule("node:module").syncBuiltinESMExports();
  if (threads.isMainThread) flushBeforeKill();
}
