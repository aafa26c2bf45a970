export type { Summary } from "./files/contents.ts";
export { type FilesOptions, loggifyFiles } from "./files/loggify-files.ts";
