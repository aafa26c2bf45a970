// Finishes a wrapper's work after the wrapper has ended:
//   helper.js kill JSON              kills the command of a wrapper that was killed
//   helper.js relay MARK STREAM...   goes on merging the pipes at descriptors 3 and up, for background processes
import { readDescendantSetup } from "./options/setup.ts";
import { killAll } from "./wrapper/guard.ts";
import { MergedStream } from "./wrapper/merged-stream.ts";
import { Relay } from "./wrapper/relay.ts";
import { readerOf } from "./wrapper/start-command.ts";

const [task, argument = "", ...streams] = process.argv.slice(2);

if (task === "kill") killAll(JSON.parse(argument));
else {
  const merged = new MergedStream(readDescendantSetup(undefined));
  for (const [at, name] of streams.entries())
    new Relay(name as "stdout" | "stderr", readerOf(3 + at), argument, merged);
}
