export { type FlightRecorder, type FlightRecorderOptions, flightRecorder } from "./recorder/flight-recorder.ts";
export { type RecordedFile, type Recording, readRecording } from "./recorder/recording.ts";
export { type Spool, type SpoolOptions, spooling } from "./spool/spooling.ts";
