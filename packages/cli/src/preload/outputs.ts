// The ways in which a thread's records leave it.
import { JsonRenderer } from "@logweave/core";
import { destinationSink, standardOutput } from "@logweave/core/internal";
import { frame, frameRenderer, Kind } from "../channel/frames.ts";
import { sendForRecorder, sendLoggerNames, unbatched } from "../channel/send.ts";
import { followLevels, SharedFolder } from "../channel/shared-folder.ts";
import { readFeed, writeFeed } from "../channel/viewer-feed.ts";
import { layersOf, type Setup } from "../options/setup.ts";
import { stderrAfterPipeCloses, writeIntoClosedPipe } from "./closed-pipe.ts";
import { flushBeforeChild } from "./flush-points.ts";
import { Inherited } from "./inheritance.ts";
import { extraOutputs, startServers } from "./optional-features.ts";
import { isInPm2Cluster, writeIntoPm2Log } from "./pm2.ts";
import type { Role } from "./role.ts";
import { outputOf, rendererOf, streamOf, writesToStdio } from "./stream.ts";
import { drawThroughWrapper, poseAsTerminal } from "./terminal.ts";

const { isMainThread } = process.getBuiltinModule("node:worker_threads");

/** Runs a step of the set-up, and deals with its failure. */
export type Attempt = (step: () => unknown) => void;

export interface Route {
  /** Whether a wrapper reads this thread's output. */
  readonly wrapped: boolean;
  /** Whether the records reach the user's stdout or stderr. */
  writesToStdio(): boolean;
  /** Prints on the user's stderr. */
  report(text: string): void;
  /** Runs before a child or a worker starts. */
  beforeDescendant(): void;
}

/** Without a wrapper, each thread has outputs of its own. Only the viewer and the control socket are shared. */
export function writeDirectly({ settings, configuration }: Setup, role: Role, attempt: Attempt): Route {
  const { view, control, config, out, stderr } = settings;
  const renderer = rendererOf(settings);
  let output = outputOf(settings, renderer);
  if (isMainThread && isInPm2Cluster()) writeIntoPm2Log(settings);
  if (out === undefined && !stderr && isMainThread)
    output = stderrAfterPipeCloses(output, renderer, writeIntoClosedPipe);
  configuration.start(layersOf(settings, output, role === "descendant" && isMainThread ? process.pid : undefined));
  for (const start of extraOutputs(settings)) attempt(start);

  const inherited = process.env[Inherited.folder];
  if (inherited !== undefined && (view || control)) {
    followLevels(inherited);
    attempt(() => writeFeed(inherited, view));
  }
  const viewer = role === "root" ? startServers(settings) : undefined;
  const folder = role === "root" && (view || control || config) ? new SharedFolder() : undefined;
  return {
    wrapped: false,
    writesToStdio: () => writesToStdio(settings, output),
    report: (text) => standardOutput("stderr").write(text, true),
    beforeDescendant() {
      flushBeforeChild();
      if (folder?.open() && (view || control)) readFeed(folder.path, viewer);
    },
  };
}

/** Under a wrapper, a thread applies the levels and redaction, and the wrapper has every output. */
export function sendToWrapper({ settings, configuration }: Setup, mark: string): Route {
  const { view, control, record, stderr } = settings;
  const stream = streamOf(settings);
  const pipe = standardOutput(stream);
  if (isMainThread)
    for (const name of ["stdout", "stderr"] as const) poseAsTerminal(name, process.env[Inherited.terminal]);
  const renderer = frameRenderer(mark, Kind.record);
  let output = destinationSink(pipe, renderer);
  if (isMainThread && process.env[Inherited.terminal]) output = drawThroughWrapper(output, pipe, mark);
  if (record) output = unbatched(output);
  if (!stderr && isMainThread) output = stderrAfterPipeCloses(output, renderer, writeIntoClosedPipe);
  configuration.start(layersOf(settings, output), { handlers: false });
  if (record) sendForRecorder(mark, stream);
  const folder = process.env[Inherited.folder];
  if (folder !== undefined && (view || control)) {
    followLevels(folder);
    sendLoggerNames(mark, (text) => pipe.write(text));
  }
  return {
    wrapped: true,
    writesToStdio: () => process.env[Inherited.notOnStdio] === undefined,
    report: (text) => pipe.write(`${frame(mark, Kind.report, JSON.stringify(text))}\n`, true),
    beforeDescendant: flushBeforeChild,
  };
}

/** With pm2 between this thread and a wrapper, records go into pm2's log as JSON, which the wrapper's parser reads. */
export function sendThroughPm2({ settings, configuration }: Setup): Route {
  if (isMainThread && isInPm2Cluster()) writeIntoPm2Log(settings);
  const output = destinationSink(standardOutput(streamOf(settings)), new JsonRenderer());
  configuration.start(layersOf(settings, output, process.pid), { handlers: false });
  const folder = process.env[Inherited.folder];
  if (folder !== undefined && (settings.view || settings.control)) followLevels(folder);
  return {
    wrapped: true,
    writesToStdio: () => true,
    report: (text) => standardOutput("stderr").write(text, true),
    beforeDescendant: flushBeforeChild,
  };
}
