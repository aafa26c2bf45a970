export { SimpleFormatter } from "./simple-formatter.ts";
export { XMLFormatter } from "./xml-formatter.ts";
