export { type PinoOptions, pinoBinder } from "./inward/binder.ts";
export { type PinoLogger, type PinoSinkOptions, pinoSink } from "./outward/sink.ts";
