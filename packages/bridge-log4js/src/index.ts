export { type Log4jsOptions, log4jsBinder } from "./capture/binder.ts";
export { type Log4jsSinkOptions, log4jsSink } from "./sink/sink.ts";
