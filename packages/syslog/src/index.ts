export type { SyslogOptions } from "./sink/settings.ts";
export { syslogSink } from "./sink/syslog-sink.ts";
