import { withoutColour } from "@logweave/core/internal";
import { draftOf, type KnownParts, type ParsedEvent } from "../event/event.ts";
import { type ParseOptions, settingsOf } from "../event/options.ts";

/** Reads one whole event, which may have several lines. Throws only if the options are wrong. */
export function parseLine(text: string, options?: ParseOptions, _known?: KnownParts): ParsedEvent {
  settingsOf(options, "parseLine");
  return draftOf(withoutColour(text).trimEnd());
}
