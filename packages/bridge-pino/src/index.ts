export { type PinoOptions, pinoBinder } from "./capture/binder.ts";
export { type PinoLogger, type PinoSinkOptions, pinoSink } from "./sink/sink.ts";
