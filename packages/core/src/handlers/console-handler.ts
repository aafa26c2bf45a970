import { SimpleFormatter } from "../formatters/simple-formatter.ts";
import { standardOutput } from "../output/standard-output.ts";
import { Level } from "../record/level.ts";
import type { LogRecord } from "../record/log-record.ts";
import { FramedOutput } from "./framing.ts";
import type { HandlerOptions } from "./handler.ts";
import { refuseUnknown, withDefaults } from "./options.ts";
import { connect, StreamHandler } from "./stream-handler.ts";

/** Writes each record to stderr at once, where no bridge captures it again. INFO and a SimpleFormatter by default. */
export class ConsoleHandler extends StreamHandler {
  constructor(options: HandlerOptions = {}) {
    super(undefined, withDefaults("ConsoleHandler", options, Level.INFO, SimpleFormatter));
    if (new.target === ConsoleHandler) refuseUnknown("ConsoleHandler", options);
    connect(this, (framing) => new FramedOutput(standardOutput("stderr"), framing, false));
  }

  override publish(record: LogRecord): void {
    super.publish(record);
    void this.flush();
  }

  /** Only flushes: stderr stays open, and the handler in use. */
  override close(): void | Promise<void> {
    return this.flush();
  }
}
