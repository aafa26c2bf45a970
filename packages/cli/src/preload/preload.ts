import { configure } from "@logweave/core";
import { reasonOf, shared, standardOutput, warn } from "@logweave/core/internal";
import { frame, frameRenderer, Kind } from "../channel/frames.ts";
import { sendForRecorder, sendLoggerNames, unbatched } from "../channel/send.ts";
import { followState, shareState } from "../channel/shared-folder.ts";
import { readFeed, writeFeed } from "../channel/viewer-feed.ts";
import { complain, USAGE } from "../options/complain.ts";
import { readSettings, type Settings } from "../options/settings.ts";
import { bindConsole, bindLibraries, bindStreams } from "./bridges.ts";
import { announceToChildren, resolvePaths, watchChildren, watchWorkers } from "./descendants.ts";
import { flushBeforeKill, outlivingReader, writeIntoClosedPipe } from "./endings.ts";
import { extraOutputs, startLoggifier, startServers } from "./extras.ts";
import { forgetInherited, Inherited } from "./inheritance.ts";
import { destinationSink } from "./pending.ts";
import { isInPm2Cluster, pm2Sink, readPm2Variables } from "./pm2.ts";
import { captureProcessEvents } from "./process-events.ts";
import { ALONE, type Role } from "./role.ts";
import { configureTree, layersOf, outputOf, rendererOf, streamOf } from "./stream.ts";
import { poseAsTerminal } from "./terminal.ts";

const threads = process.getBuiltinModule("node:worker_threads");

type Attempt = (step: () => unknown) => void;

/**
 * Merges all that this thread logs, as the LOGWEAVE_* variables say. What cannot be set up ends the process with status
 * 2, except in a descendant: the application is running by then, so it goes on without that part, after a warning.
 */
export function preload(role: Role): void {
  const state = shared("preload", () => ({ done: false }));
  if (state.done) return;
  threads.setEnvironmentData(ALONE, role === "alone");
  if (role === "alone") return;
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
    resolvePaths();
  }
  if (threads.isMainThread) announceToChildren();
  attempt(() => {
    const settings = readSettings(process.env);
    const mark = process.env[Inherited.mark];
    if (mark === undefined) writeDirectly(settings, role, attempt);
    else sendToWrapper(settings, mark);
    attempt(() => startLoggifier(settings));
    capture(settings, mark);
  });
}

/** Without a wrapper, each thread has outputs of its own. Only the viewer and the control socket are shared. */
function writeDirectly(settings: Settings, role: Role, attempt: Attempt): void {
  const { view, control, out, stderr, stdio } = settings;
  const renderer = rendererOf(settings);
  let output = outputOf(settings, renderer);
  if (out === undefined && !stderr && threads.isMainThread) {
    output = isInPm2Cluster()
      ? pm2Sink(renderer, output, stdio)
      : outlivingReader(output, renderer, writeIntoClosedPipe);
  }
  configureTree(settings, layersOf(settings, output));
  for (const start of extraOutputs(settings)) attempt(start);
  if (!view && !control) return;
  if (role === "root") {
    const viewer = startServers(settings);
    const folder = shareState(() => undefined);
    if (folder !== undefined) readFeed(folder, viewer);
    return;
  }
  const folder = process.env[Inherited.folder];
  if (folder === undefined) return;
  followState(folder, () => {});
  attempt(() => writeFeed(folder, view));
}

/** Under a wrapper, a thread applies the levels and redaction, and the wrapper has every output. */
function sendToWrapper(settings: Settings, mark: string): void {
  const { view, control, record, stderr } = settings;
  const stream = streamOf(settings);
  const size = process.env[Inherited.terminal];
  for (const name of threads.isMainThread ? new Set([stream, "stderr"] as const) : []) {
    // Node makes a pipe non-blocking for every process that shares it, and programs in other languages then fail.
    (process[name] as { _handle?: { setBlocking?(on: boolean): void } })._handle?.setBlocking?.(true);
    if (size !== undefined) poseAsTerminal(process[name], size);
  }
  const renderer = frameRenderer(mark, Kind.record);
  let output = destinationSink(standardOutput(stream), renderer);
  if (record) output = unbatched(output);
  if (!stderr && threads.isMainThread) output = outlivingReader(output, renderer, writeIntoClosedPipe);
  configure(undefined, layersOf(settings, output));
  if (record) sendForRecorder(mark, stream);
  if (view || control) sendLoggerNames(mark, (text) => standardOutput(stream).write(text));
  const folder = process.env[Inherited.folder];
  if (folder !== undefined) followState(folder, () => {});
}

function capture(settings: Settings, mark: string | undefined): void {
  const { stdio, out, config } = settings;
  bindLibraries(settings);
  if (stdio) {
    bindStreams(settings);
    bindConsole(settings);
  }
  const report = (text: string): void => {
    if (mark === undefined) standardOutput("stderr").write(text, true);
    else standardOutput(streamOf(settings)).write(`${frame(mark, Kind.report, JSON.stringify(text))}\n`, true);
  };
  captureProcessEvents({
    // A worker's uncaught error is its parent's to handle.
    uncaught: threads.isMainThread,
    recordIsSeen: stdio && out === undefined && config === undefined,
    stderrIsParsed: stdio && mark !== undefined,
    report,
  });
  watchWorkers();
  watchChildren();
  process.getBuiltinModule("node:module").syncBuiltinESMExports();
  if (threads.isMainThread) flushBeforeKill();
}
