// What logweave's own packages use of pipe's insides. They pin its exact version; nothing here is promised to others.
export { fileStorage } from "./storages/file.ts";
export { tryLock } from "./storages/lock.ts";
export { mappedStorage } from "./storages/mapped.ts";
export { reserve } from "./storages/reserve.ts";
export type { Storage } from "./storages/storage.ts";
