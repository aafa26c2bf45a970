export { compileQuery, queryTerm } from "./language/query.ts";
export { QueryError } from "./language/tokens.ts";
export type { Query, QueryRecord } from "./language/values.ts";
