export { elasticPipe } from "./pipes/elastic.ts";
export {
  type FileOptions,
  mappedFileRingBuffer,
  mappedTempFileRingBuffer,
  randomAccessFileRingBuffer,
  randomAccessTempFileRingBuffer,
  type TempFileOptions,
} from "./pipes/files.ts";
export { byteArrayRingBuffer, byteBufferRingBuffer } from "./pipes/memory.ts";
export { customPipe, onClose, type Pipe, type PipeMethods } from "./pipes/pipe.ts";
export { ringBuffer } from "./pipes/ring.ts";
export type { ElasticOptions, StageProducer } from "./pipes/stages.ts";
export type { Backing, Storage } from "./storages/storage.ts";
export { asInputOutputStreams, type InputOutputStreams } from "./streams/input-output.ts";
export { type Drainer, type Filler, type FillerAndDrainer, temporaryStorage } from "./streams/temporary-storage.ts";
