export { type WinstonOptions, winstonBinder } from "./capture/binder.ts";
export { type WinstonSinkOptions, winstonSink } from "./sink/sink.ts";
