export { ConsoleHandler } from "./console-handler.ts";
export { FileHandler, type FileHandlerOptions } from "./file-handler.ts";
export { MemoryHandler, type MemoryHandlerOptions } from "./memory-handler.ts";
export { SocketHandler, type SocketHandlerOptions } from "./socket-handler.ts";
export { StreamHandler } from "./stream-handler.ts";
